// Usage: virtual IDENTITY CONTROLLER..., one for each flow. Reads a job a line, and answers each with a line of JSON.
// This process never runs a controller's code: each run is a sandboxed fork of it.
#include "load/fail.h"
#include "sandbox/sandbox.h"
#include "virtual/warm.h"
#include "virtual/world.h"
#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>

static void run_sandboxed(const struct job *job, struct run_result *result, struct recording *recording) {
    sandbox_follow_parent();
#ifdef CCFORGE_TRAINING
    // Only stock runs in this build, and the profile is written to files at exit.
    world_run(job, result, recording);
    exit(0);
#else
    sandbox_virtual(job->cpu_limit_s);
    world_run(job, result, recording);
    _exit(0);
#endif
}

static void print_run(const struct job *job, const struct run_result *result, const struct recording *recording,
                      int status, const struct rusage *usage) {
    printf("{\"exitCode\":%d,\"signal\":%d,\"peakMemoryKb\":%ld,\"packets\":%" PRIu64 ",\"link\":",
           WIFEXITED(status) ? WEXITSTATUS(status) : 0, WIFSIGNALED(status) ? WTERMSIG(status) : 0, usage->ru_maxrss,
           result->packets);
    print_link_summary(&result->downlink);
    if (recording) {
        printf(",\"recording\":");
        print_recording(recording, job);
    }
    printf(",\"flows\":[");
    for (uint32_t flow = 0; flow < job->flow_count; flow++) {
        printf("%s{\"resentBytes\":%" PRIu64 ",", flow ? "," : "", result->resent_bytes[flow]);
        printf("\"serverDisconnectedUs\":%" PRIu64 ",", result->server_disconnected_us[flow]);
        print_flow_result(&result->flows[flow], job, flow);
        printf("}");
    }
    printf("]}\n");
    fflush(stdout);
}

static void *share_with_runs(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(memory != MAP_FAILED, "map memory");
    return memory;
}

int main(int count, char **args) {
    int flows = count - 2;
    require(flows >= 1 && flows <= MAX_FLOWS, "run without an identity and a controller for each flow");
    sandbox_follow_parent();
    world_prepare(args[1], flows, args + 2);
    warm_up(args[1]);
    struct run_result *result = share_with_runs(sizeof *result);

    for (char line[MAX_JOB_BYTES]; fgets(line, sizeof line, stdin);) {
        struct job job;
        job_require(&job, line);
        require((int)job.flow_count <= flows, "run more flows than there are controllers");
        require(path_open(&job.path), "read a schedule");
        memset(result, 0, sizeof *result);
        struct recording *recording = job.recorded ? share_with_runs(sizeof *recording) : NULL;
        pid_t child = fork();
        if (!child) run_sandboxed(&job, result, recording);
        int status;
        struct rusage usage;
        require(child > 0 && wait4(child, &status, 0, &usage) == child, "fork a run");
        print_run(&job, result, recording, status, &usage);
        if (recording) munmap(recording, sizeof *recording);
        path_close(&job.path);
    }
    return 0;
}
