// Gilbert's model with two states: every packet of a burst is lost, and none between bursts.
#pragma once
#include "link/random.h"
#include <stdbool.h>

struct burst_loss {
    // The chances in a billion, at each packet, that a burst starts and that one ends.
    uint32_t start_ppb, end_ppb;
    bool in_burst;
    uint64_t draws;
};

static inline bool burst_loss_strikes(struct burst_loss *loss) {
    if (!loss->start_ppb) return false;
    uint32_t draw = random_between(&loss->draws, 1, 1000000000);
    return loss->in_burst = loss->in_burst ? draw > loss->end_ppb : draw <= loss->start_ppb;
}
