#pragma once
#include "load/quic.h"
#include "load/result.h"

// A request takes at least the shortest round trip of 2 ms.
enum { MAX_REQUESTS = MAX_RUN_S * 500 };

// The receiving end of a flow: one timed download, one request after another, or constant traffic.
struct client {
    struct flow_result result;
    // Read from another thread in real time.
    _Atomic bool finished;
    bool sent, answered;
    struct quic_end end;
    const struct flow *flow;
    QUIC_ADDR server;
    HQUIC connection, stream;
    uint64_t duration_us, stream_start_us;
    // When the latest request was due, or the next is.
    uint64_t request_due_us;
    // Since when it has waited for a byte; 0 while it expects none.
    uint64_t waiting_since_us;
    uint32_t latencies_us[MAX_REQUESTS];
};

void client_open(struct client *client);
void client_start(struct client *client, const struct job *job, int flow, const QUIC_ADDR *server);
// Constant traffic has no connection, so the platform hands it over.
void client_count_bytes(struct client *client, uint64_t now_us, uint64_t bytes);
void client_on_alarm(struct client *client);
// Ends the run, if it has not ended, and completes `result`.
void client_finish(struct client *client);
