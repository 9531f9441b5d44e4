// Holds packets until the next multiple of an interval, as a link that aggregates frames does.
#pragma once
#include "link/packet.h"

struct lumps {
    uint32_t interval_ms;
    struct fifo held;
};

// Takes the packets that reach it now, and leaves in their place those that it lets go.
static inline void lumps_pass(struct lumps *lumps, struct fifo *packets, uint32_t now_ms) {
    uint32_t due_ms = (now_ms + lumps->interval_ms - 1) / lumps->interval_ms * lumps->interval_ms;
    for (struct packet *packet; (packet = fifo_pop(packets));)
        fifo_hold(&lumps->held, packet, due_ms);
    fifo_release(&lumps->held, now_ms, packets);
}
