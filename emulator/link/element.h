#pragma once
#include "link/bottleneck.h"
#include "link/burst_loss.h"
#include "link/delay.h"
#include "link/jitter.h"
#include "link/lumps.h"
#include "link/random_loss.h"
#include "link/reorder.h"

// What one relay runs: one direction of the delay or of the bottleneck, with the parts around it, in the order below.
// Time is a parameter, in whole milliseconds that never go back.
struct element {
    // Every packet that it is given ends in one of these, for the caller to pop.
    struct fifo due, dropped;
    // When it next has work, or NEVER_MS.
    uint32_t next_ms;
    // Whether it is the first of its direction.
    bool follows_sender;
    bool is_bottleneck, holds_after_bottleneck;
    struct tally *tally;
    struct random_loss random_loss;
    struct burst_loss burst_loss;
    union {
        struct delay delay;
        struct bottleneck bottleneck;
    };
    struct jitter jitter;
    struct reorder reorder;
    struct lumps lumps;
};

void element_accept(struct element *element, struct packet *packet, uint32_t now_ms);
// Moves to `due` what has got through by now.
void element_advance(struct element *element, uint32_t now_ms);
