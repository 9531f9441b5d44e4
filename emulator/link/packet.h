#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_PAYLOAD_BYTES = 1472,
    // IPv4, UDP and the tunnel's header.
    OVERHEAD_BYTES = 32,
    CHANCE_BYTES = MAX_PAYLOAD_BYTES + OVERHEAD_BYTES,
    MAX_FLOWS = 16,
};

#define NEVER_MS UINT32_MAX

// The ECN field of the IP header (RFC 3168). The two values between these say that the sender understands marks.
enum { ECN_NOT_CAPABLE = 0, ECN_MARKED = 3, ECN_MASK = 3 };

// What the link knows of a UDP datagram. Each backend puts this first in a struct that also holds the payload.
struct packet {
    struct packet *next;
    // In a queue, when it entered. Anywhere else, when it is or was due out.
    uint32_t stamp_ms;
    uint16_t payload_bytes;
    uint8_t flow, ecn;
};

static inline uint32_t wire_bytes(const struct packet *packet) {
    return packet->payload_bytes + OVERHEAD_BYTES;
}

// First in, first out. All zero is empty.
struct fifo {
    struct packet *head, *tail;
    uint32_t length;
};

static inline void fifo_push(struct fifo *fifo, struct packet *packet) {
    packet->next = NULL;
    *(fifo->head ? &fifo->tail->next : &fifo->head) = packet;
    fifo->tail = packet;
    fifo->length++;
}

static inline struct packet *fifo_pop(struct fifo *fifo) {
    struct packet *packet = fifo->head;
    if (packet) {
        fifo->head = packet->next;
        fifo->length--;
    }
    return packet;
}

// For packets that are held in the order in which they are due.
static inline uint32_t fifo_next_ms(const struct fifo *fifo) {
    return fifo->head ? fifo->head->stamp_ms : NEVER_MS;
}

// Holds a packet until `due_ms`, or until the one before it leaves.
static inline void fifo_hold(struct fifo *fifo, struct packet *packet, uint32_t due_ms) {
    packet->stamp_ms = fifo->head && fifo->tail->stamp_ms > due_ms ? fifo->tail->stamp_ms : due_ms;
    fifo_push(fifo, packet);
}

static inline void fifo_release(struct fifo *fifo, uint32_t now_ms, struct fifo *out) {
    while (fifo_next_ms(fifo) <= now_ms)
        fifo_push(out, fifo_pop(fifo));
}
