#include "link/summary.h"
#include <inttypes.h>
#include <stdio.h>

struct link_summary summarize_link(const struct tally *tally, const struct schedule *schedule, uint32_t end_ms) {
    uint32_t p95_ms = 0;
    for (uint64_t seen = tally->waits[0]; seen * 100 < tally->delivered * 95 && p95_ms < MAX_QUEUE_DELAY_MS;)
        seen += tally->waits[++p95_ms];
    return (struct link_summary){
        .lost = tally->lost_at_random + tally->lost_in_bursts,
        .arrived = tally->arrived,
        .dropped = tally->dropped,
        .marked = tally->marked,
        .delivered_bytes = tally->delivered_bytes,
        .capacity_bytes = schedule_chances(schedule, 0, end_ms) * CHANCE_BYTES,
        .queue_delay_p95_ms = p95_ms,
        .largest_burst_packets = tally->largest_burst,
    };
}

void print_link_summary(const struct link_summary *summary) {
    printf("{\"lost\":%" PRIu64 ",\"arrived\":%" PRIu64 ",\"dropped\":%" PRIu64 ",\"marked\":%" PRIu64, summary->lost,
           summary->arrived, summary->dropped, summary->marked);
    printf(",\"deliveredBytes\":%" PRIu64 ",\"capacityBytes\":%" PRIu64, summary->delivered_bytes,
           summary->capacity_bytes);
    printf(",\"queueDelayP95Ms\":%" PRIu32 ",\"largestBurstPackets\":%" PRIu32 "}", summary->queue_delay_p95_ms,
           summary->largest_burst_packets);
}
