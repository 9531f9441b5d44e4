// Usage: driver JOB FIRST_PLACE LAST_PLACE. Drives a chain of a path's elements by lines of "advance MS" and
// "send MS PAYLOAD_BYTES FLOW ECN", and prints a JSON object of what happened up to the last line's time.
#include "link/summary.h"
#include "load/job.h"
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PACKETS = 50000 };

static struct packet packets[MAX_PACKETS];
static struct tally tallies[2];
static struct element elements[ELEMENTS];
static struct fifo delivered, dropped;
static int first, last;

// Each element gets a packet at the time when the one before it let the packet go.
static void advance(uint32_t now_ms) {
    for (int place = first; place <= last; place++) {
        struct element *element = &elements[place];
        element_advance(element, now_ms);
        for (struct packet *packet; (packet = fifo_pop(&element->dropped));)
            fifo_push(&dropped, packet);
        for (struct packet *packet; (packet = fifo_pop(&element->due));) {
            assert(packet->stamp_ms <= now_ms);
            if (place == last)
                fifo_push(&delivered, packet);
            else
                element_accept(element + 1, packet, packet->stamp_ms);
        }
    }
}

static void print_ids(const struct fifo *fifo, const char **separator) {
    for (const struct packet *packet = fifo->head; packet; packet = packet->next, *separator = ",")
        printf("%s%td", *separator, packet - packets);
}

static void print_waiting(const struct element *element, const char **separator) {
    print_ids(&element->lumps.held, separator);
    print_ids(&element->reorder.held, separator);
    print_ids(&element->jitter.held, separator);
    if (!element->is_bottleneck) {
        for (int lane = 0; lane < MAX_FLOWS; lane++)
            print_ids(&element->delay.lanes[lane].held, separator);
        return;
    }
    const struct bottleneck *bottleneck = &element->bottleneck;
    struct fifo sending = {0};
    if (bottleneck->sending) fifo_push(&sending, bottleneck->sending);
    print_ids(&sending, separator);
    print_ids(&bottleneck->queue.backlog.packets, separator);
    for (int flow = 0; flow < MAX_FLOWS; flow++)
        print_ids(&bottleneck->queue.fq_codel.queues[flow].backlog.packets, separator);
}

static void print_packets(void) {
    printf("\"delivered\":[");
    for (const struct packet *packet = delivered.head; packet; packet = packet->next)
        printf("{\"id\":%td,\"ms\":%u%s}%s", packet - packets, packet->stamp_ms,
               packet->ecn == ECN_MARKED ? ",\"marked\":true" : "", packet->next ? "," : "");
    printf("],\"dropped\":[");
    print_ids(&dropped, &(const char *){""});
    printf("],\"waiting\":[");
    const char *separator = "";
    for (int place = last; place >= first; place--)
        print_waiting(&elements[place], &separator);
    printf("]");
}

static void print_summary(const char *name, const struct tally *tally, const struct link *link, uint32_t now_ms) {
    struct link_summary summary = summarize_link(tally, &link->schedule, now_ms);
    printf(",\"%s\":", name);
    print_link_summary(&summary);
}

int main(int count, char **arguments) {
    static struct job job;
    assert(count == 4);
    job_require(&job, arguments[1]);
    assert(path_open(&job.path));
    first = atoi(arguments[2]), last = atoi(arguments[3]);
    for (int place = first; place <= last; place++)
        elements[place] = path_element(&job.path, place, job.seed, &tallies[leads_up(place)]);
    uint32_t now_ms = 0;
    struct packet *packet = packets;
    for (char command[8]; scanf("%7s %u", command, &now_ms) == 2; advance(now_ms)) {
        if (strcmp(command, "send")) continue;
        assert(packet < packets + MAX_PACKETS);
        assert(scanf("%hu %hhu %hhu", &packet->payload_bytes, &packet->flow, &packet->ecn) == 3);
        element_accept(&elements[first], packet++, now_ms);
    }
    printf("{");
    print_packets();
    print_summary("down", &tallies[0], &job.path.down, now_ms);
    print_summary("up", &tallies[1], &job.path.up, now_ms);
    printf(",\"nextMs\":%u}\n", elements[last].next_ms);
    path_close(&job.path);
}
