#include "link/summary.h"
#include <inttypes.h>
#include <stdio.h>

struct link_summary summarize_link(const struct tally *tally, const struct schedule *schedule, uint32_t end_ms) {
    uint32_t p95_ms = 0;
    for (uint64_t seen = tally->waits[0]; seen * 100 < tally->delivered * 95 && p95_ms < MAX_QUEUE_DELAY_MS;)
        seen += tally->waits[++p95_ms];
    uint64_t capacity_bytes = schedule_chances(schedule, 0, end_ms) * CHANCE_BYTES;
    return (struct link_summary){tally->arrived, tally->dropped, tally->delivered_bytes, capacity_bytes, p95_ms};
}

void print_link_summary(const struct link_summary *summary) {
    printf("{\"arrived\":%" PRIu64 ",\"dropped\":%" PRIu64 ",\"deliveredBytes\":%" PRIu64 ",\"capacityBytes\":%" PRIu64
           ",\"queueDelayP95Ms\":%" PRIu32 "}",
           summary->arrived, summary->dropped, summary->delivered_bytes, summary->capacity_bytes,
           summary->queue_delay_p95_ms);
}
