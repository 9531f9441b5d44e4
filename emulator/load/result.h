#pragma once
#include "load/job.h"

enum { SLICE_MS = 500, MAX_SLICES = (MAX_RUN_S + 1) * 1000 / SLICE_MS };

// What one client saw.
struct flow_result {
    uint64_t received_bytes, elapsed_us, start_us;
    // The longest that it waited for a byte.
    uint64_t longest_stall_us;
    // When it first found that a connection had ended before its time, or 0.
    uint64_t disconnected_us;
    uint32_t requests, median_latency_us, p90_latency_us, p99_latency_us;
    // When the first byte came, and the bytes in each slice of time from then on.
    uint64_t first_byte_us;
    uint32_t slice_bytes[MAX_SLICES];
};

// Prints the members of a JSON object. The slices matter only where flows share the link.
void print_flow_result(const struct flow_result *result, const struct job *job, int flow);
