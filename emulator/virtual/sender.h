// Watches a server's connection from outside, and changes nothing in it.
#pragma once
#include "load/quic.h"

enum blocker { BY_WINDOW, BY_PACING, BY_FLOW_CONTROL, BY_APPLICATION, BLOCKERS };
enum { MAX_LOGGED_PACKETS = 200000 };

// What a sender did in one step of time, and its state at the end. The state is 0 while it has no connection.
struct sender_step {
    uint32_t sent_bytes, lost_packets, blocked_ms[BLOCKERS];
    uint32_t in_flight_bytes, latest_rtt_us, smoothed_rtt_us, min_rtt_us;
};

// A packet that was sent, or declared lost, after the handshake.
struct packet_event {
    uint32_t time_us, number;
    uint16_t bytes;
    uint8_t flow, lost;
};

struct packet_log {
    uint32_t count;
    struct packet_event events[MAX_LOGGED_PACKETS];
};

// Adds the millisecond that has just ended. No packet is acknowledged so soon, so each is seen. `connection` may be
// null.
void sender_watch(int flow, HQUIC connection, uint32_t now_ms, struct sender_step *step, struct packet_log *log);
void sender_end_step(HQUIC connection, struct sender_step *step);
