// Takes the place of MsQuic's worker threads, clock and random numbers.
#include "virtual/host.h"
#include "controller/controller.h"
#include "virtual/datapath.h"
#include "link/random.h"
#include "load/platform.h"

struct host *host;

void host_enter(struct host *next) {
    host = next;
    current_end = next->end;
}

uint64_t CxPlatTimeUs64(void) {
    host->actor.clock_ns += machine.clock_read_ns;
    return platform_time_us();
}

uint64_t platform_time_us(void) {
    return BOOT_US + host->actor.clock_ns / 1000;
}

void platform_set_alarm(uint64_t at_us) {
    host->alarm_ns = (at_us - BOOT_US) * 1000;
}

void host_check_alarm(void) {
    if (host->actor.clock_ns < host->alarm_ns) return;
    host->alarm_ns = NEVER_NS;
    client_on_alarm(host->client);
}

QUIC_STATUS CxPlatRandom(uint32_t length, void *buffer) {
    for (uint32_t at = 0; at < length; at++)
        ((uint8_t *)buffer)[at] = random_next(&host->random);
    return QUIC_STATUS_SUCCESS;
}

uint32_t CxPlatProcCurrentNumber(void) {
    return 0;
}

CXPLAT_THREAD_ID CxPlatCurThreadID(void) {
    return host->end + 1;
}

void CxPlatSystemLoad(void) {
    CxPlatProcessorCount = 1;
}

// A worker belongs to the host that last woke it. Only the library's own, which takes in new connections, ever moves.
void CxPlatWakeExecutionContext(CXPLAT_EXECUTION_CONTEXT *context) {
    if (context->CxPlatContext == host) return;
    context->CxPlatContext = host;
    for (int index = 0; index < host->context_count; index++)
        if (host->contexts[index] == context) return;
    CXPLAT_FRE_ASSERT(host->context_count < MAX_CONTEXTS);
    host->contexts[host->context_count++] = context;
}

void CxPlatWorkerPoolAddExecutionContext(CXPLAT_WORKER_POOL *pool, CXPLAT_EXECUTION_CONTEXT *context, uint16_t index) {
    (void)pool, (void)index;
    CxPlatWakeExecutionContext(context);
}

// Returns how long the thread may sleep. As in MsQuic, that is whole milliseconds, rounded down but at least one.
static uint32_t run_workers(void) {
    CXPLAT_EXECUTION_STATE state = {.TimeNow = CxPlatTimeUs64(), .ThreadID = CxPlatCurThreadID()};
    for (int index = 0; index < host->context_count; index++) {
        CXPLAT_EXECUTION_CONTEXT *context = host->contexts[index];
        if (context->CxPlatContext != host || !(context->Ready || context->NextTimeUs <= state.TimeNow)) continue;
        context->Ready = FALSE;
        host->actor.clock_ns += machine.turn_ns;
        context->Callback(context->Context, &state);
    }
    uint64_t next_us = UINT64_MAX;
    for (int index = 0; index < host->context_count; index++) {
        const CXPLAT_EXECUTION_CONTEXT *context = host->contexts[index];
        if (context->CxPlatContext == host) next_us = CXPLAT_MIN(next_us, context->Ready ? 0 : context->NextTimeUs);
    }
    if (next_us <= state.TimeNow) return 0;
    if (next_us == UINT64_MAX) return UINT32_MAX;
    return CXPLAT_MAX(1, CXPLAT_MIN(US_TO_MS(next_us - state.TimeNow), UINT32_MAX - 1));
}

void host_run(struct host *next) {
    host_enter(next);
    host_check_alarm();
    while (actor_has_mail(&host->actor))
        datapath_receive((struct datagram *)fifo_pop(&host->actor.inbox));
    actor_sleep(&host->actor, run_workers());
    actor_expect(&host->actor, host->alarm_ns);
}
