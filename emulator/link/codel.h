// CoDel (RFC 8289), with its default target and interval. The RFC allows marks in the place of drops but does not
// spell them out: here a mark counts as a drop does, and the marked packet is then sent.
#pragma once
#include "link/backlog.h"

// All zero is a CoDel that has seen no packet.
struct codel {
    // When the delay will have been above the target for an interval, or 0 while it is below.
    uint32_t persistent_ms;
    bool dropping;
    // Drops come closer than a millisecond, which is the link's own unit.
    int64_t next_drop_us;
    uint32_t count, count_at_entry;
};

// The next packet to send from a backlog that is not empty. CoDel never drops the last one.
struct packet *codel_pop(struct codel *codel, struct backlog *backlog, bool ecn, uint32_t now_ms, struct fifo *dropped);
