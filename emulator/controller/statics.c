#include "precomp.h"
#include "controller/statics.h"
#include <link.h>

static int look_in(struct dl_phdr_info *object, size_t size, void *context) {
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

bool statics_find(struct statics *statics) {
    return dl_iterate_phdr(look_in, statics);
}
