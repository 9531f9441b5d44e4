// The parts of the platform whose form differs between versions of MsQuic. The Makefile defines MSQUIC_HAS_NAME for
// each NAME below that MsQuic's headers hold, so a fork is known by what it has and not by its number.
#include "virtual/datapath.h"

QUIC_STATUS CxPlatDataPathInitialize(uint32_t context_bytes, const CXPLAT_UDP_DATAPATH_CALLBACKS *udp,
                                     const CXPLAT_TCP_DATAPATH_CALLBACKS *tcp, CXPLAT_WORKER_POOL *pool,
#ifdef MSQUIC_HAS_CXPLAT_DATAPATH_INIT_CONFIG // From 2.5.5.
                                     __attribute__((unused)) CXPLAT_DATAPATH_INIT_CONFIG *config,
#endif
                                     CXPLAT_DATAPATH **created) {
    (void)context_bytes, (void)tcp, (void)pool;
    *created = datapath_open(udp);
    return QUIC_STATUS_SUCCESS;
}

#ifdef MSQUIC_HAS_CxPlatSocketGetQtipEnabled // From 2.5.9.
BOOLEAN CxPlatSocketGetQtipEnabled(CXPLAT_SOCKET *socket) {
    (void)socket;
    return FALSE;
}
#endif

#ifdef MSQUIC_HAS_CXPLAT_WORKER_POOL_REF // From 2.6.
CXPLAT_WORKER_POOL *CxPlatWorkerPoolCreate(QUIC_GLOBAL_EXECUTION_CONFIG *config, CXPLAT_WORKER_POOL_REF holder) {
    (void)holder;
#else
CXPLAT_WORKER_POOL *CxPlatWorkerPoolCreate(QUIC_GLOBAL_EXECUTION_CONFIG *config) {
#endif
    (void)config;
    static char pool;
    return (CXPLAT_WORKER_POOL *)&pool;
}
