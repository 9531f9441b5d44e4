#pragma once
#include "link/summary.h"
#include "load/result.h"
#include "virtual/recording.h"

struct run_result {
    struct flow_result flows[MAX_FLOWS];
    uint64_t resent_bytes[MAX_FLOWS], server_disconnected_us[MAX_FLOWS];
    struct link_summary downlink;
    uint64_t packets;
};

// Opens MsQuic and its listeners, and loads a controller for each flow, but runs none of their code.
void world_prepare(const char *identity, int flows, char **controllers);

// Runs a job whose path is open, once: each run needs a fork of the prepared process. `recording` may be null.
void world_run(const struct job *job, struct run_result *result, struct recording *recording);
