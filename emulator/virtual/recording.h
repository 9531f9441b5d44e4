#pragma once
#include "controller/values.h"
#include "link/bottleneck.h"
#include "load/server.h"
#include "virtual/host.h"
#include "virtual/sender.h"

// At the default step, there is room for a run that lasts until its deadline, and for the client's launch.
enum { DEFAULT_STEP_MS = 100, MAX_STEPS = (2 * MAX_RUN_S + GRACE_S + 1) * 1000 / DEFAULT_STEP_MS };

// What the down link did in one step of time, and its queue at the end.
struct link_step {
    uint32_t capacity_bytes, delivered_bytes, dropped, marked, lost, queue_bytes;
    // -1 if nothing left the queue.
    int32_t longest_wait_ms;
};

struct flow_step {
    struct sender_step sender;
    uint32_t received_bytes, window_bytes, value_count;
    double values[MAX_VALUES];
};

// A run from the trace's start. Its end cuts the last step short. Only the pages in use take memory.
struct recording {
    uint32_t count;
    struct values values[MAX_FLOWS];
    struct link_step link[MAX_STEPS];
    struct flow_step flows[MAX_FLOWS][MAX_STEPS];
    struct packet_log packets;
};

// What a recording looks at. The hosts are each flow's server and then its client.
struct scene {
    const struct job *job;
    const struct bottleneck *down;
    const struct server *servers;
    struct host *hosts;
};

static inline uint32_t recording_step_ms(const struct job *job) {
    return job->step_ms ? job->step_ms : DEFAULT_STEP_MS;
}

// A process records only one run.
void recording_start(struct recording *recording, const struct job *job);

// To be called at each whole millisecond from the second on, and when the run is over.
void record_until(struct recording *recording, const struct scene *scene, uint64_t now_ns, bool is_over);

// Prints a JSON object.
void print_recording(const struct recording *recording, const struct job *job);
