#pragma once
#include "virtual/agenda.h"
#include "virtual/datagram.h"
#include "virtual/machine.h"

enum { NS_PER_MS = 1000000 };

// A process with a clock of its own, counted from the trace's start. While it is busy its events wait, and once
// asleep it takes time to wake. The inbox is in the order of arrival.
struct actor {
    uint64_t clock_ns;
    // When it next runs; never before `clock_ns`.
    uint64_t next_ns;
    // Its place in the agenda.
    uint32_t number;
    uint32_t wake_ns;
    uint32_t inbox_limit, overflows;
    struct fifo inbox;
    uint64_t random;
};

static inline void actor_expect(struct actor *actor, uint64_t event_ns) {
    uint64_t run_ns = event_ns <= actor->clock_ns ? actor->clock_ns : event_ns + actor->wake_ns;
    if (run_ns < actor->next_ns) actor->next_ns = run_ns;
}

static inline const struct datagram *actor_peek(const struct actor *actor) {
    return (const struct datagram *)actor->inbox.head;
}

static inline bool actor_has_mail(const struct actor *actor) {
    return actor->inbox.head && actor_peek(actor)->arrival_ns <= actor->clock_ns;
}

static inline void actor_post(struct actor *actor, struct datagram *datagram, uint64_t arrival_ns) {
    if (actor->inbox.length >= actor->inbox_limit) {
        actor->overflows++;
        datagram_release(datagram);
        return;
    }
    datagram->arrival_ns = arrival_ns;
    fifo_push(&actor->inbox, &datagram->packet);
    if (actor->inbox.length > 1) return;
    actor_expect(actor, arrival_ns);
    agenda_advance(actor->number, actor->next_ns);
}

// Like poll(): until a packet comes, or for whole milliseconds and a little more. UINT32_MAX is no timeout.
static inline void actor_sleep(struct actor *actor, uint32_t timeout_ms) {
    if (!timeout_ms || actor_has_mail(actor)) {
        actor->next_ns = actor->clock_ns;
        return;
    }
    actor->next_ns = NEVER_NS;
    actor->wake_ns = machine_wake_ns(&actor->random);
    if (timeout_ms != UINT32_MAX) {
        // Linux lets a timeout run over by a thousandth, if that is more than the slack.
        uint64_t timeout_ns = (uint64_t)timeout_ms * NS_PER_MS;
        actor_expect(actor, actor->clock_ns + timeout_ns + CXPLAT_MAX(machine.timer_slack_ns, timeout_ns / 1000));
    }
    if (actor->inbox.head) actor_expect(actor, actor_peek(actor)->arrival_ns);
}
