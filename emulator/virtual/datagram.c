#include "virtual/datagram.h"

enum { DATAGRAMS_AT_ONCE = 16 };

// The last one released is the likeliest to be in the processor's cache.
static struct packet *spares;

static void add_spares(void) {
    struct {
        struct datagram datagrams[DATAGRAMS_AT_ONCE];
        struct contents contents[DATAGRAMS_AT_ONCE];
    } *batch = malloc(sizeof *batch);
    if (!batch) abort();
    for (int index = DATAGRAMS_AT_ONCE - 1; index >= 0; index--) {
        batch->datagrams[index].contents = &batch->contents[index];
        batch->contents[index].datagram = &batch->datagrams[index];
        datagram_release(&batch->datagrams[index]);
    }
}

struct datagram *datagram_take(void) {
    if (!spares) add_spares();
    struct datagram *datagram = (struct datagram *)spares;
    spares = datagram->packet.next;
    if (spares) __builtin_prefetch(((struct datagram *)spares)->contents->payload);
    return datagram;
}

void datagram_release(struct datagram *datagram) {
    datagram->packet.next = spares;
    spares = &datagram->packet;
}
