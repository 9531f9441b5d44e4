// Holds each packet for a time drawn evenly from 0 to `max_ms`, and longer if it would overtake another.
#pragma once
#include "link/packet.h"
#include "link/random.h"

struct jitter {
    uint32_t max_ms;
    uint64_t draws;
    struct fifo held;
};

// Takes the packets that reach it now, and leaves in their place those that it lets go.
static inline void jitter_pass(struct jitter *jitter, struct fifo *packets, uint32_t now_ms) {
    for (struct packet *packet; (packet = fifo_pop(packets));)
        fifo_hold(&jitter->held, packet, now_ms + random_between(&jitter->draws, 0, jitter->max_ms));
    fifo_release(&jitter->held, now_ms, packets);
}
