#include "realtime/constant.h"
#include "load/constant.h"
#include "load/fail.h"
#include "realtime/watch.h"

enum { GREETING_EVERY_US = 20000, BUFFER_BYTES = 1 << 26 };

static int udp;
static uint64_t duration_us;

static void open_socket(void) {
    require((udp = socket(AF_INET, SOCK_DGRAM, 0)) >= 0, "open a socket");
    setsockopt(udp, SOL_SOCKET, SO_RCVBUF, &(int){BUFFER_BYTES}, sizeof(int));
}

static void start_thread(void *(*body)(void *), void *argument) {
    pthread_t thread;
    require(!pthread_create(&thread, NULL, body, argument), "start a thread");
}

static void *send_all(void *flow) {
    struct sockaddr_in peer;
    require(recvfrom(udp, NULL, 0, 0, &peer, &(socklen_t){sizeof peer}) >= 0, "hear from the client");
    uint64_t start_us = monotonic_us();
    for (uint64_t sent = 0, due_us; (due_us = constant_due_us(flow, sent)) < duration_us; sent++) {
        uint64_t elapsed_us = monotonic_us() - start_us;
        if (due_us > elapsed_us) usleep(due_us - elapsed_us);
        sendto(udp, quic_payload, MAX_PAYLOAD_BYTES, 0, &peer, sizeof peer);
    }
    return NULL;
}

uint16_t constant_serve(const struct job *job, int flow, const QUIC_ADDR *address) {
    struct sockaddr_in bound = address->Ipv4;
    open_socket();
    require(!bind(udp, &bound, sizeof bound) && !getsockname(udp, &bound, &(socklen_t){sizeof bound}), "bind a port");
    duration_us = MS_TO_US((uint64_t)job_duration_ms(job, &job->flows[flow]));
    start_thread(send_all, (void *)&job->flows[flow]);
    return ntohs(bound.sin_port);
}

// The link may lose a greeting, so they go on until the traffic has begun.
static void *receive_all(void *argument) {
    struct client *client = argument;
    while (!client->finished) {
        if (!client->result.received_bytes) send(udp, quic_payload, 1, 0);
        ssize_t bytes = recv(udp, NULL, 0, MSG_TRUNC);
        if (bytes > 0 && !client->finished) client_count_bytes(client, monotonic_us(), bytes);
    }
    return NULL;
}

void constant_fetch(struct client *client) {
    open_socket();
    setsockopt(udp, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_usec = GREETING_EVERY_US}, sizeof(struct timeval));
    require(!connect(udp, &client->server.Ipv4, sizeof client->server.Ipv4), "connect to a server");
    start_thread(receive_all, client);
}
