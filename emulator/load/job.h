#pragma once
#include "link/stage.h"
#include <stdbool.h>
#include <stdint.h>

enum { MAX_FLOWS = 2, MAX_RUN_S = 60, MAX_JOB_BYTES = 256 };

// The idle timeout, and time for the handshake and the request on a slow link.
enum { GRACE_S = 45 };

enum load_kind { LOAD_DOWNLOAD, LOAD_REQUESTS };

// One run. As text:
// "[recorded ]download|requests SECONDS FLOWS RIVAL_START_MS RTT_MS QUEUE_BYTES LOSS_PPM SEED CPU_LIMIT_S SCHEDULE".
struct job {
    enum load_kind kind;
    uint32_t seconds;
    // A second flow runs the rival controller through the same bottleneck, from `rival_start_ms`.
    uint32_t flows, rival_start_ms;
    struct path path;
    uint32_t seed, cpu_limit_s;
    // The virtual emulator then also reports the run step by step.
    bool recorded;
    // A file in the working folder, named by its hash.
    char schedule[65];
};

bool job_parse(struct job *job, const char *text);

// When to give up on a run whose link or controller has stopped, counted from its start.
uint32_t job_deadline_ms(const struct job *job);
