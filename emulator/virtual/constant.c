#include "virtual/constant.h"
#include "load/constant.h"
#include "load/platform.h"

static void send_due(const struct client *client) {
    static uint64_t sent[MAX_FLOWS];
    for (uint64_t due_us; (due_us = constant_due_us(client->flow, sent[host->flow])) < client->duration_us;) {
        if (client->result.start_us + due_us > platform_time_us()) {
            platform_set_alarm(client->result.start_us + due_us);
            return;
        }
        struct datagram *datagram = datagram_take();
        datagram->packet = (struct packet){.payload_bytes = MAX_PAYLOAD_BYTES, .flow = host->flow};
        actor_post(host->output, datagram, host->actor.clock_ns += machine.packet_ns);
        sent[host->flow]++;
    }
    host->alarm_ns = NEVER_NS;
}

static void receive(struct client *client) {
    host_check_alarm();
    while (actor_has_mail(&host->actor)) {
        struct packet *packet = fifo_pop(&host->actor.inbox);
        if (!client->finished) client_count_bytes(client, platform_time_us(), packet->payload_bytes);
        datagram_release((struct datagram *)packet);
    }
}

void constant_run(struct host *next, struct client *client) {
    host_enter(next);
    if (host->client)
        receive(client);
    else
        send_due(client);
    actor_sleep(&host->actor, UINT32_MAX);
    actor_expect(&host->actor, host->alarm_ns);
}
