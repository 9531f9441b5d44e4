#include "realtime/relay.h"
#include "load/fail.h"
#include <netinet/in.h>
#include <netinet/udp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/time.h>

// About how long a client takes to start in a fresh mahimahi shell.
enum { LAUNCH_US = 30000 };

struct datagram {
    struct packet packet;
    uint8_t payload[];
};

static _Atomic uint64_t origin_us;

static uint64_t trace_time_us(void) {
    uint64_t unset = 0;
    if (!origin_us) atomic_compare_exchange_strong(&origin_us, &unset, monotonic_us() - LAUNCH_US);
    return monotonic_us() - origin_us;
}

uint32_t trace_time_ms(void) {
    return trace_time_us() / 1000;
}

static void accept_datagram(struct relay *relay, int flow, const uint8_t *payload, size_t bytes, uint8_t ecn) {
    // The link's MTU is 1,500 bytes, though loopback's is more.
    if (bytes > MAX_PAYLOAD_BYTES) return;
    struct datagram *datagram = malloc(sizeof *datagram + bytes);
    require(datagram != NULL, "hold a packet");
    datagram->packet = (struct packet){.payload_bytes = bytes, .flow = flow, .ecn = ecn};
    memcpy(datagram->payload, payload, bytes);
    element_accept(&relay->element, &datagram->packet, trace_time_ms());
}

static int64_t age_us(const struct timeval *then) {
    struct timeval now;
    gettimeofday(&now, NULL);
    return (now.tv_sec - then->tv_sec) * 1000000ll + now.tv_usec - then->tv_usec;
}

static void receive(struct relay *relay, int flow) {
    uint8_t batch[0x10000];
    _Alignas(struct cmsghdr) char notes[128];
    struct sockaddr_in peer;
    struct msghdr message = {.msg_name = &peer,
                             .msg_namelen = sizeof peer,
                             .msg_iov = &(struct iovec){batch, sizeof batch},
                             .msg_iovlen = 1,
                             .msg_control = notes,
                             .msg_controllen = sizeof notes};
    ssize_t bytes = recvmsg(relay->inputs[flow], &message, MSG_DONTWAIT);
    if (bytes <= 0) return;
    uint8_t ecn = relay->element.follows_sender ? ECN_NOT_CAPABLE : batch[--bytes];
    int segment_bytes = bytes;
    for (struct cmsghdr *note = CMSG_FIRSTHDR(&message); note; note = CMSG_NXTHDR(&message, note)) {
        if (note->cmsg_level == SOL_UDP && note->cmsg_type == UDP_GRO) segment_bytes = *(int *)CMSG_DATA(note);
        if (note->cmsg_level == IPPROTO_IP && note->cmsg_type == IP_TOS) ecn = *CMSG_DATA(note) & ECN_MASK;
        if (note->cmsg_level == SOL_SOCKET && note->cmsg_type == SCM_TIMESTAMP)
            note_lateness(&relay->punctuality, age_us((struct timeval *)CMSG_DATA(note)));
    }
    struct sockaddr_in known;
    if (relay->learns_peers && getpeername(relay->inputs[flow], &known, &(socklen_t){sizeof known}))
        require(!connect(relay->inputs[flow], &peer, sizeof peer), "connect to a client");
    for (ssize_t at = 0; at < bytes; at += segment_bytes)
        accept_datagram(relay, flow, batch + at, bytes - at < segment_bytes ? bytes - at : segment_bytes, ecn);
}

static void send_datagram(const struct relay *relay, struct datagram *datagram) {
    struct packet *packet = &datagram->packet;
    struct iovec parts[] = {{datagram->payload, packet->payload_bytes}, {&packet->ecn, 1}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = relay->element.follows_sender ? 2 : 1};
    _Alignas(struct cmsghdr) char notes[CMSG_SPACE(sizeof(int))] = {0};
    if (!relay->element.follows_sender && packet->ecn) {
        message.msg_control = notes;
        message.msg_controllen = sizeof notes;
        struct cmsghdr *note = CMSG_FIRSTHDR(&message);
        *note = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = IPPROTO_IP, .cmsg_type = IP_TOS};
        *(int *)CMSG_DATA(note) = packet->ecn;
    }
    // It fails only when the end has gone, and the packet is then lost as on any network.
    sendmsg(relay->outputs[packet->flow], &message, MSG_NOSIGNAL);
}

static void send_due(struct relay *relay) {
    element_advance(&relay->element, trace_time_ms());
    for (struct packet *packet; (packet = fifo_pop(&relay->element.dropped));)
        free(packet);
    for (struct packet *packet; (packet = fifo_pop(&relay->element.due));) {
        send_datagram(relay, (struct datagram *)packet);
        note_lateness(&relay->punctuality, trace_time_us() - (packet->stamp_ms + 1) * 1000ll);
        free(packet);
    }
}

// Sleeps for whole milliseconds, as mahimahi does, so that packets bunch as they do there.
void *relay_run(void *argument) {
    struct relay *relay = argument;
    int inputs = epoll_create1(0);
    for (int flow = 0; flow < relay->flows; flow++) {
        struct epoll_event readable = {.events = EPOLLIN, .data.u32 = flow};
        require(!epoll_ctl(inputs, EPOLL_CTL_ADD, relay->inputs[flow], &readable), "watch a socket");
    }
    for (int timeout_ms = -1;;) {
        struct epoll_event ready[MAX_FLOWS];
        int count = epoll_wait(inputs, ready, MAX_FLOWS, timeout_ms);
        for (int index = 0; index < count; index++)
            receive(relay, ready[index].data.u32);
        send_due(relay);
        uint32_t next_ms = relay->element.next_ms, now_ms = trace_time_ms();
        timeout_ms = next_ms == NEVER_MS ? -1 : next_ms > now_ms ? (int)(next_ms - now_ms) : 0;
    }
    return NULL;
}
