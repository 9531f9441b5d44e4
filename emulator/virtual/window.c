// Only the controller knows its window, and a candidate's function for it may do more than answer: reading the clock
// takes time, and it may draw random numbers or keep an average. So all that is put back after the call.
#include "virtual/window.h"
#include "load/fail.h"
#include <link.h>

// The static variables of the shared object that holds `code`.
struct statics {
    uintptr_t code, start, end;
};

static int find_statics(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    struct statics *statics = context;
    uintptr_t writable = 0, writable_end = 0, read_only_end = 0;
    bool holds_code = false;
    for (int index = 0; index < object->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[index];
        uintptr_t start = object->dlpi_addr + segment->p_vaddr, end = start + segment->p_memsz;
        // The loader protects the first part of the writable segment once it has filled it in.
        if (segment->p_type == PT_GNU_RELRO) read_only_end = end;
        if (segment->p_type != PT_LOAD) continue;
        if (segment->p_flags & PF_W) writable = start, writable_end = end;
        if (start <= statics->code && statics->code < end) holds_code = true;
    }
    if (!holds_code) return 0;
    statics->start = CXPLAT_MAX(writable, read_only_end);
    statics->end = CXPLAT_MAX(statics->start, writable_end);
    return 1;
}

uint32_t peek_window(struct host *owner, HQUIC connection, uint64_t now_ns) {
    if (!connection) return 0;
    QUIC_CONGESTION_CONTROL *controller = &((QUIC_CONNECTION *)connection)->CongestionControl;
    struct statics statics = {.code = (uintptr_t)controller->QuicCongestionControlGetCongestionWindow};
    // MsQuic needs the function only for its statistics, so a controller can work without one.
    if (!dl_iterate_phdr(find_statics, &statics)) return 0;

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
