#pragma once
#include "precomp.h"
#include "link/packet.h"

// One buffer from the sender's hands to the receiver's, so that nothing is copied on the way.
struct datagram {
    struct packet packet;
    // When it reaches the actor whose inbox it is in.
    uint64_t arrival_ns;
    QUIC_RX_PACKET received;
    uint8_t payload[MAX_PAYLOAD_BYTES];
};

struct datagram *datagram_take(void);
void datagram_release(struct datagram *datagram);
