#pragma once
#include <stdbool.h>
#include <stdint.h>

// The chances to deliver in each millisecond, from millisecond 1, repeated at the end. At least one is not zero.
struct schedule {
    const uint16_t *chances;
    uint32_t period_ms;
};

// Maps a file of 16-bit counts. False if it is missing or is no schedule.
bool schedule_open(struct schedule *schedule, const char *path);
void schedule_close(struct schedule *schedule);

// The chances after one millisecond, up to and including another.
uint64_t schedule_chances(const struct schedule *schedule, uint32_t after_ms, uint32_t until_ms);
