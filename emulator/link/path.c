#include "link/path.h"
#include <string.h>

// Both links then share one mapping, and its page faults.
static bool has_one_trace(const struct path *path) {
    return !strcmp(path->down.trace, path->up.trace);
}

bool path_open(struct path *path) {
    if (!schedule_open(&path->down.schedule, path->down.trace)) return false;
    path->up.schedule = path->down.schedule;
    if (has_one_trace(path) || schedule_open(&path->up.schedule, path->up.trace)) return true;
    schedule_close(&path->down.schedule);
    return false;
}

void path_close(struct path *path) {
    schedule_close(&path->down.schedule);
    if (!has_one_trace(path)) schedule_close(&path->up.schedule);
}

struct element path_element(const struct path *path, enum place place, uint32_t seed, struct tally *tally) {
    // The hosts draw from the seed itself, so each link's losses take a stream that is far from it.
    uint64_t draws = ~(uint64_t)seed;
    if (place == DOWN_DELAY)
        return (struct element){.delay_ms = path->rtt_ms / 2, .loss_ppm = path->down.loss_ppm, .draws = draws};
    if (place == UP_DELAY) return (struct element){.delay_ms = path->rtt_ms - path->rtt_ms / 2};
    if (place == DOWN_BOTTLENECK)
        return (struct element){
            .schedule = &path->down.schedule, .limit_bytes = path->down.queue_bytes, .tally = tally};
    return (struct element){.schedule = &path->up.schedule,
                            .limit_bytes = path->up.queue_bytes,
                            .tally = tally,
                            .loss_ppm = path->up.loss_ppm,
                            .draws = draws ^ 1ull << 63};
}
