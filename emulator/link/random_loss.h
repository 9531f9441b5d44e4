// Loses each packet with the same chance, whatever became of the others.
#pragma once
#include "link/random.h"
#include <stdbool.h>

struct random_loss {
    uint32_t ppm;
    uint64_t draws;
};

static inline bool random_loss_strikes(struct random_loss *loss) {
    return loss->ppm && random_between(&loss->draws, 1, 1000000) <= loss->ppm;
}
