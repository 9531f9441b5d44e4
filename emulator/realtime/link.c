// Usage: link JOB SERVER_PORT... Relays each flow between loopback ports, and first prints the ones for the clients.
// When standard input closes, it prints what it carried and how punctual it was. No candidate's code is in here.
#include "link/summary.h"
#include "load/fail.h"
#include "realtime/relay.h"
#include "sandbox/sandbox.h"
#include <netinet/in.h>
#include <netinet/udp.h>
#include <pthread.h>
#include <stdlib.h>

static struct relay relays[ELEMENTS];
static struct tally down_tally, up_tally;

static struct sockaddr_in loopback(uint16_t port) {
    return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static void set_option(int socket, int level, int name, int value) {
    setsockopt(socket, level, name, &value, sizeof value);
}

static int open_socket(void) {
    int udp = socket(AF_INET, SOCK_DGRAM, 0);
    struct sockaddr_in any_port = loopback(0);
    require(udp >= 0 && !bind(udp, &any_port, sizeof any_port), "bind a port");
    set_option(udp, SOL_SOCKET, SO_RCVBUF, 1 << 26);
    set_option(udp, SOL_SOCKET, SO_TIMESTAMP, 1);
    set_option(udp, IPPROTO_IP, IP_RECVTOS, 1);
    // A batch that stays whole takes less of the buffer, which only root may make large.
    set_option(udp, SOL_UDP, UDP_GRO, 1);
    return udp;
}

static void join(int flow, int from, int to) {
    int pair[2];
    require(!socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair), "join two elements");
    set_option(pair[1], SOL_SOCKET, SO_TIMESTAMP, 1);
    relays[from].outputs[flow] = pair[0];
    relays[to].inputs[flow] = pair[1];
}

// Returns the port for the flow's client.
static uint16_t lay_flow(int flow, uint16_t server_port) {
    int server_side = open_socket(), client_side = open_socket();
    struct sockaddr_in address = loopback(server_port);
    require(!connect(server_side, &address, sizeof address), "connect to a server");
    relays[DOWN_DELAY].inputs[flow] = relays[UP_DELAY].outputs[flow] = server_side;
    relays[UP_BOTTLENECK].inputs[flow] = relays[DOWN_BOTTLENECK].outputs[flow] = client_side;
    join(flow, DOWN_DELAY, DOWN_BOTTLENECK);
    join(flow, UP_BOTTLENECK, UP_DELAY);
    require(!getsockname(client_side, &address, &(socklen_t){sizeof address}), "read a port");
    return ntohs(address.sin_port);
}

int main(int count, char **args) {
    sandbox_follow_parent();
    struct job job;
    require(count > 1, "run without a job");
    job_require(&job, args[1]);
    require(count == 2 + (int)job.flow_count, "run without a port for each flow");
    require(path_open(&job.path), "read a schedule");

    printf("{\"ports\":[");
    for (uint32_t flow = 0; flow < job.flow_count; flow++)
        printf("%s%u", flow ? "," : "", lay_flow(flow, atoi(args[2 + flow])));
    pthread_t threads[ELEMENTS];
    for (int index = 0; index < ELEMENTS; index++) {
        struct tally *tally = leads_up(index) ? &up_tally : &down_tally;
        relays[index].element = path_element(&job.path, index, job.seed, tally);
        relays[index].flows = job.flow_count;
        relays[index].learns_peers = index == UP_BOTTLENECK;
        require(!pthread_create(&threads[index], NULL, relay_run, &relays[index]), "start a thread");
    }
    printf("]}\n");
    fflush(stdout);

    while (getchar() != EOF)
        continue;
    struct punctuality punctuality[ELEMENTS];
    for (int index = 0; index < ELEMENTS; index++) {
        pthread_cancel(threads[index]);
        pthread_join(threads[index], NULL);
        punctuality[index] = relays[index].punctuality;
    }
    struct link_summary summary = summarize_link(&down_tally, &job.path.down.schedule, trace_time_ms());
    printf("{\"packets\":%llu,\"link\":", (unsigned long long)(down_tally.arrived + up_tally.arrived));
    print_link_summary(&summary);
    printf(",\"timing\":");
    print_timing(punctuality, ELEMENTS);
    printf("}\n");
    return 0;
}
