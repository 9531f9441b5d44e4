#pragma once
#include "link/packet.h"

// Packets in the order of arrival, and their bytes on the link. All zero is empty.
struct backlog {
    struct fifo packets;
    uint32_t bytes;
};

static inline void backlog_push(struct backlog *backlog, struct packet *packet) {
    backlog->bytes += wire_bytes(packet);
    fifo_push(&backlog->packets, packet);
}

// It must not be empty.
static inline struct packet *backlog_pop(struct backlog *backlog) {
    backlog->bytes -= wire_bytes(backlog->packets.head);
    return fifo_pop(&backlog->packets);
}
