// The path of a packet is server, delay, bottleneck, client, and the reverse on the way back.
#include "virtual/world.h"
#include "controller/controller.h"
#include "load/client.h"
#include "load/server.h"
#include "virtual/constant.h"
#include "virtual/datapath.h"
#include "virtual/host.h"
#include "link/random.h"
#include "virtual/relay.h"

// What Linux holds for a tunnel's reader, and about what MsQuic's socket buffer holds.
enum { TUNNEL_PACKETS = 500, SOCKET_PACKETS = 4096 };

// Clients that are launched together are processes, which start up to this far apart.
enum { LAUNCH_SPREAD_NS = 10 * NS_PER_MS };

_Static_assert(ELEMENTS + MAX_ENDS <= MAX_ACTORS, "the agenda has room for every actor");

struct agenda agenda;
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
        hosts[end] = (struct host){.end = end, .flow = end / 2, .alarm_ns = NEVER_NS};
        controller_load(end, controllers[end / 2]);
    }
    for (int flow = 0; flow < flows; flow++) {
        QUIC_ADDR address = datapath_address(flow, true);
        host_enter(server_host(flow));
        server_listen(&servers[flow], identity, &address);
        host_enter(client_host(flow));
        client_open(host->client = &clients[flow]);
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

static void start(const struct job *job) {
    int actors = ELEMENTS + 2 * job->flow_count;
    uint64_t random = job->seed;
    machine_draw(&random, schedule_chances(&job->path.down.schedule, 0, job->seconds * 1000) / job->seconds);
    for (int index = 0; index < actors; index++) {
        uint32_t limit = index < ELEMENTS ? TUNNEL_PACKETS : SOCKET_PACKETS;
        *actor_at(index) = (struct actor){.number = index, .inbox_limit = limit, .random = random_next(&random)};
        if (index >= ELEMENTS) hosts[index - ELEMENTS].random = random_next(&random);
    }
    for (uint32_t flow = 0; flow < job->flow_count; flow++) {
        QUIC_ADDR address = datapath_address(flow, true);
        servers[flow].flow = &job->flows[flow];
        host_enter(client_host(flow));
        host->actor.clock_ns = machine.launch_ns + (uint64_t)job->flows[flow].start_ms * NS_PER_MS;
        if (job->flow_count > 1 && !job->rivals) host->actor.clock_ns += random_between(&random, 0, LAUNCH_SPREAD_NS);
        client_start(&clients[flow], job, flow, &address);
        host->actor.next_ns = host->actor.clock_ns;
    }
    agenda.actors = actors;
    for (int index = 0; index < actors; index++)
        agenda_set(index, actor_at(index)->next_ns);
}

// A client that the run still waits for, or null.
static const struct client *awaited_client(const struct job *job) {
    for (uint32_t flow = 0; flow < (job->rivals ? 1 : job->flow_count); flow++)
        if (!clients[flow].finished) return &clients[flow];
    return NULL;
}

static void take_turn(const struct job *job, uint32_t number, uint64_t now_ns) {
    struct actor *actor = actor_at(number);
    actor->clock_ns = now_ns;
    if (number < ELEMENTS) {
        relay_run(&relays[number]);
    } else {
        struct host *next = &hosts[number - ELEMENTS];
        if (job->flows[next->flow].workload == WORKLOAD_CONSTANT)
            constant_run(next, &clients[next->flow]);
        else
            host_run(next);
    }
    agenda_set(number, actor->next_ns);
}

// Always runs the actor whose turn is earliest, so that no packet arrives in another's past. Returns when it ended.
static uint64_t run_actors(const struct job *job, uint64_t deadline_ns) {
    uint64_t now_ns = 0;
    for (const struct client *awaited; (awaited = awaited_client(job));) {
        while (!awaited->finished) {
            now_ns = agenda_first_ns();
            if (now_ns >= deadline_ns) return deadline_ns;
            take_turn(job, agenda_first_actor(), now_ns);
        }
    }
    return now_ns;
}

// A packet that a relay had no room for is lost on the link like any other.
static void tally_overflows(struct relay *relay) {
    down_tally.arrived += relay->actor.overflows;
    down_tally.dropped += relay->actor.overflows;
    relay->actor.overflows = 0;
}

// A recorded run pauses each millisecond, which no actor can notice. Any other is one stretch. Returns when it ended.
static uint64_t run_stretches(const struct job *job, struct recording *recording) {
    uint64_t deadline_ns = machine.launch_ns + (uint64_t)job_deadline_ms(job) * NS_PER_MS;
    uint64_t stretch_ns = recording ? NS_PER_MS : NEVER_NS;
    struct scene scene = {job, &relays[DOWN_BOTTLENECK].element.bottleneck, servers, hosts};
    if (recording) recording_start(recording, job);
    bool is_over;
    // The schedule starts with millisecond 1, and so do the steps.
    uint64_t now_ns = NS_PER_MS;
    do {
        now_ns = run_actors(job, CXPLAT_MIN(now_ns + stretch_ns, deadline_ns));
        tally_overflows(&relays[DOWN_DELAY]);
        tally_overflows(&relays[DOWN_BOTTLENECK]);
        is_over = !awaited_client(job) || now_ns >= deadline_ns;
        if (recording) record_until(recording, &scene, now_ns, is_over);
    } while (!is_over);
    return now_ns;
}

void world_run(const struct job *job, struct run_result *result, struct recording *recording) {
    lay_path(job);
    quic_offer_ecn(&job->path);
    start(job);
    uint64_t end_ns = run_stretches(job, recording);
    for (uint32_t flow = 0; flow < job->flow_count; flow++) {
        host_enter(client_host(flow));
        host->actor.clock_ns = CXPLAT_MAX(host->actor.clock_ns, end_ns);
        client_finish(&clients[flow]);
        result->flows[flow] = clients[flow].result;
        result->resent_bytes[flow] = server_resent_bytes(&servers[flow]);
        result->server_disconnected_us[flow] = servers[flow].disconnected_us;
    }
    result->downlink = summarize_link(&down_tally, &job->path.down.schedule, end_ns / NS_PER_MS + 1);
    result->packets = down_tally.arrived + up_tally.arrived;
}
