#include "virtual/recording.h"
#include "virtual/window.h"

void recording_start(struct recording *recording, const struct job *job) {
    for (uint32_t flow = 0; flow < job->flow_count; flow++)
        values_keep(2 * flow, &recording->values[flow]);
}

// Steps are differences between tallies, so the link does no work for them.
static struct link_step link_step(const struct bottleneck *down, uint32_t now_ms) {
    static struct tally earlier;
    static uint32_t earlier_ms;
    const struct tally *tally = down->tally;
    int32_t wait_ms = tally->delivered == earlier.delivered ? -1 : MAX_QUEUE_DELAY_MS;
    while (wait_ms >= 0 && tally->waits[wait_ms] == earlier.waits[wait_ms])
        wait_ms--;
    struct link_step step = {
        .capacity_bytes = schedule_chances(down->schedule, earlier_ms, now_ms) * CHANCE_BYTES,
        .delivered_bytes = tally->delivered_bytes - earlier.delivered_bytes,
        .dropped = tally->dropped - earlier.dropped,
        .marked = tally->marked - earlier.marked,
        .lost = tally->lost_at_random + tally->lost_in_bursts - earlier.lost_at_random - earlier.lost_in_bursts,
        .queue_bytes = queue_bytes(&down->queue),
        .longest_wait_ms = wait_ms,
    };
    earlier = *tally;
    earlier_ms = now_ms;
    return step;
}

static void end_flow_step(struct recording *recording, const struct scene *scene, int flow, uint64_t now_ns) {
    static uint64_t earlier_bytes[MAX_FLOWS];
    struct flow_step *step = &recording->flows[flow][recording->count];
    HQUIC connection = scene->servers[flow].connection;
    sender_end_step(connection, &step->sender);
    step->received_bytes = scene->hosts[2 * flow + 1].client->result.received_bytes - earlier_bytes[flow];
    earlier_bytes[flow] += step->received_bytes;
    step->value_count = recording->values[flow].count;
    memcpy(step->values, recording->values[flow].latest, sizeof step->values);
    step->window_bytes = peek_window(&scene->hosts[2 * flow], connection, now_ns);
}

void record_until(struct recording *recording, const struct scene *scene, uint64_t now_ns, bool is_over) {
    if (recording->count >= MAX_STEPS) return;
    // The schedule starts with millisecond 1, and so do the steps.
    uint32_t now_ms = (now_ns - 1) / NS_PER_MS;
    bool ends_step = is_over || now_ms % recording_step_ms(scene->job) == 0;
    for (uint32_t flow = 0; flow < scene->job->flow_count; flow++) {
        struct sender_step *sender = &recording->flows[flow][recording->count].sender;
        sender_watch(flow, scene->servers[flow].connection, now_ms, sender, &recording->packets);
        if (ends_step) end_flow_step(recording, scene, flow, now_ns);
    }
    if (ends_step) recording->link[recording->count++] = link_step(scene->down, now_ms);
}
