#include "link/element.h"

static uint32_t earlier_ms(uint32_t one_ms, uint32_t other_ms) {
    return one_ms < other_ms ? one_ms : other_ms;
}

static uint32_t find_next_ms(const struct element *element) {
    if (!element->is_bottleneck) return delay_next_ms(&element->delay);
    if (!element->holds_after_bottleneck) return element->bottleneck.next_ms;
    return earlier_ms(earlier_ms(element->bottleneck.next_ms, fifo_next_ms(&element->jitter.held)),
                      earlier_ms(fifo_next_ms(&element->reorder.held), fifo_next_ms(&element->lumps.held)));
}

// These parts come after the queue, which would otherwise smooth out what they do.
static void send_and_hold(struct element *element, uint32_t now_ms) {
    struct fifo packets = {0};
    if (element->bottleneck.next_ms == now_ms) bottleneck_send(&element->bottleneck, &packets, &element->dropped);
    if (element->jitter.max_ms) jitter_pass(&element->jitter, &packets, now_ms);
    if (element->reorder.ppm) reorder_pass(&element->reorder, &packets, now_ms);
    if (element->lumps.interval_ms) lumps_pass(&element->lumps, &packets, now_ms);
    fifo_release(&packets, now_ms, &element->due);
}

void element_advance(struct element *element, uint32_t now_ms) {
    for (; element->next_ms <= now_ms; element->next_ms = find_next_ms(element)) {
        if (!element->is_bottleneck)
            fifo_push(&element->due, delay_pop(&element->delay));
        else if (element->holds_after_bottleneck)
            send_and_hold(element, element->next_ms);
        else
            bottleneck_send(&element->bottleneck, &element->due, &element->dropped);
    }
}

void element_accept(struct element *element, struct packet *packet, uint32_t now_ms) {
    element_advance(element, now_ms);
    // Further on, a relay's pace of writing would have spread a burst out.
    if (element->follows_sender) tally_burst(element->tally, now_ms);
    if (random_loss_strikes(&element->random_loss)) {
        element->tally->lost_at_random++;
        fifo_push(&element->dropped, packet);
    } else if (burst_loss_strikes(&element->burst_loss)) {
        element->tally->lost_in_bursts++;
        fifo_push(&element->dropped, packet);
    } else if (element->is_bottleneck) {
        bottleneck_push(&element->bottleneck, packet, now_ms, &element->dropped);
    } else {
        delay_push(&element->delay, packet, now_ms);
    }
    element->next_ms = find_next_ms(element);
}
