#include "realtime/watch.h"
#include <inttypes.h>
#include <linux/sock_diag.h>
#include <poll.h>
#include <stdio.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { MOMENT_US = 10000, LATE_US = 5000, MAX_FILES = 4096 };

uint64_t monotonic_us(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000ull + now.tv_nsec / 1000;
}

void note_lateness(struct punctuality *punctuality, int64_t late_us) {
    punctuality->events++;
    punctuality->late_events += late_us > LATE_US;
    if (late_us > (int64_t)punctuality->worst_late_us) punctuality->worst_late_us = late_us;
}

bool watch_a_moment(struct punctuality *punctuality, uint64_t until_us) {
    static uint64_t woke_us;
    if (!woke_us) woke_us = monotonic_us();
    uint64_t sleep_us = until_us > woke_us ? until_us - woke_us : 0;
    if (sleep_us > MOMENT_US) sleep_us = MOMENT_US;
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    bool open = ppoll(&input, 1, &(struct timespec){.tv_nsec = sleep_us * 1000}, NULL) <= 0;
    uint64_t due_us = woke_us + sleep_us;
    woke_us = monotonic_us();
    note_lateness(punctuality, woke_us - due_us);
    return open;
}

static uint64_t socket_drops(void) {
    uint64_t drops = 0;
    for (int file = STDERR_FILENO + 1; file < MAX_FILES; file++) {
        uint32_t counters[SK_MEMINFO_VARS] = {0};
        socklen_t size = sizeof counters;
        if (!getsockopt(file, SOL_SOCKET, SO_MEMINFO, counters, &size)) drops += counters[SK_MEMINFO_DROPS];
    }
    return drops;
}

void print_timing(const struct punctuality *threads, int count) {
    struct punctuality all = {0};
    for (int index = 0; index < count; index++) {
        all.events += threads[index].events;
        all.late_events += threads[index].late_events;
        if (threads[index].worst_late_us > all.worst_late_us) all.worst_late_us = threads[index].worst_late_us;
    }
    printf("{\"events\":%" PRIu64 ",\"lateEvents\":%" PRIu64 ",\"worstLateUs\":%" PRIu64 ",\"socketDrops\":%" PRIu64
           "}",
           all.events, all.late_events, all.worst_late_us, socket_drops());
}
