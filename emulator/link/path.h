#pragma once
#include "link/element.h"

enum { MAX_TRACE_NAME_BYTES = 64 };

// One direction of a path. A part whose settings are 0 is left out.
struct link {
    // A file in the working folder, named by its hash. `path_open` maps it as `schedule`.
    char trace[MAX_TRACE_NAME_BYTES + 1];
    struct schedule schedule;
    uint32_t queue_bytes, aqm, ecn;
    uint32_t loss_ppm, burst_start_ppb, burst_end_ppb;
    uint32_t policer_kbps, policer_burst_bytes;
    uint32_t jitter_ms, reorder_ppm, reorder_delay_ms, lump_ms;
};

// `down` leads to the clients.
struct path {
    uint32_t rtt_ms;
    // 0 for a flow that has the path's.
    uint32_t flow_rtt_ms[MAX_FLOWS];
    // If the RTT changes: a file like a link's, with the RTT in each millisecond. `path_open` maps it as `rtts`.
    char rtt_trace[MAX_TRACE_NAME_BYTES + 1];
    struct schedule rtts;
    struct link down, up;
};

// From the server to the client, and back.
enum place { DOWN_DELAY, DOWN_BOTTLENECK, UP_BOTTLENECK, UP_DELAY, ELEMENTS };

static inline bool leads_up(enum place place) {
    return place >= UP_BOTTLENECK;
}

// False if a trace is missing or is no schedule.
bool path_open(struct path *path);
void path_close(struct path *path);

// The element at this place on an open path. Both of a direction count in one `tally`, which starts as zeros.
struct element path_element(const struct path *path, enum place place, uint32_t seed, struct tally *tally);
