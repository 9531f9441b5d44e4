#include "virtual/sender.h"
#include "load/job.h"
#include "virtual/host.h"

// How far the connection had come at the last look.
struct progress {
    uint64_t connection_id, sent_bytes, lost_packets, next_sent, next_lost;
};

static bool is_stream_blocked(const QUIC_SEND *send) {
    for (const CXPLAT_LIST_ENTRY *entry = send->SendStreams.Flink; entry != &send->SendStreams; entry = entry->Flink) {
        const QUIC_STREAM *stream = CXPLAT_CONTAINING_RECORD(entry, QUIC_STREAM, SendLink);
        if (stream->OutFlowBlockedReasons & QUIC_FLOW_BLOCKED_STREAM_FLOW_CONTROL) return true;
    }
    return false;
}

// BLOCKERS if nothing holds it back.
static enum blocker blocker_of(const QUIC_CONNECTION *connection) {
    uint8_t reasons = connection->OutFlowBlockedReasons;
    if (CxPlatListIsEmpty(&connection->Send.SendStreams)) return BY_APPLICATION;
    if (reasons & QUIC_FLOW_BLOCKED_CONGESTION_CONTROL) return BY_WINDOW;
    if (reasons & QUIC_FLOW_BLOCKED_PACING) return BY_PACING;
    if (reasons & QUIC_FLOW_BLOCKED_CONN_FLOW_CONTROL || is_stream_blocked(&connection->Send)) return BY_FLOW_CONTROL;
    return BLOCKERS;
}

// Logs the list's packets from the number `next` on, and returns the number after them. `kind` has the flow, and for
// lost packets the time.
static uint64_t log_packets(const QUIC_SENT_PACKET_METADATA *packet, uint64_t next, struct packet_event kind,
                            struct packet_log *log) {
    for (; log->count < MAX_LOGGED_PACKETS && packet; packet = packet->Next) {
        if (packet->PacketNumber < next || packet->Flags.KeyType != QUIC_PACKET_KEY_1_RTT) continue;
        struct packet_event *event = &log->events[log->count++];
        *event = kind;
        event->number = packet->PacketNumber;
        event->bytes = packet->PacketLength;
        // A recording starts with millisecond 1.
        if (!kind.lost) event->time_us = packet->SentTime - BOOT_US - MS_TO_US(1);
        next = packet->PacketNumber + 1;
    }
    return next;
}

void sender_watch(int flow, HQUIC handle, uint32_t now_ms, struct sender_step *step, struct packet_log *log) {
    static struct progress progresses[MAX_FLOWS];
    const QUIC_CONNECTION *connection = (const QUIC_CONNECTION *)handle;
    if (!connection) return;
    struct progress *seen = &progresses[flow];
    if (seen->connection_id != connection->Stats.CorrelationId)
        *seen = (struct progress){.connection_id = connection->Stats.CorrelationId};

    enum blocker blocker = blocker_of(connection);
    if (blocker < BLOCKERS) step->blocked_ms[blocker]++;
    const QUIC_LOSS_DETECTION *lists = &connection->LossDetection;
    uint64_t sent_bytes = connection->Stats.Send.TotalBytes - seen->sent_bytes;
    uint64_t lost_packets = connection->Stats.Send.SuspectedLostPackets - seen->lost_packets;
    struct packet_event sent = {.flow = flow}, lost = {.flow = flow, .lost = true, .time_us = MS_TO_US(now_ms)};
    if (sent_bytes) seen->next_sent = log_packets(lists->SentPackets, seen->next_sent, sent, log);
    if (lost_packets) seen->next_lost = log_packets(lists->LostPackets, seen->next_lost, lost, log);
    seen->sent_bytes += sent_bytes;
    step->sent_bytes += sent_bytes;
    seen->lost_packets += lost_packets;
    step->lost_packets += lost_packets;
}

void sender_end_step(HQUIC handle, struct sender_step *step) {
    const QUIC_CONNECTION *connection = (const QUIC_CONNECTION *)handle;
    if (!connection) return;
    // The controller has its own count, but a patch may keep it anywhere.
    for (const QUIC_SENT_PACKET_METADATA *packet = connection->LossDetection.SentPackets; packet; packet = packet->Next)
        if (packet->Flags.IsAckEliciting) step->in_flight_bytes += packet->PacketLength;
    const QUIC_PATH *path = &connection->Paths[0];
    if (!path->GotFirstRttSample) return;
    step->latest_rtt_us = path->LatestRttSample;
    step->smoothed_rtt_us = path->SmoothedRtt;
    step->min_rtt_us = path->MinRtt;
}
