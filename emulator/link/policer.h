// A token bucket that is full at first, and drops a packet for which it has too few tokens.
#pragma once
#include "link/packet.h"

// A policer sees IP packets, without the tunnel's header.
enum { IP_AND_UDP_BYTES = 28 };

struct policer {
    // A kbps is a bit in each millisecond. With 0 there is no policer.
    uint32_t kbps, burst_bytes;
    // How far the bucket was from full at `updated_ms`.
    uint64_t spent_bits;
    uint32_t updated_ms;
};

static inline bool policer_drops(struct policer *policer, const struct packet *packet, uint32_t now_ms) {
    if (!policer->kbps) return false;
    uint64_t earned_bits = (uint64_t)(now_ms - policer->updated_ms) * policer->kbps;
    policer->spent_bits -= earned_bits < policer->spent_bits ? earned_bits : policer->spent_bits;
    policer->updated_ms = now_ms;
    uint32_t bits = (packet->payload_bytes + IP_AND_UDP_BYTES) * 8;
    if (policer->spent_bits + bits > policer->burst_bytes * 8ull) return true;
    policer->spent_bits += bits;
    return false;
}
