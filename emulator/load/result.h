#pragma once
#include "load/job.h"

enum { SLICE_MS = 500, MAX_SLICES = (MAX_RUN_S + 1) * 1000 / SLICE_MS };

// What one client saw.
struct flow_result {
    uint64_t received_bytes, elapsed_us;
    // When the download's first byte came, and the bytes in each slice of time from then on.
    uint64_t first_byte_us;
    uint32_t slice_bytes[MAX_SLICES];
    uint32_t requests, median_latency_us;
};

// Prints a JSON object. The slices matter only where flows share the link.
void print_flow_result(const struct flow_result *result, const struct job *job);
