#pragma once
#include "link/element.h"
#include "load/job.h"
#include "realtime/watch.h"

// The thread that runs one element of the link, between a socket for each flow on either side. Between two
// relays a packet has its ECN field as one more byte at its end.
struct relay {
    struct element element;
    int flows;
    int inputs[MAX_FLOWS], outputs[MAX_FLOWS];
    // The inputs face the clients, whose addresses are known only from their first packets.
    bool learns_peers;
    struct punctuality punctuality;
};

// Milliseconds into the trace, which starts a moment before the first packet.
uint32_t trace_time_ms(void);

// A thread's body: runs until it is cancelled.
void *relay_run(void *relay);
