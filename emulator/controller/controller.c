// Takes the place of MsQuic's BBR, whichever controller is loaded.
#include "precomp.h"
#include "controller/controller.h"
#include "controller/guard.h"
#include "controller/statics.h"
#include "load/fail.h"
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>

typedef void initialize_function(QUIC_CONGESTION_CONTROL *, const QUIC_SETTINGS_INTERNAL *);

int current_end;
void (*controller_before_first_run)(void);
static initialize_function *initializers[MAX_ENDS];
static const char *paths[MAX_ENDS];
static QUIC_CONGESTION_CONTROL *waiting[MAX_ENDS];

// A controller with no static variables needs only one copy, which leaves more of the processor's cache to the rest.
static initialize_function *find_shareable(const char *path) {
    for (int end = 0; end < MAX_ENDS && paths[end]; end++) {
        struct statics statics = {.code = (uintptr_t)initializers[end]};
        if (!strcmp(paths[end], path) && statics_find(&statics) && statics.start == statics.end)
            return initializers[end];
    }
    return NULL;
}

void controller_load(int end, const char *path) {
    initializers[end] = find_shareable(path);
    paths[end] = path;
    if (initializers[end]) return;
    // The loader maps a file only once, so each end gets a file of its own. It stays open to keep its name unique.
    int original = open(path, O_RDONLY), copy = memfd_create("controller", 0);
    require(original >= 0 && copy >= 0 && sendfile(copy, original, NULL, INT32_MAX) > 0, "copy the controller");
    close(original);
    char name[32];
    snprintf(name, sizeof name, "/proc/self/fd/%d", copy);
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (library) initializers[end] = (initialize_function *)dlsym(library, "ccforge_initialize");
    if (!initializers[end]) fprintf(stderr, "%s\n", dlerror());
    require(initializers[end] != NULL, "load the controller");
}

static void initialize(QUIC_CONGESTION_CONTROL *controller) {
    if (controller_before_first_run) controller_before_first_run();
    controller_before_first_run = NULL;
    CCFORGE_GUARD(controller);
    initializers[current_end](controller, &QuicCongestionControlGetConnection(controller)->Settings);
}

// A client gets here just before it opens its socket, which the sandbox would forbid. Its controller waits for that.
void BbrCongestionControlInitialize(QUIC_CONGESTION_CONTROL *controller, const QUIC_SETTINGS_INTERNAL *settings) {
    (void)settings;
    if (QuicCongestionControlGetConnection(controller)->Paths[0].Binding)
        initialize(controller);
    else
        waiting[current_end] = controller;
}

// Fresh connections ask for a shared socket, which stays open from one to the next.
static QUIC_STATUS get_binding(const CXPLAT_UDP_CONFIG *config, QUIC_BINDING **binding) {
    static QUIC_BINDING *shared[MAX_ENDS];
    if (!(config->Flags & CXPLAT_SOCKET_FLAG_SHARE)) return QuicLibraryGetBinding(config, binding);
    QUIC_STATUS status =
        shared[current_end] ? QUIC_STATUS_SUCCESS : QuicLibraryGetBinding(config, &shared[current_end]);
    if (QUIC_SUCCEEDED(status)) QuicLibraryTryAddRefBinding(*binding = shared[current_end]);
    return status;
}

// MsQuic's connection.c calls this in the place of QuicLibraryGetBinding.
QUIC_STATUS bind_then_initialize(const CXPLAT_UDP_CONFIG *config, QUIC_BINDING **binding) {
    QUIC_STATUS status = get_binding(config, binding);
    require(QUIC_SUCCEEDED(status), "open a socket");
    if (waiting[current_end]) initialize(waiting[current_end]);
    waiting[current_end] = NULL;
    return status;
}
