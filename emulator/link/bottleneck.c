#include "link/bottleneck.h"

static bool has_packets(const struct bottleneck *bottleneck) {
    return bottleneck->sending || queue_bytes(&bottleneck->queue);
}

static void find_next_chance(struct bottleneck *bottleneck) {
    do {
        bottleneck->next_ms++;
        if (++bottleneck->chance_index == bottleneck->schedule->period_ms) bottleneck->chance_index = 0;
    } while (!bottleneck->schedule->chances[bottleneck->chance_index]);
}

void bottleneck_push(struct bottleneck *bottleneck, struct packet *packet, uint32_t now_ms, struct fifo *dropped) {
    uint32_t dropped_before = dropped->length;
    bottleneck->tally->arrived++;
    if (policer_drops(&bottleneck->policer, packet, now_ms))
        fifo_push(dropped, packet);
    else
        queue_push(&bottleneck->queue, packet, now_ms, dropped);
    bottleneck->tally->dropped += dropped->length - dropped_before;
    if (!has_packets(bottleneck)) {
        bottleneck->next_ms = NEVER_MS;
    } else if (bottleneck->next_ms == NEVER_MS) {
        // The chances up to now, this millisecond's among them, went unused.
        uint32_t period_ms = bottleneck->schedule->period_ms;
        bottleneck->next_ms = now_ms;
        bottleneck->chance_index = (now_ms % period_ms + period_ms - 1) % period_ms;
        find_next_chance(bottleneck);
    }
}

static void deliver(struct bottleneck *bottleneck, struct fifo *sent) {
    struct packet *packet = bottleneck->sending;
    struct tally *tally = bottleneck->tally;
    uint32_t wait_ms = bottleneck->next_ms - packet->stamp_ms;
    tally->waits[wait_ms < MAX_QUEUE_DELAY_MS ? wait_ms : MAX_QUEUE_DELAY_MS]++;
    tally->delivered++;
    tally->marked += packet->ecn == ECN_MARKED;
    tally->delivered_bytes += wire_bytes(packet);
    packet->stamp_ms = bottleneck->next_ms;
    fifo_push(sent, packet);
    bottleneck->sending = NULL;
}

void bottleneck_send(struct bottleneck *bottleneck, struct fifo *sent, struct fifo *dropped) {
    uint32_t dropped_before = dropped->length;
    uint32_t bytes = bottleneck->schedule->chances[bottleneck->chance_index] * CHANCE_BYTES;
    while (bytes && has_packets(bottleneck)) {
        if (!bottleneck->sending) {
            bottleneck->sending = queue_pop(&bottleneck->queue, bottleneck->next_ms, dropped);
            bottleneck->unsent_bytes = wire_bytes(bottleneck->sending);
        }
        uint32_t part = bytes < bottleneck->unsent_bytes ? bytes : bottleneck->unsent_bytes;
        bytes -= part;
        bottleneck->unsent_bytes -= part;
        if (!bottleneck->unsent_bytes) deliver(bottleneck, sent);
    }
    bottleneck->tally->dropped += dropped->length - dropped_before;
    if (has_packets(bottleneck))
        find_next_chance(bottleneck);
    else
        bottleneck->next_ms = NEVER_MS;
}
