// FQ-CoDel (RFC 8290), with a quantum of one full packet. It departs from the RFC in two ways: each flow has a queue to
// itself, with no hash that could collide, and the limit is in bytes.
#pragma once
#include "link/codel.h"

struct flow_queue {
    struct backlog backlog;
    struct codel codel;
    int32_t credit_bytes;
    // Whether it is in one of the two rounds.
    bool active;
};

// Flows that wait for their turn, in a ring.
struct round {
    uint8_t flows[MAX_FLOWS];
    uint32_t first, length;
};

// All zero is empty.
struct fq_codel {
    uint32_t bytes;
    struct round new_flows, old_flows;
    struct flow_queue queues[MAX_FLOWS];
};

void fq_codel_push(struct fq_codel *fq, struct packet *packet, uint32_t limit_bytes, struct fifo *dropped);
// It must not be empty.
struct packet *fq_codel_pop(struct fq_codel *fq, bool ecn, uint32_t now_ms, struct fifo *dropped);
