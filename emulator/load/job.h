#pragma once
#include "link/path.h"
#include <stdbool.h>
#include <stdint.h>

enum { MAX_FLOWS = 2, MAX_RUN_S = 60, MAX_JOB_BYTES = 4096 };

// The idle timeout, and time for the handshake and the request on a slow link.
enum { GRACE_S = 45 };

enum workload { WORKLOAD_BULK, WORKLOAD_REQUESTS };

// One connection. Flow N runs the process's Nth controller.
struct flow {
    enum workload workload;
    uint32_t start_ms;
};

// One run of a scenario. As text it is KEY=VALUE words in any order, with one space between them. A link's keys begin
// with "down." or "up.", and a flow's with "flow0.", "flow1." and so on. The tables in job.c have them all.
struct job {
    uint32_t seconds, seed, cpu_limit_s;
    // If 1, the virtual emulator also reports the run step by step.
    uint32_t recorded;
    struct path path;
    uint32_t flow_count;
    struct flow flows[MAX_FLOWS];
};

// Null for a sound job. Otherwise the text from the word that is unknown, repeated or out of range, or a missing key.
const char *job_parse(struct job *job, const char *text);

// Parses a job, or ends the process with what is wrong.
void job_require(struct job *job, const char *text);

// When to give up on a run whose link or controller has stopped, counted from its start.
uint32_t job_deadline_ms(const struct job *job);
