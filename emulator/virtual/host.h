#pragma once
#include "load/client.h"
#include "virtual/actor.h"

// MsQuic takes a time of 0 for none.
#define BOOT_US 1000000000

enum { MAX_CONTEXTS = 4 };

// One end of a flow: the thread that runs MsQuic's socket and workers.
struct host {
    struct actor actor;
    int end;
    uint8_t flow;
    struct actor *output;
    // Null at a server.
    struct client *client;
    uint64_t alarm_ns;
    CXPLAT_SOCKET *socket;
    CXPLAT_EXECUTION_CONTEXT *contexts[MAX_CONTEXTS];
    int context_count;
    // What MsQuic and the controller draw from; apart from the timing's, so that neither shifts the other.
    uint64_t random;
};

// Whatever MsQuic does, it does on this host's clock.
extern struct host *host;

void host_enter(struct host *next);
void host_run(struct host *next);
// Calls the current host's client, if its alarm is due.
void host_check_alarm(void);
