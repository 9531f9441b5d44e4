// Usage: endpoint JOB CONTROLLER ADDRESS server IDENTITY FLOW
//        endpoint JOB CONTROLLER ADDRESS client PORT FLOW
// One end of one flow, on MsQuic's own sockets, threads, clock and encryption. A server first prints its port.
// Each prints a line of JSON at its end: a client when its load is done, a server when standard input closes.
#include "controller/controller.h"
#include "load/client.h"
#include "load/fail.h"
#include "load/platform.h"
#include "load/server.h"
#include "realtime/constant.h"
#include "realtime/watch.h"
#include "sandbox/sandbox.h"
#include <inttypes.h>

static struct job job;
static struct punctuality punctuality;
static _Atomic uint64_t alarm_us = UINT64_MAX;

static void enter_sandbox(void) {
    sandbox_realtime(job.cpu_limit_s);
}

uint64_t platform_time_us(void) {
    return CxPlatTimeUs64();
}

void platform_set_alarm(uint64_t at_us) {
    alarm_us = at_us;
}

static void serve(const QUIC_ADDR *address, const char *identity, int flow) {
    static struct server server;
    server.flow = &job.flows[flow];
    if (server.flow->workload == WORKLOAD_CONSTANT) {
        server.port = constant_serve(&job, flow, address);
    } else {
        server_listen(&server, identity, address);
        quic_offer_ecn(&job.path);
    }
    printf("{\"ports\":[%u]}\n", server.port);
    fflush(stdout);
    while (watch_a_moment(&punctuality, UINT64_MAX))
        continue;
    printf("{\"resentBytes\":%" PRIu64 ",", server_resent_bytes(&server));
    printf("\"serverDisconnectedUs\":%" PRIu64 ",", (uint64_t)server.disconnected_us);
}

static void watch_until(uint64_t until_us) {
    if (!watch_a_moment(&punctuality, until_us)) _exit(EXIT_MACHINE);
}

static void fetch(const QUIC_ADDR *address, int flow) {
    static struct client client;
    client_open(&client);
    quic_offer_ecn(&job.path);
    uint64_t launch_us = monotonic_us(), start_us = launch_us + MS_TO_US((uint64_t)job.flows[flow].start_ms);
    while (monotonic_us() < start_us)
        watch_until(start_us);
    client_start(&client, &job, flow, address);
    if (client.flow->workload == WORKLOAD_CONSTANT) constant_fetch(&client);
    while (!client.finished && monotonic_us() < launch_us + MS_TO_US((uint64_t)job_deadline_ms(&job))) {
        watch_until(alarm_us);
        if (platform_time_us() < alarm_us) continue;
        alarm_us = UINT64_MAX;
        client_on_alarm(&client);
    }
    client_finish(&client);
    printf("{\"index\":%d,\"flow\":{", flow);
    print_flow_result(&client.result, &job, flow);
    printf("},");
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
    // A buffer of our own spares the C library a look at the file, which the sandbox would forbid. It holds the
    // longest report, since under mahimahi the clients share their output, and each must write its line at once.
    static char output[1 << 15];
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
