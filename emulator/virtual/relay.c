#include "virtual/relay.h"

static uint32_t now_ms(const struct relay *relay) {
    return relay->actor.clock_ns / NS_PER_MS;
}

// One turn of mahimahi's loop: read at most one packet, write all that are due, and sleep for whole milliseconds.
void relay_run(struct relay *relay) {
    struct actor *actor = &relay->actor;
    struct element *element = &relay->element;
    if (actor_has_mail(actor)) {
        struct packet *packet = fifo_pop(&actor->inbox);
        actor->clock_ns += machine.relay_read_ns;
        element_accept(element, packet, now_ms(relay));
    }
    element_advance(element, now_ms(relay));
    for (struct packet *packet; (packet = fifo_pop(&element->dropped));)
        datagram_release((struct datagram *)packet);
    for (struct packet *packet; (packet = fifo_pop(&element->due));) {
        actor->clock_ns += machine.relay_write_ns;
        if (!element->follows_sender) datagram_prefetch((struct datagram *)packet);
        actor_post(relay->outputs[packet->flow], (struct datagram *)packet, actor->clock_ns);
    }
    uint32_t next_ms = element->next_ms, now = now_ms(relay);
    actor_sleep(actor, next_ms == NEVER_MS ? UINT32_MAX : next_ms > now ? next_ms - now : 0);
}
