// A policer, then a queue that is served at the chances of a schedule, as mahimahi's link is.
#pragma once
#include "link/policer.h"
#include "link/queue.h"
#include "link/schedule.h"
#include "link/tally.h"

struct bottleneck {
    const struct schedule *schedule;
    struct tally *tally;
    // The packet that has had part of a chance. It takes no room in the queue.
    struct packet *sending;
    uint32_t unsent_bytes;
    // The next millisecond with a chance, and its place in the schedule. NEVER_MS while there is nothing to send.
    uint32_t next_ms, chance_index;
    struct policer policer;
    struct queue queue;
};

// The chances up to now must have been used.
void bottleneck_push(struct bottleneck *bottleneck, struct packet *packet, uint32_t now_ms, struct fifo *dropped);
// Uses the chances of `next_ms`.
void bottleneck_send(struct bottleneck *bottleneck, struct fifo *sent, struct fifo *dropped);
