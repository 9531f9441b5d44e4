// Only the controller knows its window, and a candidate's function for it may do more than answer: reading the clock
// takes time, and it may draw random numbers or keep an average. So all that is put back after the call.
#include "virtual/window.h"
#include "controller/statics.h"
#include "load/fail.h"

uint32_t peek_window(struct host *owner, HQUIC connection, uint64_t now_ns) {
    if (!connection) return 0;
    QUIC_CONGESTION_CONTROL *controller = &((QUIC_CONNECTION *)connection)->CongestionControl;
    struct statics statics = {.code = (uintptr_t)controller->QuicCongestionControlGetCongestionWindow};
    // MsQuic needs the function only for its statistics, so a controller can work without one.
    if (!statics_find(&statics)) return 0;

    size_t static_bytes = statics.end - statics.start;
    void *statics_before = malloc(static_bytes + 1);
    require(statics_before != NULL, "copy the controller's variables");
    memcpy(statics_before, (void *)statics.start, static_bytes);
    QUIC_CONGESTION_CONTROL controller_before = *controller;
    struct host host_before = *owner;

    host_enter(owner);
    owner->actor.clock_ns = CXPLAT_MAX(owner->actor.clock_ns, now_ns);
    uint32_t window_bytes = QuicCongestionControlGetCongestionWindow(controller);

    *owner = host_before;
    *controller = controller_before;
    memcpy((void *)statics.start, statics_before, static_bytes);
    free(statics_before);
    return window_bytes;
}
