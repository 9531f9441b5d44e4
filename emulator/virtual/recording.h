#pragma once
#include "link/element.h"
#include "load/job.h"

// Room for a run that lasts until its deadline, and for the client's launch.
enum { STEP_MS = 100, MAX_STEPS = (2 * MAX_RUN_S + GRACE_S + 1) * 1000 / STEP_MS };

// What the bottleneck did in one step of time, and the sender's window at its end.
struct step {
    uint64_t delivered_bytes;
    uint32_t dropped, window_bytes;
    // -1 if nothing left the queue.
    int32_t longest_wait_ms;
};

// A run from the trace's start. Its end cuts the last step short.
struct recording {
    uint32_t count;
    struct step steps[MAX_STEPS];
};

// Adds a step with what the tally has gained since the last call. A process records only one run.
void record_step(struct recording *recording, const struct tally *tally, uint32_t window_bytes);

// Prints a JSON object.
void print_recording(const struct recording *recording);
