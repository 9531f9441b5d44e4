#include "link/fq_codel.h"

enum { QUANTUM_BYTES = CHANCE_BYTES, MAX_DROPS_AT_ONCE = 64 };

static void join(struct round *round, uint8_t flow) {
    round->flows[(round->first + round->length++) % MAX_FLOWS] = flow;
}

static void remove_first(struct round *round) {
    round->first = (round->first + 1) % MAX_FLOWS;
    round->length--;
}

// Dropping many at once makes the search for the longest queue rare.
static void halve_longest(struct fq_codel *fq, struct fifo *dropped) {
    struct backlog *longest = &fq->queues[0].backlog;
    for (int flow = 1; flow < MAX_FLOWS; flow++)
        if (fq->queues[flow].backlog.bytes > longest->bytes) longest = &fq->queues[flow].backlog;
    uint32_t half = (longest->packets.length + 1) / 2;
    for (uint32_t drops = 0; drops < half && drops < MAX_DROPS_AT_ONCE; drops++) {
        fq->bytes -= wire_bytes(longest->packets.head);
        fifo_push(dropped, backlog_pop(longest));
    }
}

void fq_codel_push(struct fq_codel *fq, struct packet *packet, uint32_t limit_bytes, struct fifo *dropped) {
    struct flow_queue *queue = &fq->queues[packet->flow];
    backlog_push(&queue->backlog, packet);
    fq->bytes += wire_bytes(packet);
    if (!queue->active) {
        queue->active = true;
        queue->credit_bytes = QUANTUM_BYTES;
        join(&fq->new_flows, packet->flow);
    }
    while (fq->bytes > limit_bytes)
        halve_longest(fq, dropped);
}

static struct flow_queue *next_to_send(struct fq_codel *fq) {
    for (;;) {
        struct round *round = fq->new_flows.length ? &fq->new_flows : &fq->old_flows;
        uint8_t flow = round->flows[round->first];
        struct flow_queue *queue = &fq->queues[flow];
        bool spent = queue->credit_bytes <= 0;
        if (!spent && queue->backlog.bytes) return queue;
        remove_first(round);
        if (spent) queue->credit_bytes += QUANTUM_BYTES;
        // A new flow that runs empty must pass through the old ones, or it could come back as new and starve them.
        queue->active = spent || round == &fq->new_flows;
        if (queue->active) join(&fq->old_flows, flow);
    }
}

struct packet *fq_codel_pop(struct fq_codel *fq, bool ecn, uint32_t now_ms, struct fifo *dropped) {
    struct flow_queue *queue = next_to_send(fq);
    uint32_t bytes_before = queue->backlog.bytes;
    struct packet *packet = codel_pop(&queue->codel, &queue->backlog, ecn, now_ms, dropped);
    fq->bytes -= bytes_before - queue->backlog.bytes;
    queue->credit_bytes -= wire_bytes(packet);
    return packet;
}
