// One direction's half of the round trip. When the RTT falls, a packet still waits for the one before it.
#pragma once
#include "link/packet.h"
#include "link/schedule.h"

enum { MIN_RTT_MS = 2 };

// The packets of all flows that have one RTT.
struct lane {
    uint32_t rtt_ms;
    struct fifo held;
};

// A lane that holds packets. The rank is when its first is due, and then its turn among the lanes that tie.
struct busy_lane {
    uint64_t rank;
    uint8_t lane;
};

struct delay {
    // This direction takes the odd millisecond of an RTT.
    bool rounds_up;
    // If not null, the path's RTT in each millisecond. Every lane's RTT moves by as much as that is from `path_rtt_ms`.
    const struct schedule *rtts;
    uint32_t path_rtt_ms;
    uint32_t busy_count, turns;
    // A binary heap, with the least rank first.
    struct busy_lane busy[MAX_FLOWS];
    uint8_t lane_of_flow[MAX_FLOWS];
    struct lane lanes[MAX_FLOWS];
};

// Call it for every flow before the first packet.
void delay_add_flow(struct delay *delay, uint8_t flow, uint32_t rtt_ms);
void delay_push(struct delay *delay, struct packet *packet, uint32_t now_ms);
// The packet that is due at `delay_next_ms`.
struct packet *delay_pop(struct delay *delay);

static inline uint32_t delay_next_ms(const struct delay *delay) {
    return delay->busy_count ? delay->busy[0].rank >> 32 : NEVER_MS;
}
