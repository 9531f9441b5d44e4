#include "virtual/datagram.h"

// The last one released is the likeliest to be in the processor's cache.
static struct packet *spares;

struct datagram *datagram_take(void) {
    struct datagram *datagram = (struct datagram *)spares;
    if (datagram)
        spares = datagram->packet.next;
    else if (!(datagram = malloc(sizeof *datagram)))
        abort();
    return datagram;
}

void datagram_release(struct datagram *datagram) {
    datagram->packet.next = spares;
    spares = &datagram->packet;
}
