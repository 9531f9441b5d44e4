#include "load/result.h"
#include <inttypes.h>
#include <stdio.h>

void print_flow_result(const struct flow_result *result, const struct job *job, int flow) {
    printf("\"receivedBytes\":%" PRIu64 ",\"elapsedUs\":%" PRIu64 ",\"startUs\":%" PRIu64
           ",\"longestStallUs\":%" PRIu64,
           result->received_bytes, result->elapsed_us, result->start_us, result->longest_stall_us);
    printf(",\"clientDisconnectedUs\":%" PRIu64, result->disconnected_us);
    printf(",\"requests\":%" PRIu32 ",\"medianLatencyUs\":%" PRIu32 ",\"p90LatencyUs\":%" PRIu32
           ",\"p99LatencyUs\":%" PRIu32,
           result->requests, result->median_latency_us, result->p90_latency_us, result->p99_latency_us);
    printf(",\"firstByteUs\":%" PRIu64 ",\"sliceMs\":%d,\"sliceBytes\":[", result->first_byte_us, SLICE_MS);
    uint32_t sliced_ms = job->flow_count > 1 ? job_duration_ms(job, &job->flows[flow]) : 0;
    for (uint32_t slice = 0; slice * SLICE_MS < sliced_ms; slice++)
        printf("%s%" PRIu32, slice ? "," : "", result->slice_bytes[slice]);
    printf("]");
}
