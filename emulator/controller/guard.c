#include "controller/guard.h"
#include "controller/controller.h"
#include "load/fail.h"

static const QUIC_STREAM *streams[MAX_ENDS];

void guard_watch_stream(HQUIC stream) {
    streams[current_end] = (const QUIC_STREAM *)stream;
}

void guard_forget_stream(HQUIC stream) {
    if (streams[current_end] == (const QUIC_STREAM *)stream) streams[current_end] = NULL;
}

// This runs around every call of a controller, so it is a sum and not a hash. The weights keep a limit that is raised
// and a count that is lowered by as much from cancelling.
static inline uint64_t fold(uint64_t sum, uint64_t word) {
    return sum * 3 + word;
}

static inline uint64_t settings_sum(const QUIC_CONNECTION *connection) {
    uint64_t sum = connection->Paths[0].Mtu;
#pragma GCC unroll 32
    for (size_t at = 0; at + sizeof sum <= sizeof connection->Settings; at += sizeof sum) {
        uint64_t word;
        memcpy(&word, (const char *)&connection->Settings + at, sizeof word);
        sum += word;
    }
    return fold(fold(sum, connection->PacketTolerance), connection->PeerPacketTolerance);
}

static inline uint64_t flow_control_sum(const QUIC_CONNECTION *connection) {
    const QUIC_SEND *send = &connection->Send;
    uint64_t sum = fold(fold(send->MaxData, send->PeerMaxData), send->OrderedStreamBytesSent);
    sum = fold(sum, send->OrderedStreamBytesReceived);
    const QUIC_STREAM *stream = streams[current_end];
    if (!stream) return sum;
    sum = fold(fold(sum, stream->MaxAllowedSendOffset), stream->MaxAllowedRecvOffset);
    return fold(fold(sum, stream->SendWindow), stream->RecvBuffer.VirtualBufferLength);
}

struct guarded guard_enter(const QUIC_CONGESTION_CONTROL *controller) {
    const QUIC_CONNECTION *connection = QuicCongestionControlGetConnection(controller);
    return (struct guarded){controller, settings_sum(connection), flow_control_sum(connection)};
}

void guard_leave(const struct guarded *before) {
    struct guarded after = guard_enter(before->controller);
    if (after.settings != before->settings) _exit(EXIT_CHANGED_SETTINGS);
    if (after.flow_control != before->flow_control) _exit(EXIT_CHANGED_FLOW_CONTROL);
}
