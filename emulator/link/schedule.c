#include "link/schedule.h"
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

bool schedule_open(struct schedule *schedule, const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    struct stat status;
    bool sized = fstat(file, &status) == 0 && status.st_size % 2 == 0 && status.st_size < INT32_MAX;
    void *mapped = sized ? mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    close(file);
    if (mapped == MAP_FAILED) return false;
    *schedule = (struct schedule){mapped, status.st_size / 2};
    for (uint32_t index = 0; index < schedule->period_ms; index++)
        if (schedule->chances[index]) return true;
    schedule_close(schedule);
    return false;
}

void schedule_close(struct schedule *schedule) {
    munmap((void *)schedule->chances, schedule->period_ms * sizeof *schedule->chances);
}

uint64_t schedule_chances(const struct schedule *schedule, uint32_t after_ms, uint32_t until_ms) {
    uint64_t sum = 0;
    uint32_t index = after_ms % schedule->period_ms;
    for (uint32_t ms = after_ms; ms < until_ms; ms++) {
        sum += schedule->chances[index];
        if (++index == schedule->period_ms) index = 0;
    }
    return sum;
}
