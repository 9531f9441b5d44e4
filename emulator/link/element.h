#pragma once
#include "link/packet.h"
#include "link/schedule.h"

#define NEVER_MS UINT32_MAX

// Longer waits are counted as this long.
enum { MAX_QUEUE_DELAY_MS = 30000 };

// What a bottleneck did with its packets.
struct tally {
    uint64_t arrived, dropped, delivered, delivered_bytes;
    uint32_t waits[MAX_QUEUE_DELAY_MS + 1];
};

// One direction of the delay or of the bottleneck. Time is a parameter, in whole milliseconds that never go back.
// Every packet that it accepted is in `held`, `sending` or `due`, in the order of arrival, until the caller pops `due`.
struct element {
    struct fifo held, due;
    uint32_t delay_ms;
    // The chance in a million that it loses a packet on arrival, and the state of its draws.
    uint32_t loss_ppm;
    uint64_t draws;
    // Only a bottleneck has a schedule.
    const struct schedule *schedule;
    uint32_t limit_bytes, held_bytes;
    // The packet that has had part of a chance. It takes no room in the queue.
    struct packet *sending;
    uint32_t unsent_bytes;
    // While there is something to send: the next millisecond with a chance, and its place in the schedule.
    uint32_t chance_ms, chance_index;
    struct tally *tally;
};

// False if the packet is dropped, and so still the caller's.
bool element_accept(struct element *element, struct packet *packet, uint32_t now_ms);
// Moves to `due` what has got through by now.
void element_advance(struct element *element, uint32_t now_ms);
// When the element next has work, or NEVER_MS.
uint32_t element_next_ms(const struct element *element);
