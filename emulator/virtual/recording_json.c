// A recording comes from the controller's process, so its counts and names may be anything.
#include "virtual/recording.h"
#include <ctype.h>
#include <math.h>

static const char *comma(uint32_t index) {
    return index ? "," : "";
}

static void print_step(const struct link_step *step, uint32_t window_bytes) {
    printf("{\"deliveredBytes\":%u,\"dropped\":%u,\"windowBytes\":%u,", step->delivered_bytes, step->dropped,
           window_bytes);
    printf(step->longest_wait_ms < 0 ? "\"longestWaitMs\":null}" : "\"longestWaitMs\":%d}", step->longest_wait_ms);
}

static void print_flow_step(const struct flow_step *step) {
    const struct sender_step *sender = &step->sender;
    printf("{\"receivedBytes\":%u,\"sentBytes\":%u,\"lostPackets\":%u,\"windowBytes\":%u,\"inFlightBytes\":%u,",
           step->received_bytes, sender->sent_bytes, sender->lost_packets, step->window_bytes, sender->in_flight_bytes);
    printf("\"latestRttUs\":%u,\"smoothedRttUs\":%u,\"minRttUs\":%u,", sender->latest_rtt_us, sender->smoothed_rtt_us,
           sender->min_rtt_us);
    const uint32_t *blocked = sender->blocked_ms;
    printf("\"blockedMs\":{\"window\":%u,\"pacing\":%u,\"flowControl\":%u,\"application\":%u},\"values\":[",
           blocked[BY_WINDOW], blocked[BY_PACING], blocked[BY_FLOW_CONTROL], blocked[BY_APPLICATION]);
    for (uint32_t index = 0; index < step->value_count && index < MAX_VALUES; index++)
        printf(isfinite(step->values[index]) ? "%s%.17g" : "%snull", comma(index), step->values[index]);
    printf("]}");
}

static void print_flow(const struct values *values, const struct flow_step *steps, uint32_t count) {
    printf("{\"valueNames\":[");
    for (uint32_t index = 0; index < values->count && index < MAX_VALUES; index++) {
        printf("%s\"", comma(index));
        for (int at = 0; at < VALUE_NAME_BYTES && values->names[index][at]; at++)
            putchar(isalnum((unsigned char)values->names[index][at]) ? values->names[index][at] : '_');
        putchar('"');
    }
    printf("],\"steps\":[");
    for (uint32_t index = 0; index < count; index++) {
        printf("%s", comma(index));
        print_flow_step(&steps[index]);
    }
    printf("]}");
}

static void print_detail(const struct recording *recording, uint32_t count, uint32_t flows) {
    printf("{\"link\":[");
    for (uint32_t index = 0; index < count; index++) {
        const struct link_step *step = &recording->link[index];
        printf("%s{\"capacityBytes\":%u,\"queueBytes\":%u,\"marked\":%u,\"lost\":%u}", comma(index),
               step->capacity_bytes, step->queue_bytes, step->marked, step->lost);
    }
    printf("],\"flows\":[");
    for (uint32_t flow = 0; flow < flows; flow++) {
        printf("%s", comma(flow));
        print_flow(&recording->values[flow], recording->flows[flow], count);
    }
    printf("],\"packets\":[");
    for (uint32_t index = 0; index < recording->packets.count && index < MAX_LOGGED_PACKETS; index++) {
        const struct packet_event *event = &recording->packets.events[index];
        printf("%s[%u,%u,%u,%u,%u]", comma(index), event->flow, event->time_us, event->number, event->bytes,
               event->lost);
    }
    printf("]}");
}

void print_recording(const struct recording *recording, const struct job *job) {
    uint32_t count = CXPLAT_MIN(recording->count, MAX_STEPS);
    printf("{\"stepMs\":%u,\"steps\":[", recording_step_ms(job));
    for (uint32_t index = 0; index < count; index++) {
        printf("%s", comma(index));
        print_step(&recording->link[index], recording->flows[0][index].window_bytes);
    }
    printf("],\"detail\":");
    print_detail(recording, count, job->flow_count);
    printf("}");
}
