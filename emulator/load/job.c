#include "load/job.h"
#include <string.h>

static bool take_word(const char **text, const char *word) {
    if (strncmp(*text, word, strlen(word))) return false;
    *text += strlen(word);
    return true;
}

static bool take_number(const char **text, uint32_t min, uint32_t max, uint32_t *number) {
    size_t digits = strspn(*text, "0123456789");
    if (digits < 1 || digits > 10) return false;
    uint64_t value = 0;
    while (digits--)
        value = value * 10 + (*(*text)++ - '0');
    *number = value;
    return value >= min && value <= max && take_word(text, " ");
}

bool job_parse(struct job *job, const char *text) {
    *job = (struct job){.kind = LOAD_DOWNLOAD};
    job->recorded = take_word(&text, "recorded ");
    if (take_word(&text, "requests "))
        job->kind = LOAD_REQUESTS;
    else if (!take_word(&text, "download "))
        return false;
    bool numbers = take_number(&text, 1, MAX_RUN_S, &job->seconds) && take_number(&text, 1, MAX_FLOWS, &job->flows) &&
                   take_number(&text, 0, MAX_RUN_S * 1000, &job->rival_start_ms) &&
                   take_number(&text, 2, 10000, &job->path.rtt_ms) &&
                   take_number(&text, 1, 1u << 30, &job->path.queue_bytes) &&
                   take_number(&text, 0, 1000000, &job->path.loss_ppm) &&
                   take_number(&text, 0, UINT32_MAX, &job->seed) && take_number(&text, 1, 3600, &job->cpu_limit_s);
    size_t length = strspn(text, "0123456789abcdef");
    if (!numbers || length < 1 || length >= sizeof job->schedule) return false;
    memcpy(job->schedule, text, length);
    return !text[length] || !strcmp(text + length, "\n");
}

uint32_t job_deadline_ms(const struct job *job) {
    return job->kind == LOAD_REQUESTS ? job->seconds * 1000 : job->rival_start_ms + (job->seconds + GRACE_S) * 1000;
}
