#pragma once
#include <stdint.h>

// SplitMix64: one word of state, and streams from nearby seeds are unrelated.
static inline uint64_t random_next(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

static inline uint32_t random_between(uint64_t *state, uint32_t low, uint32_t high) {
    return low + random_next(state) % (high - low + 1);
}
