#include "link/delay.h"

void delay_add_flow(struct delay *delay, uint8_t flow, uint32_t rtt_ms) {
    uint8_t lane = 0;
    while (delay->lanes[lane].rtt_ms && delay->lanes[lane].rtt_ms != rtt_ms)
        lane++;
    delay->lanes[lane].rtt_ms = rtt_ms;
    delay->lane_of_flow[flow] = lane;
}

// Lanes that tie take turns packet by packet, or the same flow would always be first into the queue.
static struct busy_lane ranked(struct delay *delay, uint8_t lane) {
    return (struct busy_lane){(uint64_t)fifo_next_ms(&delay->lanes[lane].held) << 32 | delay->turns++, lane};
}

static void add_busy(struct delay *delay, struct busy_lane added) {
    uint32_t at = delay->busy_count++;
    for (; at && added.rank < delay->busy[(at - 1) / 2].rank; at = (at - 1) / 2)
        delay->busy[at] = delay->busy[(at - 1) / 2];
    delay->busy[at] = added;
}

static void replace_first_busy(struct delay *delay, struct busy_lane added) {
    uint32_t at = 0;
    for (uint32_t child; (child = 2 * at + 1) < delay->busy_count; at = child) {
        if (child + 1 < delay->busy_count && delay->busy[child + 1].rank < delay->busy[child].rank) child++;
        if (added.rank < delay->busy[child].rank) break;
        delay->busy[at] = delay->busy[child];
    }
    delay->busy[at] = added;
}

static uint32_t rtt_now_ms(const struct delay *delay, const struct lane *lane, uint32_t now_ms) {
    if (!delay->rtts) return lane->rtt_ms;
    int32_t rtt_ms = lane->rtt_ms + delay->rtts->chances[now_ms % delay->rtts->period_ms] - delay->path_rtt_ms;
    return rtt_ms < MIN_RTT_MS ? MIN_RTT_MS : rtt_ms;
}

void delay_push(struct delay *delay, struct packet *packet, uint32_t now_ms) {
    uint8_t index = delay->lane_of_flow[packet->flow];
    struct lane *lane = &delay->lanes[index];
    fifo_hold(&lane->held, packet, now_ms + (rtt_now_ms(delay, lane, now_ms) + delay->rounds_up) / 2);
    if (lane->held.length == 1) add_busy(delay, ranked(delay, index));
}

struct packet *delay_pop(struct delay *delay) {
    uint8_t index = delay->busy[0].lane;
    struct packet *packet = fifo_pop(&delay->lanes[index].held);
    replace_first_busy(delay, delay->lanes[index].held.head ? ranked(delay, index) : delay->busy[--delay->busy_count]);
    return packet;
}
