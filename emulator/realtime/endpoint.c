// Usage: endpoint JOB CONTROLLER ADDRESS server IDENTITY FLOW
//        endpoint JOB CONTROLLER ADDRESS client PORT FLOW
// One end of one flow, on MsQuic's own sockets, threads, clock and encryption. A server first prints its port.
// Each prints a line of JSON at its end: a client when its load is done, a server when standard input closes.
#include "controller/controller.h"
#include "load/client.h"
#include "load/fail.h"
#include "load/server.h"
#include "realtime/watch.h"
#include "sandbox/sandbox.h"

static struct job job;
static struct punctuality punctuality;

static void enter_sandbox(void) {
    sandbox_realtime(job.cpu_limit_s);
}

static void serve(const QUIC_ADDR *address, const char *identity, int flow) {
    static struct server server;
    server.workload = job.flows[flow].workload;
    server_listen(&server, identity, address);
    quic_offer_ecn(&job.path);
    printf("{\"ports\":[%u]}\n", server.port);
    fflush(stdout);
    while (watch_a_moment(&punctuality))
        continue;
    printf("{");
}

static void fetch(const QUIC_ADDR *address, int flow) {
    static struct client client;
    client_open(&client);
    quic_offer_ecn(&job.path);
    uint64_t launch_us = monotonic_us();
    usleep(job.flows[flow].start_ms * 1000);
    client_start(&client, &job, flow, address);
    while (!client.finished && monotonic_us() < launch_us + MS_TO_US((uint64_t)job_deadline_ms(&job)))
        if (!watch_a_moment(&punctuality)) _exit(EXIT_MACHINE);
    client_finish(&client);
    printf("{\"index\":%d,\"flow\":", flow);
    print_flow_result(&client.result, &job);
    printf(",");
}

int main(int count, char **args) {
    sandbox_follow_parent();
    bool server = count == 7 && !strcmp(args[4], "server"), client = count == 7 && !strcmp(args[4], "client");
    QUIC_ADDR address = {0};
    require((server || client) && QuicAddrFromString(args[3], client ? atoi(args[5]) : 0, &address),
            "understand the arguments");
    job_require(&job, args[1]);
    uint32_t flow = atoi(args[6]);
    require(flow < job.flow_count, "find the flow in the job");
    // A buffer of our own spares the C library a look at the file, which the sandbox would forbid.
    static char output[BUFSIZ];
    setvbuf(stdout, output, _IOFBF, sizeof output);
    controller_load(0, args[2]);
    controller_before_first_run = enter_sandbox;
    if (server)
        serve(&address, args[5], flow);
    else
        fetch(&address, flow);
    printf("\"timing\":");
    print_timing(&punctuality, 1);
    printf("}\n");
    fflush(stdout);
    // MsQuic's threads are still running, so there is no orderly exit.
    _exit(0);
}
