#pragma once
#include <stdint.h>

// Longer waits are counted as this long.
enum { MAX_QUEUE_DELAY_MS = 30000 };

// What one direction did with its packets. Each was lost by chance or arrived at the bottleneck. There it was dropped,
// by the policer, the queue or its AQM, or was delivered, perhaps marked, or still waits.
struct tally {
    // These two are apart because in real time different threads count them.
    uint64_t lost_at_random, lost_in_bursts;
    uint64_t arrived, dropped, delivered, marked, delivered_bytes;
    // The most packets that were sent in one millisecond, and those that have been in `latest_ms`.
    uint32_t largest_burst, latest_burst, latest_ms;
    uint32_t waits[MAX_QUEUE_DELAY_MS + 1];
};

static inline void tally_burst(struct tally *tally, uint32_t now_ms) {
    tally->latest_burst = now_ms == tally->latest_ms ? tally->latest_burst + 1 : 1;
    tally->latest_ms = now_ms;
    if (tally->latest_burst > tally->largest_burst) tally->largest_burst = tally->latest_burst;
}
