#include "link/element.h"
#include "link/random.h"

static bool is_idle(const struct element *element) {
    return !element->held.head && !element->sending;
}

static void find_next_chance(struct element *element) {
    do {
        element->chance_ms++;
        if (++element->chance_index == element->schedule->period_ms) element->chance_index = 0;
    } while (!element->schedule->chances[element->chance_index]);
}

static void deliver(struct element *element) {
    struct packet *packet = element->sending;
    struct tally *tally = element->tally;
    uint32_t wait_ms = element->chance_ms - packet->stamp_ms;
    tally->waits[wait_ms < MAX_QUEUE_DELAY_MS ? wait_ms : MAX_QUEUE_DELAY_MS]++;
    tally->delivered++;
    tally->delivered_bytes += wire_bytes(packet);
    packet->stamp_ms = element->chance_ms;
    fifo_push(&element->due, packet);
    element->sending = NULL;
}

static void use_chances(struct element *element) {
    uint32_t bytes = element->schedule->chances[element->chance_index] * CHANCE_BYTES;
    while (bytes && !is_idle(element)) {
        if (!element->sending) {
            element->sending = fifo_pop(&element->held);
            element->unsent_bytes = wire_bytes(element->sending);
            element->held_bytes -= element->unsent_bytes;
        }
        uint32_t sent = bytes < element->unsent_bytes ? bytes : element->unsent_bytes;
        bytes -= sent;
        element->unsent_bytes -= sent;
        if (!element->unsent_bytes) deliver(element);
    }
}

void element_advance(struct element *element, uint32_t now_ms) {
    while (element_next_ms(element) <= now_ms) {
        if (element->schedule) {
            use_chances(element);
            if (!is_idle(element)) find_next_chance(element);
        } else {
            element->held.head->stamp_ms += element->delay_ms;
            fifo_push(&element->due, fifo_pop(&element->held));
        }
    }
}

static bool make_room(struct element *element, const struct packet *packet, uint32_t now_ms) {
    element_advance(element, now_ms);
    element->tally->arrived++;
    if (element->held_bytes + wire_bytes(packet) > element->limit_bytes) {
        element->tally->dropped++;
        return false;
    }
    if (is_idle(element)) {
        // The chances up to now, this millisecond's among them, went unused.
        uint32_t period_ms = element->schedule->period_ms;
        element->chance_ms = now_ms;
        element->chance_index = (now_ms % period_ms + period_ms - 1) % period_ms;
        find_next_chance(element);
    }
    element->held_bytes += wire_bytes(packet);
    return true;
}

bool element_accept(struct element *element, struct packet *packet, uint32_t now_ms) {
    if (element->loss_ppm && random_between(&element->draws, 1, 1000000) <= element->loss_ppm) return false;
    if (element->schedule && !make_room(element, packet, now_ms)) return false;
    packet->stamp_ms = now_ms;
    fifo_push(&element->held, packet);
    return true;
}

uint32_t element_next_ms(const struct element *element) {
    if (is_idle(element)) return NEVER_MS;
    return element->schedule ? element->chance_ms : element->held.head->stamp_ms + element->delay_ms;
}
