#pragma once
#include "link/element.h"

// A bottleneck's tally, small enough to report.
struct link_summary {
    uint64_t lost, arrived, dropped, marked, delivered_bytes, capacity_bytes;
    uint32_t queue_delay_p95_ms, largest_burst_packets;
};

// Capacity counts from the schedule's start to `end_ms`.
struct link_summary summarize_link(const struct tally *tally, const struct schedule *schedule, uint32_t end_ms);

// Prints a JSON object.
void print_link_summary(const struct link_summary *summary);
