#include "load/job.h"
#include "load/fail.h"
#include <stddef.h>

struct key {
    const char *name;
    // Stores the value at `field`, and returns where the value ends, or null if it is none.
    const char *(*read)(const struct key *key, const char *text, void *field);
    size_t offset;
    uint32_t min, max;
    // A key that is left out is 0.
    bool optional;
};

// The keys that share a prefix, and the struct that they fill.
struct group {
    char prefix[24];
    const struct key *keys;
    void *fields;
    // A bit for each key that has been read.
    uint64_t given;
};

static const char *after(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) ? NULL : text + strlen(start);
}

static const char *read_number(const struct key *key, const char *text, void *field) {
    size_t digits = strspn(text, "0123456789");
    if (digits < 1 || digits > 10) return NULL;
    uint64_t value = 0;
    while (digits--)
        value = value * 10 + (*text++ - '0');
    *(uint32_t *)field = value;
    return value >= key->min && value <= key->max ? text : NULL;
}

static const char *read_hash(const struct key *key, const char *text, void *field) {
    size_t length = strspn(text, "0123456789abcdef");
    if (length < key->min || length > key->max) return NULL;
    memcpy(field, text, length);
    return text + length;
}

static const char *read_workload(const struct key *key, const char *text, void *field) {
    static const char *const names[] = {
        [WORKLOAD_BULK] = "bulk", [WORKLOAD_REQUESTS] = "requests", [WORKLOAD_CONSTANT] = "constant"};
    for (uint32_t workload = key->min; workload <= key->max; workload++) {
        *(enum workload *)field = workload;
        if (after(text, names[workload])) return after(text, names[workload]);
    }
    return NULL;
}

enum { REQUIRED, OPTIONAL };

static const struct key run_keys[] = {
    {"seconds=", read_number, offsetof(struct job, seconds), 1, MAX_RUN_S, REQUIRED},
    {"rttMs=", read_number, offsetof(struct job, path.rtt_ms), 2, 10000, REQUIRED},
    {"rttTrace=", read_hash, offsetof(struct job, path.rtt_trace), 1, MAX_TRACE_NAME_BYTES, OPTIONAL},
    {"seed=", read_number, offsetof(struct job, seed), 0, UINT32_MAX, REQUIRED},
    {"cpuLimitS=", read_number, offsetof(struct job, cpu_limit_s), 1, 3600, REQUIRED},
    {"rivals=", read_number, offsetof(struct job, rivals), 0, 1, OPTIONAL},
    {"recorded=", read_number, offsetof(struct job, recorded), 0, 1, OPTIONAL},
    {"stepMs=", read_number, offsetof(struct job, step_ms), 1, 1000, OPTIONAL},
    {0},
};

static const struct key link_keys[] = {
    {"trace=", read_hash, offsetof(struct link, trace), 1, MAX_TRACE_NAME_BYTES, REQUIRED},
    {"queueBytes=", read_number, offsetof(struct link, queue_bytes), 1, 1u << 30, REQUIRED},
    {"lossPpm=", read_number, offsetof(struct link, loss_ppm), 0, 1000000, OPTIONAL},
    {"aqm=", read_number, offsetof(struct link, aqm), 0, AQM_FQ_CODEL, OPTIONAL},
    {"ecn=", read_number, offsetof(struct link, ecn), 0, 1, OPTIONAL},
    {"burstStartPpb=", read_number, offsetof(struct link, burst_start_ppb), 0, 1000000000, OPTIONAL},
    {"burstEndPpb=", read_number, offsetof(struct link, burst_end_ppb), 0, 1000000000, OPTIONAL},
    {"policerKbps=", read_number, offsetof(struct link, policer_kbps), 0, 10000000, OPTIONAL},
    {"policerBurstBytes=", read_number, offsetof(struct link, policer_burst_bytes), 0, 1u << 30, OPTIONAL},
    {"jitterMs=", read_number, offsetof(struct link, jitter_ms), 0, 10000, OPTIONAL},
    {"reorderPpm=", read_number, offsetof(struct link, reorder_ppm), 0, 1000000, OPTIONAL},
    {"reorderDelayMs=", read_number, offsetof(struct link, reorder_delay_ms), 0, 10000, OPTIONAL},
    {"lumpMs=", read_number, offsetof(struct link, lump_ms), 0, 10000, OPTIONAL},
    {0},
};

