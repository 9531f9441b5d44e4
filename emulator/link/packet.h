#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_PAYLOAD_BYTES = 1472,
    // IPv4, UDP and the tunnel's header.
    OVERHEAD_BYTES = 32,
    CHANCE_BYTES = MAX_PAYLOAD_BYTES + OVERHEAD_BYTES,
};

// What the link knows of a UDP datagram. Each backend puts this first in a struct that also holds the payload.
struct packet {
    struct packet *next;
    // When it entered its element; once through, when it was due out.
    uint32_t stamp_ms;
    uint16_t payload_bytes;
    uint8_t flow;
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
