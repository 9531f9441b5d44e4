#pragma once
#include <stdint.h>

// What things cost on the emulated host. Hosts differ, so each run draws its own: no candidate wins by one value.
struct machine {
    // From the event to the first instruction, on average.
    uint32_t wake_ns;
    // How much longer than asked a sleep takes.
    uint32_t timer_slack_ns;
    // The link's processes: reading a packet, and writing one.
    uint32_t relay_read_ns, relay_write_ns;
    // MsQuic: reading the clock, a turn of its worker, building or handling a packet, and a call to send a batch.
    uint32_t clock_read_ns, turn_ns, packet_ns, send_call_ns;
    // From the trace's start to the client's.
    uint32_t launch_ns;
};

extern struct machine machine;

// Once a process, before any run.
void machine_prepare(void);
// A link of over 300 Mbps gets a host that is faster in proportion, as it would on a test bed, or the host's own limit
// would be what is measured.
void machine_draw(uint64_t *random, uint64_t link_packets_per_s);
// The time that one wake-up takes.
uint32_t machine_wake_ns(uint64_t *random);
