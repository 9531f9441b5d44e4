// Whose turn is next, as a tournament tree: a change costs one comparison for each doubling of the actors.
#pragma once
#include <stdint.h>

enum { ACTOR_BITS = 6, MAX_ACTORS = 1 << ACTOR_BITS };

// Far off, but safe to add to.
#define NEVER_NS (1ull << (63 - ACTOR_BITS))

// A turn is a time with an actor's number in its low bits, so that the lower number wins a tie. Node N is the earlier
// of nodes 2N and 2N + 1, and the actors' own follow from `actors` on. Node 0 stays 0, which ends a climb.
extern struct agenda {
    uint32_t actors;
    uint64_t turns[2 * MAX_ACTORS];
} agenda;

static inline void agenda_set(uint32_t actor, uint64_t at_ns) {
    uint64_t turn = at_ns << ACTOR_BITS | actor;
    for (uint64_t node = agenda.actors + actor; node > 1; node /= 2) {
        agenda.turns[node] = turn;
        turn = agenda.turns[node ^ 1] < turn ? agenda.turns[node ^ 1] : turn;
    }
    agenda.turns[1] = turn;
}

// Quicker, for a turn that is no later than the actor's was.
static inline void agenda_advance(uint32_t actor, uint64_t at_ns) {
    uint64_t turn = at_ns << ACTOR_BITS | actor;
    for (uint64_t node = agenda.actors + actor; turn < agenda.turns[node]; node /= 2)
        agenda.turns[node] = turn;
}

static inline uint32_t agenda_first_actor(void) {
    return agenda.turns[1] % MAX_ACTORS;
}

static inline uint64_t agenda_first_ns(void) {
    return agenda.turns[1] >> ACTOR_BITS;
}
