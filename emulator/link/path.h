#pragma once
#include "link/element.h"

enum { MAX_TRACE_NAME_BYTES = 64 };

// One direction of a path. Random loss strikes ahead of the queue, so the tally counts congestion alone.
struct link {
    // A file in the working folder, named by its hash. `path_open` maps it as `schedule`.
    char trace[MAX_TRACE_NAME_BYTES + 1];
    struct schedule schedule;
    uint32_t queue_bytes, loss_ppm;
};

// `down` leads to the clients.
struct path {
    uint32_t rtt_ms;
    struct link down, up;
};

// From the server to the client, and back.
enum place { DOWN_DELAY, DOWN_BOTTLENECK, UP_BOTTLENECK, UP_DELAY, ELEMENTS };

// False if a link's trace is missing or is no schedule.
bool path_open(struct path *path);
void path_close(struct path *path);

// The element at this place on an open path. A bottleneck counts in `tally`, which starts as zeros.
struct element path_element(const struct path *path, enum place place, uint32_t seed, struct tally *tally);
