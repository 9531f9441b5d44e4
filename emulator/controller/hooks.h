// The build includes this in its copy of MsQuic's congestion_control.h, and puts the two macros to use there.
#pragma once
#include <stdint.h>

// Room for the members that candidates add, so that a changed header needs only the controller compiled again.
#define CCFORGE_ROOM_BYTES 8192

void ccforge_record(const char *name, double value);

#ifdef CCFORGE_CANDIDATE
// The value is worked out whether or not the run is recorded, so that recording changes nothing.
#define CCFORGE_RECORD(name, value) ccforge_record(name, (double)(value))
#define CCFORGE_GUARD(controller)
#else

struct QUIC_CONGESTION_CONTROL;

// What a controller may read but not change.
struct guarded {
    const struct QUIC_CONNECTION *connection;
    const struct QUIC_STREAM *stream;
    uint64_t settings, flow_control;
};

struct guarded guard_enter(const struct QUIC_CONGESTION_CONTROL *controller);
void guard_leave(const struct guarded *before);

// Ends the process if the rest of the block changes the connection's settings or flow control.
#define CCFORGE_GUARD(controller) struct guarded guarded __attribute__((cleanup(guard_leave))) = guard_enter(controller)

#endif
