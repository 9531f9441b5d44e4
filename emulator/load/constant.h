// Traffic that does not back off: full datagrams of plain UDP at even intervals.
#pragma once
#include "load/job.h"

// When a packet is due, counted from the flow's start. As in a link's rate, each packet counts for 1,500 bytes.
static inline uint64_t constant_due_us(const struct flow *flow, uint64_t packet) {
    return packet * 1500 * 8 * 1000 / flow->rate_kbps;
}
