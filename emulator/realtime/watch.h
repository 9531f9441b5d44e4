#pragma once
#include <stdbool.h>
#include <stdint.h>

// How well the host kept time for one thread.
struct punctuality {
    uint64_t events, late_events, worst_late_us;
};

uint64_t monotonic_us(void);
void note_lateness(struct punctuality *punctuality, int64_t late_us);

// Sleeps for a moment, but not past `until_us`, and notes how late it woke. False once standard input has closed, which
// is the order to stop.
bool watch_a_moment(struct punctuality *punctuality, uint64_t until_us);

// Prints a JSON object: these threads' lateness, and the packets that this process's sockets have dropped.
void print_timing(const struct punctuality *threads, int count);
