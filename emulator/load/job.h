#pragma once
#include "link/path.h"
#include <stdbool.h>
#include <stdint.h>

enum { MAX_RUN_S = 600, MAX_JOB_BYTES = 16384 };

// The idle timeout, and time for the handshake and the request on a slow link.
enum { GRACE_S = 45 };

enum workload { WORKLOAD_BULK, WORKLOAD_REQUESTS, WORKLOAD_CONSTANT };

// A server and its client. Flow N runs the process's Nth controller.
struct flow {
    enum workload workload;
    uint32_t start_ms;
    // 0 for the path's own.
    uint32_t rtt_ms;
    // Requests: the size of a response, 1 if each has a connection of its own, and their period if they have one.
    uint32_t response_bytes, fresh_connections, every_ms;
    // What the client lets each stream have in flight at first: a power of two, or 0 for MsQuic's default.
    uint32_t receive_window_bytes;
    // Constant traffic: its rate on the link.
    uint32_t rate_kbps;
};

// One run of a scenario. As text it is KEY=VALUE words in any order, with one space between them. A link's keys begin
// with "down." or "up.", and a flow's with "flow0.", "flow1." and so on. The tables in job.c have them all.
struct job {
    uint32_t seconds, seed, cpu_limit_s;
    // If 1, the virtual emulator also reports the run step by step. A step of 0 is the default.
    uint32_t recorded, step_ms;
    // If 1, the later flows are rivals to the first: they start exactly on time, and last for as long as it does.
    uint32_t rivals;
    struct path path;
    uint32_t flow_count;
    struct flow flows[MAX_FLOWS];
};

// Null for a sound job. Otherwise the text from the word that is unknown, repeated or out of range, or a missing key.
const char *job_parse(struct job *job, const char *text);

// Parses a job, or ends the process with what is wrong.
void job_require(struct job *job, const char *text);

// How long a flow lasts: a download from its first byte, and any other from its start.
uint32_t job_duration_ms(const struct job *job, const struct flow *flow);

// When to give up on a run whose link or controller has stopped, counted from its start.
uint32_t job_deadline_ms(const struct job *job);
