#pragma once
#include "precomp.h"
#include "link/packet.h"

enum { CACHE_LINE_BYTES = 64 };

// One buffer from the sender's hands to the receiver's, so that nothing is copied on the way.
struct contents {
    struct datagram *datagram;
    QUIC_RX_PACKET received;
    uint8_t payload[MAX_PAYLOAD_BYTES];
};

// The link never looks at the contents. Without them, all the datagrams on a path fit in the processor's cache.
struct datagram {
    struct packet packet;
    // When it reaches the actor whose inbox it is in.
    uint64_t arrival_ns;
    struct contents *contents;
};

struct datagram *datagram_take(void);
void datagram_release(struct datagram *datagram);

// Brings what its receiver will look at into the processor's cache.
static inline void datagram_prefetch(const struct datagram *datagram) {
    for (size_t at = 0; at < offsetof(struct contents, payload) + CACHE_LINE_BYTES; at += CACHE_LINE_BYTES)
        __builtin_prefetch((const char *)datagram->contents + at);
}
