#include "virtual/recording.h"
#include <inttypes.h>
#include <stdio.h>

// Steps are differences between tallies, so the link does no work for them.
static struct tally earlier;

void record_step(struct recording *recording, const struct tally *tally, uint32_t window_bytes) {
    if (recording->count >= MAX_STEPS) return;
    int32_t wait_ms = MAX_QUEUE_DELAY_MS;
    while (wait_ms >= 0 && tally->waits[wait_ms] == earlier.waits[wait_ms])
        wait_ms--;
    recording->steps[recording->count++] = (struct step){
        .delivered_bytes = tally->delivered_bytes - earlier.delivered_bytes,
        .dropped = tally->dropped - earlier.dropped,
        .window_bytes = window_bytes,
        .longest_wait_ms = wait_ms,
    };
    earlier = *tally;
}

void print_recording(const struct recording *recording) {
    printf("{\"stepMs\":%d,\"steps\":[", STEP_MS);
    // The count comes from the controller's process, so it may be anything.
    for (uint32_t index = 0; index < recording->count && index < MAX_STEPS; index++) {
        const struct step *step = &recording->steps[index];
        printf("%s{\"deliveredBytes\":%" PRIu64 ",\"dropped\":%" PRIu32 ",\"windowBytes\":%" PRIu32
               ",\"longestWaitMs\":",
               index ? "," : "", step->delivered_bytes, step->dropped, step->window_bytes);
        if (step->longest_wait_ms < 0)
            printf("null}");
        else
            printf("%" PRId32 "}", step->longest_wait_ms);
    }
    printf("]}");
}
