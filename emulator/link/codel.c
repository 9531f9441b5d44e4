#include "link/codel.h"
#include <math.h>

enum { TARGET_MS = 5, INTERVAL_MS = 100, INTERVAL_US = INTERVAL_MS * 1000, MEMORY_US = 16 * INTERVAL_US };

// Judges the packet that has just left the backlog.
static bool delay_persists(struct codel *codel, const struct backlog *rest, const struct packet *packet,
                           uint32_t now_ms) {
    if (now_ms - packet->stamp_ms < TARGET_MS || rest->bytes <= CHANCE_BYTES) {
        codel->persistent_ms = 0;
        return false;
    }
    if (!codel->persistent_ms) codel->persistent_ms = now_ms + INTERVAL_MS;
    return now_ms >= codel->persistent_ms;
}

static void schedule_drop(struct codel *codel, int64_t after_us) {
    codel->next_drop_us = after_us + (int64_t)(INTERVAL_US / sqrt(codel->count));
}

// Soon after the last spell of dropping, it resumes at about the rate that ended that spell.
static void start_dropping(struct codel *codel, int64_t now_us) {
    uint32_t last_spell = codel->count - codel->count_at_entry;
    bool resumes = last_spell > 1 && now_us - codel->next_drop_us < MEMORY_US;
    codel->count = codel->count_at_entry = resumes ? last_spell : 1;
    codel->dropping = true;
    schedule_drop(codel, now_us);
}

static bool mark(struct packet *packet, bool ecn) {
    if (!ecn || packet->ecn == ECN_NOT_CAPABLE) return false;
    packet->ecn = ECN_MARKED;
    return true;
}

struct packet *codel_pop(struct codel *codel, struct backlog *backlog, bool ecn, uint32_t now_ms,
                         struct fifo *dropped) {
    int64_t now_us = now_ms * 1000ll;
    struct packet *packet = backlog_pop(backlog);
    if (!delay_persists(codel, backlog, packet, now_ms)) {
        codel->dropping = false;
        return packet;
    }
    if (!codel->dropping) {
        start_dropping(codel, now_us);
        if (mark(packet, ecn)) return packet;
        fifo_push(dropped, packet);
        packet = backlog_pop(backlog);
        delay_persists(codel, backlog, packet, now_ms);
        return packet;
    }
    while (codel->dropping && now_us >= codel->next_drop_us) {
        codel->count++;
        if (mark(packet, ecn)) {
            schedule_drop(codel, codel->next_drop_us);
            break;
        }
        fifo_push(dropped, packet);
        packet = backlog_pop(backlog);
        codel->dropping = delay_persists(codel, backlog, packet, now_ms);
        if (codel->dropping) schedule_drop(codel, codel->next_drop_us);
    }
    return packet;
}
