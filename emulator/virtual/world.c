// The path of a packet is server, delay, bottleneck, client, and the reverse on the way back.
#include "virtual/world.h"
#include "controller/controller.h"
#include "load/client.h"
#include "load/server.h"
#include "virtual/datapath.h"
#include "virtual/host.h"
#include "link/random.h"
#include "virtual/relay.h"
#include "virtual/window.h"

// What Linux holds for a tunnel's reader, and about what MsQuic's socket buffer holds.
enum { TUNNEL_PACKETS = 500, SOCKET_PACKETS = 4096 };

static struct relay relays[ELEMENTS];
static struct host hosts[MAX_ENDS];
static struct server servers[MAX_FLOWS];
static struct client clients[MAX_FLOWS];
static struct tally down_tally, up_tally;

static struct host *server_host(int flow) {
    return &hosts[2 * flow];
}

static struct host *client_host(int flow) {
    return &hosts[2 * flow + 1];
}

void world_prepare(const char *identity, int flows, char **controllers) {
    machine_prepare();
    for (int end = 0; end < 2 * flows; end++) {
        hosts[end] = (struct host){.end = end, .flow = end / 2};
        controller_load(end, controllers[end / 2]);
    }
    for (int flow = 0; flow < flows; flow++) {
        QUIC_ADDR address = datapath_address(flow, true);
        host_enter(server_host(flow));
        server_listen(&servers[flow], identity, &address);
        host_enter(client_host(flow));
        client_open(&clients[flow]);
    }
}

static void lay_path(const struct job *job) {
    for (int place = 0; place < ELEMENTS; place++) {
        struct tally *tally = leads_up(place) ? &up_tally : &down_tally;
        relays[place].element = path_element(&job->path, place, job->seed, tally);
    }
    for (uint32_t flow = 0; flow < job->flow_count; flow++) {
        server_host(flow)->output = &relays[DOWN_DELAY].actor;
        relays[DOWN_DELAY].outputs[flow] = &relays[DOWN_BOTTLENECK].actor;
        relays[DOWN_BOTTLENECK].outputs[flow] = &client_host(flow)->actor;
        client_host(flow)->output = &relays[UP_BOTTLENECK].actor;
        relays[UP_BOTTLENECK].outputs[flow] = &relays[UP_DELAY].actor;
        relays[UP_DELAY].outputs[flow] = &server_host(flow)->actor;
    }
}

static struct actor *actor_at(int index) {
    return index < ELEMENTS ? &relays[index].actor : &hosts[index - ELEMENTS].actor;
}

static void start(const struct job *job, int actors) {
    uint64_t random = job->seed;
    machine_draw(&random, schedule_chances(&job->path.down.schedule, 0, job->seconds * 1000) / job->seconds);
    for (int index = 0; index < actors; index++) {
        uint32_t limit = index < ELEMENTS ? TUNNEL_PACKETS : SOCKET_PACKETS;
        *actor_at(index) = (struct actor){.inbox_limit = limit, .random = random_next(&random)};
        if (index >= ELEMENTS) hosts[index - ELEMENTS].random = random_next(&random);
    }
    for (uint32_t flow = 0; flow < job->flow_count; flow++) {
        QUIC_ADDR address = datapath_address(flow, true);
        servers[flow].workload = job->flows[flow].workload;
        host_enter(client_host(flow));
        host->actor.clock_ns = machine.launch_ns + (uint64_t)job->flows[flow].start_ms * NS_PER_MS;
        client_start(&clients[flow], job, flow, &address);
        host->actor.next_ns = host->actor.clock_ns;
    }
}

// Always runs the actor whose turn is earliest, so that no packet arrives in another's past. Returns when it ended.
static uint64_t run_actors(int actors, uint64_t deadline_ns) {
    uint64_t now_ns = 0;
    while (!clients[0].finished) {
        int first = 0;
        now_ns = actor_at(0)->next_ns;
        for (int index = 1; index < actors; index++) {
            uint64_t next_ns = actor_at(index)->next_ns;
            first = next_ns < now_ns ? index : first;
            now_ns = next_ns < now_ns ? next_ns : now_ns;
        }
        if (now_ns >= deadline_ns) return deadline_ns;
        actor_at(first)->clock_ns = now_ns;
        if (first < ELEMENTS)
            relay_run(&relays[first]);
        else
            host_run(&hosts[first - ELEMENTS]);
    }
    return now_ns;
}

// A packet that a relay had no room for is lost on the link like any other.
static void tally_overflows(struct relay *relay) {
    down_tally.arrived += relay->actor.overflows;
    down_tally.dropped += relay->actor.overflows;
    relay->actor.overflows = 0;
}

// A recorded run pauses after each step, which no actor can notice. Any other is one stretch. Returns when it ended.
static uint64_t run_stretches(const struct job *job, int actors, struct recording *recording) {
    uint64_t deadline_ns = machine.launch_ns + (uint64_t)job_deadline_ms(job) * NS_PER_MS;
    uint64_t stretch_ns = job->recorded ? (uint64_t)STEP_MS * NS_PER_MS : NEVER_NS;
    // The schedule starts with millisecond 1, and so do the steps.
    uint64_t now_ns = NS_PER_MS;
    do {
        now_ns = run_actors(actors, CXPLAT_MIN(now_ns + stretch_ns, deadline_ns));
        tally_overflows(&relays[DOWN_DELAY]);
        tally_overflows(&relays[DOWN_BOTTLENECK]);
        if (job->recorded)
            record_step(recording, &down_tally, peek_window(server_host(0), servers[0].connection, now_ns));
    } while (!clients[0].finished && now_ns < deadline_ns);
    return now_ns;
}

void world_run(const struct job *job, struct run_result *result) {
    int actors = ELEMENTS + 2 * job->flow_count;
    lay_path(job);
    quic_offer_ecn(&job->path);
    start(job, actors);
    uint64_t end_ns = run_stretches(job, actors, &result->recording);
    for (uint32_t flow = 0; flow < job->flow_count; flow++) {
        host_enter(client_host(flow));
        host->actor.clock_ns = CXPLAT_MAX(host->actor.clock_ns, end_ns);
        client_finish(&clients[flow]);
        result->flows[flow] = clients[flow].result;
    }
    result->downlink = summarize_link(&down_tally, &job->path.down.schedule, end_ns / NS_PER_MS + 1);
    result->packets = down_tally.arrived + up_tally.arrived;
}
