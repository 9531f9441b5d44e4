// Usage: fuzz SEED ROUNDS SECONDS. Feeds the emulator's two readers for at least that many rounds and that long, with
// schedules in the working folder. Prints how many inputs each accepted and refused.
#include "link/schedule.h"
#include "load/job.h"
#include "mutate.h"
#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { JOBS_PER_ROUND = 200, MAX_SCHEDULE_BYTES = 3 * 4096, HANG_S = 30 };

#define CHECK(condition, input)                                                                                        \
    do {                                                                                                               \
        if (condition) break;                                                                                          \
        fprintf(stderr, "%s is false for [%s]\n", #condition, input);                                                  \
        abort();                                                                                                       \
    } while (0)

static bool within(uint32_t value, uint32_t min, uint32_t max) {
    return value >= min && value <= max;
}

static void check_ranges(const struct job *job, const char *text) {
    CHECK(within(job->seconds, 1, 60) && within(job->flows, 1, 2) && job->rival_start_ms <= 60000, text);
    CHECK(within(job->path.rtt_ms, 2, 10000) && within(job->path.queue_bytes, 1, 1 << 30) &&
              job->path.loss_ppm <= 1000000,
          text);
    CHECK(within(job->cpu_limit_s, 1, 3600) && job_deadline_ms(job) >= job->seconds * 1000, text);
    size_t length = strnlen(job->schedule, sizeof job->schedule);
    CHECK(within(length, 1, 64) && strspn(job->schedule, "0123456789abcdef") == length, text);
}

// Without a final line end, or the leading zeros of any word but the last.
static void normalize(char *text) {
    char *end = strrchr(text, '\n');
    if (end && !end[1]) *end = 0;
    for (char *word = text; strchr(word, ' '); word = strchr(word, ' ') + 1)
        while (word[0] == '0' && word[1] != ' ')
            splice(word, 0, 1, "");
}

static void check_round_trip(const struct job *job, char *text) {
    char printed[MAX_JOB_BYTES];
    snprintf(printed, sizeof printed, "%s%s %u %u %u %u %u %u %u %u %s", job->recorded ? "recorded " : "",
             job->kind == LOAD_DOWNLOAD ? "download" : "requests", job->seconds, job->flows, job->rival_start_ms,
             job->path.rtt_ms, job->path.queue_bytes, job->path.loss_ppm, job->seed, job->cpu_limit_s, job->schedule);
    struct job again;
    CHECK(job_parse(&again, printed) && !memcmp(&again, job, offsetof(struct job, schedule)), text);
    CHECK(!strcmp(again.schedule, job->schedule), text);
    normalize(text);
    CHECK(!strcmp(printed, text), text);
}

static bool fuzz_job(void) {
    static const char *const valid[] = {
        "download 10 1 0 100 150000 0 7 5 c0ffee\n",
        "recorded download 10 1 0 100 150000 0 7 5 c0ffee\n",
        "requests 1 1 0 2 1 10000 0 1 0",
        "download 60 2 60000 10000 1073741824 1000000 4294967295 3600 "
        "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef\n",
    };
    char text[MAX_TEXT_BYTES];
    strcpy(text, ANY_OF(valid));
    uint32_t mutations = below(below(8) ? 4 : 40);
    for (uint32_t done = 0; done < mutations; done++)
        mutate(text);
    // A block of the exact size, so that a read past its end is a finding.
    char *exact = strdup(text);
    struct job job;
    bool accepted = job_parse(&job, exact);
    free(exact);
    CHECK(accepted || mutations > 0, text);
    if (!accepted) return false;
    check_ranges(&job, text);
    check_round_trip(&job, text);
    return true;
}

static bool fuzz_schedule(void) {
    // A read past the end of a mapping shows only where the file ends with a page.
    static const uint32_t edges[] = {0, 1, 2, 4095, 4096, 4098, 8192};
    static uint16_t chances[MAX_SCHEDULE_BYTES / 2];
    uint32_t bytes = below(2) ? ANY_OF(edges) : below(below(2) ? 16 : MAX_SCHEDULE_BYTES);
    uint32_t filled = bytes ? below(below(2) ? 3 : bytes) : 0, period_ms = bytes / 2;
    memset(chances, 0, sizeof chances);
    for (uint32_t done = 0; done < filled; done++)
        ((uint8_t *)chances)[below(4) ? below(bytes) : bytes - 1] = 1 + below(255);
    char label[64];
    snprintf(label, sizeof label, "a schedule of %u bytes", bytes);
    unlink("schedule");
    struct schedule schedule;
    CHECK(!schedule_open(&schedule, "schedule") && !schedule_open(&schedule, "."), "a missing file or a folder");
    FILE *file = fopen("schedule", "w");
    CHECK(file && fwrite(chances, 1, bytes, file) == bytes && !fclose(file), label);

    bool accepted = schedule_open(&schedule, "schedule");
    CHECK(accepted == (bytes % 2 == 0 && filled > 0), label);
    if (!accepted) return false;
    CHECK(schedule.period_ms == period_ms && !memcmp(schedule.chances, chances, bytes), label);
    uint32_t after_ms = below(200000), until_ms = after_ms + below(3 * period_ms);
    uint64_t sum = 0;
    for (uint32_t ms = after_ms + 1; ms <= until_ms; ms++)
        sum += chances[(ms - 1) % period_ms];
    CHECK(schedule_chances(&schedule, after_ms, until_ms) == sum, label);
    schedule_close(&schedule);
    return true;
}

int main(int count, char **arguments) {
    CHECK(count == 4, "the arguments");
    random_state = strtoull(arguments[1], NULL, 10);
    uint64_t rounds = atol(arguments[2]), jobs[2] = {0}, schedules[2] = {0};
    time_t end = time(NULL) + atol(arguments[3]);
    for (uint64_t round = 0; round < rounds || time(NULL) < end; round++) {
        alarm(HANG_S);
        for (int job = 0; job < JOBS_PER_ROUND; job++)
            jobs[fuzz_job()]++;
        schedules[fuzz_schedule()]++;
    }
    const char *format = "{\"refused\":%" PRIu64 ",\"accepted\":%" PRIu64 "}\n";
    printf(format, jobs[false], jobs[true]);
    printf(format, schedules[false], schedules[true]);
}
