// Usage: fuzz SEED ROUNDS SECONDS. Feeds the emulator's two readers for at least that many rounds and that long, with
// schedules in the working folder. Prints how many inputs each accepted and refused.
#include "link/schedule.h"
#include "load/job.h"
#include "mutate.h"
#include <inttypes.h>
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

static void check_link(const struct link *link, const char *text) {
    CHECK(within(link->queue_bytes, 1, 1 << 30) && link->loss_ppm <= 1000000, text);
    CHECK(link->aqm <= AQM_FQ_CODEL && link->ecn <= 1 && link->lump_ms <= 10000, text);
    size_t length = strnlen(link->trace, sizeof link->trace);
    CHECK(within(length, 1, 64) && strspn(link->trace, "0123456789abcdef") == length, text);
}

static void check_flow(const struct job *job, const struct flow *flow, const char *text) {
    CHECK(flow->start_ms <= 600000 && within(job_duration_ms(job, flow), 1, 600000), text);
    CHECK(flow->workload <= WORKLOAD_CONSTANT && flow->fresh_connections <= 1, text);
    CHECK(flow->workload != WORKLOAD_REQUESTS || flow->response_bytes > 0, text);
    CHECK(flow->workload != WORKLOAD_CONSTANT || flow->rate_kbps > 0, text);
}

static void check_ranges(const struct job *job, const char *text) {
    CHECK(within(job->seconds, 1, 600) && within(job->flow_count, 1, 16) && job->rivals <= 1 && job->recorded <= 1,
          text);
    CHECK(within(job->path.rtt_ms, 2, 10000), text);
    CHECK(within(job->cpu_limit_s, 1, 3600) && job_deadline_ms(job) >= job->seconds * 1000, text);
    check_link(&job->path.down, text);
    check_link(&job->path.up, text);
    for (uint32_t flow = 0; flow < job->flow_count; flow++)
        check_flow(job, &job->flows[flow], text);
}

// Every key, with a space on both sides of each word.
static void print_job(char *text, const struct job *job) {
    text += sprintf(text, " seconds=%u rttMs=%u seed=%u cpuLimitS=%u recorded=%u ", job->seconds, job->path.rtt_ms,
                    job->seed, job->cpu_limit_s, job->recorded);
    for (int up = 0; up < 2; up++) {
        const struct link *link = up ? &job->path.up : &job->path.down;
        const char *name = up ? "up" : "down";
        text += sprintf(text, "%s.trace=%s %s.queueBytes=%u %s.lossPpm=%u ", name, link->trace, name, link->queue_bytes,
                        name, link->loss_ppm);
        text += sprintf(text, "%s.aqm=%u %s.ecn=%u %s.policerKbps=%u %s.lumpMs=%u ", name, link->aqm, name, link->ecn,
                        name, link->policer_kbps, name, link->lump_ms);
    }
    text += sprintf(text, "rivals=%u ", job->rivals);
    for (uint32_t index = 0; index < job->flow_count; index++) {
        static const char *const workloads[] = {"bulk", "requests", "constant"}, *const names[] = {"startMs",
                                                                                                   "rttMs",
                                                                                                   "responseBytes",
                                                                                                   "freshConnections",
                                                                                                   "everyMs",
                                                                                                   "rateKbps"};
        const struct flow *flow = &job->flows[index];
        uint32_t values[] = {flow->start_ms,          flow->rtt_ms,   flow->response_bytes,
                             flow->fresh_connections, flow->every_ms, flow->rate_kbps};
        text += sprintf(text, "flow%u.workload=%s ", index, workloads[flow->workload]);
        for (size_t key = 0; key < sizeof names / sizeof *names; key++)
            text += sprintf(text, "flow%u.%s=%u ", index, names[key], values[key]);
    }
}

// Each word of the input is struck from the printed job, once. Only optional keys at 0 may then be left.
static void check_round_trip(const struct job *job, const char *text) {
    char printed[MAX_TEXT_BYTES], words[MAX_TEXT_BYTES], spaced[MAX_TEXT_BYTES + 2];
    print_job(printed, job);
    for (char *word = strtok(strcpy(words, text), " \n"); word; word = strtok(NULL, " \n")) {
        sprintf(spaced, " %s ", word);
        char *value = strchr(spaced, '=');
        CHECK(value, text);
        while (!strstr(word, "trace=") && value[1] == '0' && value[2] != ' ')
            splice(value, 1, 1, "");
        char *found = strstr(printed, spaced);
        CHECK(found, text);
        splice(found, 0, strlen(spaced), " ");
    }
    for (char *word = strtok(printed, " "); word; word = strtok(NULL, " "))
        CHECK(!strcmp(strchr(word, '='), "=0") && !strstr(word, "seed=") && !strstr(word, "trace="), text);
}

static bool fuzz_job(void) {
    static const char *const valid[] = {
        "seconds=10 rttMs=100 seed=7 cpuLimitS=5 recorded=1 down.trace=c0ffee down.queueBytes=150000 "
        "down.lossPpm=10000 up.trace=c0ffee up.queueBytes=150000 up.lossPpm=0 flow0.workload=bulk "
        "flow0.startMs=0 down.aqm=2 down.ecn=1 up.policerKbps=4000 up.lumpMs=20\n",
        "flow0.workload=requests flow0.responseBytes=1 flow0.freshConnections=1 flow0.everyMs=2000 "
        "flow1.workload=constant flow1.rateKbps=500 flow1.rttMs=30 up.queueBytes=1 up.trace=0 down.queueBytes=1 "
        "down.trace=1 cpuLimitS=1 seed=0 rttMs=2 "
        "seconds=1",
        "seconds=600 rivals=1 rttMs=10000 seed=4294967295 cpuLimitS=3600 down.queueBytes=1073741824 "
        "down.lossPpm=1000000 "
        "down.trace=0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef up.trace=f up.queueBytes=9 "
        "flow1.startMs=600000 flow1.workload=bulk flow0.workload=bulk\n",
    };
    char text[MAX_TEXT_BYTES];
    strcpy(text, ANY_OF(valid));
    uint32_t mutations = below(below(8) ? 4 : 40);
    for (uint32_t done = 0; done < mutations; done++)
        mutate(text);
    // A block of the exact size, so that a read past its end is a finding.
    char *exact = strdup(text);
    struct job job;
    bool accepted = !job_parse(&job, exact);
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
