// A bottleneck's queue, under any of the disciplines.
#pragma once
#include "link/fq_codel.h"

enum aqm { AQM_NONE, AQM_CODEL, AQM_FQ_CODEL };

struct queue {
    enum aqm aqm;
    // The AQM marks the packets that allow it, and drops only the others. A full queue drops any.
    bool ecn;
    uint32_t limit_bytes;
    // Drop-tail and CoDel keep their packets here, and FQ-CoDel its own.
    struct backlog backlog;
    struct codel codel;
    struct fq_codel fq_codel;
};

static inline uint32_t queue_bytes(const struct queue *queue) {
    return queue->backlog.bytes + queue->fq_codel.bytes;
}

static inline void queue_push(struct queue *queue, struct packet *packet, uint32_t now_ms, struct fifo *dropped) {
    packet->stamp_ms = now_ms;
    if (queue->aqm == AQM_FQ_CODEL)
        fq_codel_push(&queue->fq_codel, packet, queue->limit_bytes, dropped);
    else if (queue->backlog.bytes + wire_bytes(packet) > queue->limit_bytes)
        fifo_push(dropped, packet);
    else
        backlog_push(&queue->backlog, packet);
}

// The next packet to send from a queue that is not empty.
static inline struct packet *queue_pop(struct queue *queue, uint32_t now_ms, struct fifo *dropped) {
    if (queue->aqm == AQM_NONE) return backlog_pop(&queue->backlog);
    if (queue->aqm == AQM_CODEL) return codel_pop(&queue->codel, &queue->backlog, queue->ecn, now_ms, dropped);
    return fq_codel_pop(&queue->fq_codel, queue->ecn, now_ms, dropped);
}
