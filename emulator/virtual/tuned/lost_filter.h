// Included first in MsQuic's loss_detection.c, which walks its list of lost packets at every acknowledgement to find
// those that arrived after all. Under heavy loss that cost grows with the square of the rate, and there are nearly
// never any. A bit for each lost packet tells when the walk cannot find one.
#include "precomp.h"
#include "controller/controller.h"

enum { LOST_WORDS = 1 << 17 };

// Bits are never cleared, and numbers far apart share one: both can only cause a needless walk.
static uint64_t ever_lost[MAX_ENDS][LOST_WORDS];

static void note_lost(uint64_t number) {
    ever_lost[current_end][number / 64 % LOST_WORDS] |= 1ull << number % 64;
}

static bool may_hold_lost(uint64_t low, uint64_t high) {
    for (uint64_t word = low / 64; word <= high / 64; word++) {
        uint64_t bits = ever_lost[current_end][word % LOST_WORDS];
        if (word == low / 64) bits &= UINT64_MAX << low % 64;
        if (word == high / 64) bits &= UINT64_MAX >> (63 - high % 64);
        if (bits) return true;
    }
    return false;
}
