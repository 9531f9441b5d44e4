#include "link/stage.h"
#include "link/random.h"

struct stage path_stage(enum place place, struct path path, const struct schedule *schedule, uint32_t seed,
                        struct tally *tally) {
    // The hosts draw from the seed itself, so the losses take a stream that is far from it.
    uint64_t draws = ~(uint64_t)seed;
    if (place == DOWN_DELAY)
        return (struct stage){.delay_ms = path.rtt_ms / 2, .loss_ppm = path.loss_ppm, .draws = draws};
    if (place == UP_DELAY) return (struct stage){.delay_ms = path.rtt_ms - path.rtt_ms / 2};
    return (struct stage){.schedule = schedule, .limit_bytes = path.queue_bytes, .tally = tally};
}

static bool is_idle(const struct stage *stage) {
    return !stage->held.head && !stage->sending;
}

static void find_next_chance(struct stage *stage) {
    do {
        stage->chance_ms++;
        if (++stage->chance_index == stage->schedule->period_ms) stage->chance_index = 0;
    } while (!stage->schedule->chances[stage->chance_index]);
}

static void deliver(struct stage *stage) {
    struct packet *packet = stage->sending;
    struct tally *tally = stage->tally;
    uint32_t wait_ms = stage->chance_ms - packet->stamp_ms;
    tally->waits[wait_ms < MAX_QUEUE_DELAY_MS ? wait_ms : MAX_QUEUE_DELAY_MS]++;
    tally->delivered++;
    tally->delivered_bytes += wire_bytes(packet);
    packet->stamp_ms = stage->chance_ms;
    fifo_push(&stage->due, packet);
    stage->sending = NULL;
}

static void use_chances(struct stage *stage) {
    uint32_t bytes = stage->schedule->chances[stage->chance_index] * CHANCE_BYTES;
    while (bytes && !is_idle(stage)) {
        if (!stage->sending) {
            stage->sending = fifo_pop(&stage->held);
            stage->unsent_bytes = wire_bytes(stage->sending);
            stage->held_bytes -= stage->unsent_bytes;
        }
        uint32_t sent = bytes < stage->unsent_bytes ? bytes : stage->unsent_bytes;
        bytes -= sent;
        stage->unsent_bytes -= sent;
        if (!stage->unsent_bytes) deliver(stage);
    }
}

void stage_advance(struct stage *stage, uint32_t now_ms) {
    while (stage_next_ms(stage) <= now_ms) {
        if (stage->schedule) {
            use_chances(stage);
            if (!is_idle(stage)) find_next_chance(stage);
        } else {
            stage->held.head->stamp_ms += stage->delay_ms;
            fifo_push(&stage->due, fifo_pop(&stage->held));
        }
    }
}

static bool make_room(struct stage *stage, const struct packet *packet, uint32_t now_ms) {
    stage_advance(stage, now_ms);
    stage->tally->arrived++;
    if (stage->held_bytes + wire_bytes(packet) > stage->limit_bytes) {
        stage->tally->dropped++;
        return false;
    }
    if (is_idle(stage)) {
        // The chances up to now, this millisecond's among them, went unused.
        uint32_t period_ms = stage->schedule->period_ms;
        stage->chance_ms = now_ms;
        stage->chance_index = (now_ms % period_ms + period_ms - 1) % period_ms;
        find_next_chance(stage);
    }
    stage->held_bytes += wire_bytes(packet);
    return true;
}

bool stage_accept(struct stage *stage, struct packet *packet, uint32_t now_ms) {
    if (stage->loss_ppm && random_between(&stage->draws, 1, 1000000) <= stage->loss_ppm) return false;
    if (stage->schedule && !make_room(stage, packet, now_ms)) return false;
    packet->stamp_ms = now_ms;
    fifo_push(&stage->held, packet);
    return true;
}

uint32_t stage_next_ms(const struct stage *stage) {
    if (is_idle(stage)) return NEVER_MS;
    return stage->schedule ? stage->chance_ms : stage->held.head->stamp_ms + stage->delay_ms;
}
