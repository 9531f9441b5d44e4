// Holds back a share of the packets, picked by chance, so that the others overtake them.
#pragma once
#include "link/packet.h"
#include "link/random.h"

struct reorder {
    uint32_t ppm, delay_ms;
    uint64_t draws;
    struct fifo held;
};

// Takes the packets that reach it now, and leaves in their place those that it lets go.
static inline void reorder_pass(struct reorder *reorder, struct fifo *packets, uint32_t now_ms) {
    struct fifo leaving = {0};
    fifo_release(&reorder->held, now_ms, &leaving);
    for (struct packet *packet; (packet = fifo_pop(packets));) {
        if (random_between(&reorder->draws, 1, 1000000) <= reorder->ppm)
            fifo_hold(&reorder->held, packet, now_ms + reorder->delay_ms);
        else
            fifo_push(&leaving, packet);
    }
    *packets = leaving;
}
