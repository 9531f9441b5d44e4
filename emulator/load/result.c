#include "load/result.h"
#include <inttypes.h>
#include <stdio.h>

void print_flow_result(const struct flow_result *result, const struct job *job) {
    printf("{\"receivedBytes\":%" PRIu64 ",\"elapsedUs\":%" PRIu64 ",\"requests\":%" PRIu32
           ",\"medianLatencyUs\":%" PRIu32 ",\"firstByteUs\":%" PRIu64 ",\"sliceMs\":%d,\"sliceBytes\":[",
           result->received_bytes, result->elapsed_us, result->requests, result->median_latency_us,
           result->first_byte_us, SLICE_MS);
    for (uint32_t slice = 0; job->flow_count > 1 && slice < job->seconds * 1000 / SLICE_MS; slice++)
        printf("%s%" PRIu32, slice ? "," : "", result->slice_bytes[slice]);
    printf("]}");
}
