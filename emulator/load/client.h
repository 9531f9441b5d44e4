#pragma once
#include "load/quic.h"
#include "load/result.h"

// A request takes at least the shortest round trip of 2 ms.
enum { MAX_REQUESTS = MAX_RUN_S * 500 };

// One timed download, or one request after another.
struct client {
    struct quic_end end;
    const struct job *job;
    HQUIC connection, stream;
    uint64_t stream_start_us;
    bool sent, answered;
    // Read from another thread in real time.
    _Atomic bool finished;
    enum workload workload;
    struct flow_result result;
    uint32_t latencies_us[MAX_REQUESTS];
};

void client_open(struct client *client);
void client_start(struct client *client, const struct job *job, int flow, const QUIC_ADDR *server);
// Ends the run, if it has not ended, and completes `result`.
void client_finish(struct client *client);
