#include "controller/guard.h"
#include "controller/controller.h"
#include "load/fail.h"
#include <stdatomic.h>

// In real time, an end's last connection may still run on one thread while its next runs on another. A call looks only
// at its own connection's stream, which no other thread changes.
static struct {
    const QUIC_CONNECTION *_Atomic connection;
    const QUIC_STREAM *_Atomic stream;
} watched[MAX_ENDS];

void guard_watch_stream(HQUIC handle) {
    const QUIC_STREAM *stream = (const QUIC_STREAM *)handle;
    watched[current_end].connection = stream->Connection;
    watched[current_end].stream = stream;
}

void guard_forget_stream(HQUIC handle) {
    const QUIC_STREAM *stream = (const QUIC_STREAM *)handle;
    atomic_compare_exchange_strong(&watched[current_end].stream, &stream, NULL);
}

// This runs around every call of a controller, so it is a sum and not a hash. The weights keep a limit that is raised
// and a count that is lowered by as much from cancelling.
static inline uint64_t fold(uint64_t sum, uint64_t word) {
    return sum * 3 + word;
}

static inline uint64_t settings_sum(const QUIC_CONNECTION *connection) {
    uint64_t sums __attribute__((vector_size(16))) = {0};
#pragma GCC unroll 32
    for (size_t at = 0; at < sizeof connection->Settings; at += sizeof sums) {
        __typeof__(sums) words = {0};
        memcpy(&words, (const char *)&connection->Settings + at,
               CXPLAT_MIN(sizeof words, sizeof connection->Settings - at));
        sums += words;
    }
    uint64_t sum = sums[0] + sums[1] + connection->Paths[0].Mtu;
    return fold(fold(sum, connection->PacketTolerance), connection->PeerPacketTolerance);
}

static inline uint64_t flow_control_sum(const QUIC_CONNECTION *connection, const QUIC_STREAM *stream) {
    const QUIC_SEND *send = &connection->Send;
    uint64_t sum = fold(fold(send->MaxData, send->PeerMaxData), send->OrderedStreamBytesSent);
    sum = fold(fold(sum, send->OrderedStreamBytesReceived), connection->Stats.Send.TotalStreamBytes);
    if (!stream) return sum;
    sum = fold(fold(sum, stream->MaxAllowedSendOffset), stream->MaxAllowedRecvOffset);
    return fold(fold(sum, stream->SendWindow), stream->RecvBuffer.VirtualBufferLength);
}

struct guarded guard_enter(const QUIC_CONGESTION_CONTROL *controller) {
    const QUIC_CONNECTION *connection = QuicCongestionControlGetConnection(controller);
    const QUIC_STREAM *stream = watched[current_end].stream;
    if (watched[current_end].connection != connection) stream = NULL;
    return (struct guarded){connection, stream, settings_sum(connection), flow_control_sum(connection, stream)};
}

void guard_leave(const struct guarded *before) {
    if (settings_sum(before->connection) != before->settings) _exit(EXIT_CHANGED_SETTINGS);
    if (flow_control_sum(before->connection, before->stream) != before->flow_control) _exit(EXIT_CHANGED_FLOW_CONTROL);
}
