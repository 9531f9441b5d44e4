#include "link/path.h"
#include <string.h>

// Both links then share one mapping, and its page faults.
static bool has_one_trace(const struct path *path) {
    return !strcmp(path->down.trace, path->up.trace);
}

static bool open_links(struct path *path) {
    if (!schedule_open(&path->down.schedule, path->down.trace)) return false;
    path->up.schedule = path->down.schedule;
    if (has_one_trace(path) || schedule_open(&path->up.schedule, path->up.trace)) return true;
    schedule_close(&path->down.schedule);
    return false;
}

static void close_rtts(struct path *path) {
    if (*path->rtt_trace) schedule_close(&path->rtts);
}

bool path_open(struct path *path) {
    if (*path->rtt_trace && !schedule_open(&path->rtts, path->rtt_trace)) return false;
    if (open_links(path)) return true;
    close_rtts(path);
    return false;
}

void path_close(struct path *path) {
    close_rtts(path);
    schedule_close(&path->down.schedule);
    if (!has_one_trace(path)) schedule_close(&path->up.schedule);
}

// Each part draws from a stream of its own, so that adding one leaves the others' draws as they were.
enum stream { RANDOM_LOSS_STREAM, BURST_LOSS_STREAM, JITTER_STREAM, REORDER_STREAM };

// The hosts draw from the seed itself, so these streams are far from it.
static uint64_t first_draw(uint32_t seed, bool up, enum stream stream) {
    return ~(uint64_t)seed ^ (uint64_t)up << 63 ^ (uint64_t)stream << 56;
}

static void lay_delay(struct element *element, const struct path *path, bool up) {
    element->delay =
        (struct delay){.rounds_up = up, .rtts = *path->rtt_trace ? &path->rtts : NULL, .path_rtt_ms = path->rtt_ms};
    for (int flow = 0; flow < MAX_FLOWS; flow++)
        delay_add_flow(&element->delay, flow, path->flow_rtt_ms[flow] ? path->flow_rtt_ms[flow] : path->rtt_ms);
}

static void lay_bottleneck(struct element *element, const struct link *link, uint32_t seed, bool up) {
    element->is_bottleneck = true;
    element->burst_loss = (struct burst_loss){.start_ppb = link->burst_start_ppb,
                                              .end_ppb = link->burst_end_ppb,
                                              .draws = first_draw(seed, up, BURST_LOSS_STREAM)};
    element->bottleneck = (struct bottleneck){
        .schedule = &link->schedule,
        .tally = element->tally,
        .next_ms = NEVER_MS,
        .policer = {.kbps = link->policer_kbps, .burst_bytes = link->policer_burst_bytes},
        .queue = {.aqm = link->aqm, .ecn = link->ecn, .limit_bytes = link->queue_bytes},
    };
    element->holds_after_bottleneck = link->jitter_ms || link->reorder_ppm || link->lump_ms;
    element->jitter = (struct jitter){.max_ms = link->jitter_ms, .draws = first_draw(seed, up, JITTER_STREAM)};
    element->reorder = (struct reorder){
        .ppm = link->reorder_ppm, .delay_ms = link->reorder_delay_ms, .draws = first_draw(seed, up, REORDER_STREAM)};
    element->lumps = (struct lumps){.interval_ms = link->lump_ms};
}

struct element path_element(const struct path *path, enum place place, uint32_t seed, struct tally *tally) {
    bool up = leads_up(place);
    const struct link *link = up ? &path->up : &path->down;
    struct element element = {.next_ms = NEVER_MS, .tally = tally};
    element.follows_sender = place == DOWN_DELAY || place == UP_BOTTLENECK;
    if (element.follows_sender)
        element.random_loss = (struct random_loss){link->loss_ppm, first_draw(seed, up, RANDOM_LOSS_STREAM)};
    if (place == DOWN_DELAY || place == UP_DELAY)
        lay_delay(&element, path, up);
    else
        lay_bottleneck(&element, link, seed, up);
    return element;
}
