#include "virtual/machine.h"
#include "link/random.h"
#include <math.h>
#include <stddef.h>

enum { QUANTILES = 4096, UNIT = 1024, EASY_PACKETS_PER_S = 25000 };

struct machine machine;

// A wake-up's time over the mean, in units of 1/1024: 30% is fixed, and the rest exponential.
static uint16_t wake_shape[QUANTILES];

void machine_prepare(void) {
    for (int rank = 0; rank < QUANTILES; rank++)
        wake_shape[rank] = lround(UNIT * (0.3 - 0.7 * log((rank + 0.5) / QUANTILES)));
}

void machine_draw(uint64_t *random, uint64_t link_packets_per_s) {
    machine.wake_ns = random_between(random, 20000, 40000);
    machine.timer_slack_ns = random_between(random, 50000, 60000);
    machine.relay_read_ns = random_between(random, 1500, 3000);
    machine.relay_write_ns = random_between(random, 6000, 12000);
    machine.clock_read_ns = random_between(random, 50, 150);
    machine.turn_ns = random_between(random, 1000, 3000);
    machine.packet_ns = random_between(random, 1500, 2500);
    machine.send_call_ns = random_between(random, 5000, 12000);
    machine.launch_ns = random_between(random, 10000000, 50000000);
    if (link_packets_per_s <= EASY_PACKETS_PER_S) return;
    uint32_t *work_ns[] = {&machine.relay_read_ns, &machine.relay_write_ns, &machine.turn_ns, &machine.packet_ns,
                           &machine.send_call_ns};
    for (size_t index = 0; index < sizeof work_ns / sizeof *work_ns; index++)
        *work_ns[index] = (uint64_t)*work_ns[index] * EASY_PACKETS_PER_S / link_packets_per_s + 1;
}

uint32_t machine_wake_ns(uint64_t *random) {
    return (uint64_t)machine.wake_ns * wake_shape[random_next(random) % QUANTILES] / UNIT;
}