static const struct key flow_keys[] = {
    {"workload=", read_workload, offsetof(struct flow, workload), WORKLOAD_BULK, WORKLOAD_CONSTANT, REQUIRED},
    {"startMs=", read_number, offsetof(struct flow, start_ms), 0, MAX_RUN_S * 1000, OPTIONAL},
    {"rttMs=", read_number, offsetof(struct flow, rtt_ms), 2, 10000, OPTIONAL},
    {"responseBytes=", read_number, offsetof(struct flow, response_bytes), 1, 1u << 30, OPTIONAL},
    {"freshConnections=", read_number, offsetof(struct flow, fresh_connections), 0, 1, OPTIONAL},
    {"everyMs=", read_number, offsetof(struct flow, every_ms), 1, MAX_RUN_S * 1000, OPTIONAL},
    {"receiveWindowBytes=", read_number, offsetof(struct flow, receive_window_bytes), 1u << 12, 1u << 24, OPTIONAL},
    {"rateKbps=", read_number, offsetof(struct flow, rate_kbps), 1, 10000000, OPTIONAL},
    {0},
};

// The key that a flow lacks, or that does not suit the others.
static const char *unsuitable_key(const struct job *job, const struct flow *flow) {
    if (!job->rivals && flow->start_ms >= job->seconds * 1000) return "startMs=";
    if ((flow->workload == WORKLOAD_REQUESTS) != (flow->response_bytes > 0)) return "responseBytes=";
    if (flow->receive_window_bytes & (flow->receive_window_bytes - 1)) return "receiveWindowBytes=";
    return (flow->workload == WORKLOAD_CONSTANT) != (flow->rate_kbps > 0) ? "rateKbps=" : NULL;
}

enum { FIRST_FLOW_GROUP = 3, GROUPS = FIRST_FLOW_GROUP + MAX_FLOWS };

// Returns where the word ends, or null.
static const char *read_word(struct group *groups, const char *word) {
    for (struct group *group = groups; group < groups + GROUPS; group++) {
        const char *name = after(word, group->prefix);
        for (int index = 0; name && group->keys[index].name; index++) {
            const struct key *key = &group->keys[index];
            const char *value = after(name, key->name);
            if (!value) continue;
            if (group->given >> index & 1) return NULL;
            group->given |= 1ull << index;
            return key->read(key, value, (char *)group->fields + key->offset);
        }
    }
    return NULL;
}

static const char *missing_key(const struct group *group) {
    static char name[64];
    for (int index = 0; group->keys[index].name; index++) {
        if (group->keys[index].optional || group->given >> index & 1) continue;
        snprintf(name, sizeof name, "%s%s", group->prefix, group->keys[index].name);
        return name;
    }
    return NULL;
}

const char *job_parse(struct job *job, const char *text) {
    memset(job, 0, sizeof *job);
    struct group groups[GROUPS] = {
        {"", run_keys, job, 0}, {"down.", link_keys, &job->path.down, 0}, {"up.", link_keys, &job->path.up, 0}};
    struct group *flows = groups + FIRST_FLOW_GROUP;
    for (int flow = 0; flow < MAX_FLOWS; flow++) {
        flows[flow] = (struct group){.keys = flow_keys, .fields = &job->flows[flow]};
        snprintf(flows[flow].prefix, sizeof flows[flow].prefix, "flow%d.", flow);
    }
    for (const char *word = text, *end;; word = end + 1) {
        end = read_word(groups, word);
        if (end && (!*end || !strcmp(end, "\n"))) break;
        if (!end || *end != ' ') return word;
    }
    job->flow_count = MAX_FLOWS;
    while (job->flow_count > 1 && !flows[job->flow_count - 1].given)
        job->flow_count--;
    for (struct group *group = groups; group < flows + job->flow_count; group++)
        if (missing_key(group)) return missing_key(group);
    for (uint32_t flow = 0; flow < job->flow_count; flow++) {
        if (unsuitable_key(job, &job->flows[flow])) return unsuitable_key(job, &job->flows[flow]);
        job->path.flow_rtt_ms[flow] = job->flows[flow].rtt_ms;
    }
    return NULL;
}

void job_require(struct job *job, const char *text) {
    const char *fault = job_parse(job, text);
    if (!fault) return;
    fprintf(stderr, "cannot understand a job at \"%.*s\"\n", (int)strcspn(fault, " \n"), fault);
    _exit(EXIT_MACHINE);
}

uint32_t job_duration_ms(const struct job *job, const struct flow *flow) {
    return job->seconds * 1000 - (job->rivals ? 0 : flow->start_ms);
}

uint32_t job_deadline_ms(const struct job *job) {
    uint32_t latest_ms = 0;
    for (const struct flow *flow = job->flows; flow < job->flows + job->flow_count; flow++) {
        uint32_t end_ms =
            flow->start_ms + job_duration_ms(job, flow) + (flow->workload == WORKLOAD_BULK ? GRACE_S * 1000 : 0);
        if (end_ms > latest_ms) latest_ms = end_ms;
    }
    return latest_ms;
}
