// Usage: driver SCHEDULE PLACE RTT_MS QUEUE_BYTES LOSS_PPM SEED. Drives one element by lines of
// "send MS PAYLOAD_BYTES" and "advance MS", and prints a JSON object of what happened up to the last line's time.
#include "link/path.h"
#include "link/summary.h"
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PACKETS = 10000 };

static struct packet packets[MAX_PACKETS];
static bool accepted[MAX_PACKETS];
static struct tally tally;

static void print_deliveries(struct element *element, uint32_t now_ms) {
    static const char *separator = "";
    for (struct packet *packet; (packet = fifo_pop(&element->due)); separator = ",") {
        assert(packet->stamp_ms <= now_ms);
        printf("%s{\"id\":%td,\"ms\":%u}", separator, packet - packets, packet->stamp_ms);
    }
}

static void print_remains(const struct element *element, size_t sent) {
    printf("\"dropped\":[");
    for (size_t id = 0, count = 0; id < sent; id++)
        if (!accepted[id]) printf("%s%zu", count++ ? "," : "", id);
    printf("],\"waiting\":[");
    if (element->sending) printf("%td%s", element->sending - packets, element->held.head ? "," : "");
    for (const struct packet *packet = element->held.head; packet; packet = packet->next)
        printf("%td%s", packet - packets, packet->next ? "," : "");
    printf("],\"nextMs\":%u", element_next_ms(element));
}

int main(int count, char **arguments) {
    struct link link = {0};
    assert(count == 7 && schedule_open(&link.schedule, arguments[1]));
    link.queue_bytes = atoi(arguments[4]);
    struct path path = {atoi(arguments[3]), link, link};
    path.down.loss_ppm = atoi(arguments[5]);
    struct element element = path_element(&path, atoi(arguments[2]), atoi(arguments[6]), &tally);
    char command[8];
    uint32_t now_ms = 0;
    size_t sent = 0;
    printf("{\"delivered\":[");
    while (scanf("%7s %u", command, &now_ms) == 2) {
        if (strcmp(command, "send")) {
            element_advance(&element, now_ms);
        } else {
            assert(sent < MAX_PACKETS && scanf("%hu", &packets[sent].payload_bytes) == 1);
            accepted[sent] = element_accept(&element, &packets[sent], now_ms);
            sent++;
        }
        print_deliveries(&element, now_ms);
    }
    printf("],");
    print_remains(&element, sent);
    printf(",\"summary\":");
    struct link_summary summary = summarize_link(&tally, &link.schedule, now_ms);
    print_link_summary(&summary);
    puts("}");
    schedule_close(&link.schedule);
}
