// Takes the place of MsQuic's sockets: Linux's with segmentation offload, as far as its core can tell.
#include "virtual/datapath.h"
#include "virtual/host.h"

enum { MAX_BATCH_BYTES = 0xffe3, NORMAL_DATAPATH = 1 };

struct CXPLAT_DATAPATH {
    CXPLAT_UDP_DATAPATH_CALLBACKS callbacks;
};

struct CXPLAT_SOCKET {
    void *context;
    CXPLAT_ROUTE route;
};

// A batch of datagrams of one size. A shorter one ends it.
struct CXPLAT_SEND_DATA {
    struct fifo datagrams;
    struct datagram *open;
    QUIC_BUFFER buffer;
    uint32_t segment_bytes, total_bytes;
    uint8_t ecn;
    bool full;
};

static CXPLAT_DATAPATH datapath;
static CXPLAT_POOL batches;

QUIC_ADDR datapath_address(uint8_t flow, bool server) {
    struct sockaddr_in address = {AF_INET, htons((server ? 4433 : 50000) + flow), {htonl(INADDR_LOOPBACK)}, {0}};
    QUIC_ADDR result = {0};
    result.Ipv4 = address;
    return result;
}

CXPLAT_DATAPATH *datapath_open(const CXPLAT_UDP_DATAPATH_CALLBACKS *callbacks) {
    CxPlatPoolInitialize(FALSE, sizeof(CXPLAT_SEND_DATA), 0, &batches);
    datapath.callbacks = *callbacks;
    return &datapath;
}

CXPLAT_DATAPATH_FEATURES CxPlatDataPathGetSupportedFeatures(CXPLAT_DATAPATH *path, CXPLAT_SOCKET_FLAGS flags) {
    (void)path, (void)flags;
    return CXPLAT_DATAPATH_FEATURE_SEND_SEGMENTATION;
}

BOOLEAN CxPlatDataPathIsPaddingPreferred(CXPLAT_DATAPATH *path, CXPLAT_SEND_DATA *batch) {
    (void)path, (void)batch;
    return TRUE;
}

QUIC_STATUS CxPlatSocketCreateUdp(CXPLAT_DATAPATH *path, const CXPLAT_UDP_CONFIG *config, CXPLAT_SOCKET **created) {
    (void)path;
    CXPLAT_SOCKET *socket = calloc(1, sizeof *socket);
    if (!socket) return QUIC_STATUS_OUT_OF_MEMORY;
    bool server = !config->RemoteAddress;
    socket->context = config->CallbackContext;
    socket->route = (CXPLAT_ROUTE){.LocalAddress = datapath_address(host->flow, server),
                                   .RemoteAddress = datapath_address(host->flow, !server),
                                   .DatapathType = NORMAL_DATAPATH,
                                   .State = RouteResolved};
    *created = host->socket = socket;
    return QUIC_STATUS_SUCCESS;
}

void CxPlatSocketDelete(CXPLAT_SOCKET *socket) {
    host->socket = NULL;
    free(socket);
}

uint16_t CxPlatSocketGetLocalMtu(CXPLAT_SOCKET *socket, CXPLAT_ROUTE *route) {
    (void)socket, (void)route;
    return CXPLAT_MAX_MTU;
}

void CxPlatSocketGetLocalAddress(CXPLAT_SOCKET *socket, QUIC_ADDR *address) {
    *address = socket->route.LocalAddress;
}

void CxPlatSocketGetRemoteAddress(CXPLAT_SOCKET *socket, QUIC_ADDR *address) {
    *address = socket->route.RemoteAddress;
}

QUIC_STATUS CxPlatResolveRoute(CXPLAT_SOCKET *socket, CXPLAT_ROUTE *route, uint8_t path, void *context,
                               CXPLAT_ROUTE_RESOLUTION_CALLBACK_HANDLER callback) {
    (void)socket, (void)path, (void)context, (void)callback;
    route->State = RouteResolved;
    return QUIC_STATUS_SUCCESS;
}

void CxPlatUpdateRoute(CXPLAT_ROUTE *destination, CXPLAT_ROUTE *source) {
    (void)destination, (void)source;
}

void QuicCopyRouteInfo(CXPLAT_ROUTE *destination, CXPLAT_ROUTE *source) {
    *destination = *source;
}

CXPLAT_SEND_DATA *CxPlatSendDataAlloc(CXPLAT_SOCKET *socket, CXPLAT_SEND_CONFIG *config) {
    (void)socket;
    CXPLAT_SEND_DATA *batch = CxPlatPoolAlloc(&batches);
    if (batch) *batch = (CXPLAT_SEND_DATA){.segment_bytes = config->MaxPacketSize, .ecn = config->ECN};
    return batch;
}

BOOLEAN CxPlatSendDataIsFull(CXPLAT_SEND_DATA *batch) {
    uint32_t bytes = batch->buffer.Length;
    if (!bytes) return batch->full;
    CXPLAT_FRE_ASSERT(bytes <= MAX_PAYLOAD_BYTES);
    batch->open->packet.payload_bytes = bytes;
    fifo_push(&batch->datagrams, &batch->open->packet);
    batch->open = NULL;
    batch->buffer.Length = 0;
    batch->total_bytes += bytes;
    host->actor.clock_ns += machine.packet_ns;
    return batch->full = bytes != batch->segment_bytes || batch->total_bytes + bytes > MAX_BATCH_BYTES;
}

QUIC_BUFFER *CxPlatSendDataAllocBuffer(CXPLAT_SEND_DATA *batch, uint16_t bytes) {
    if (CxPlatSendDataIsFull(batch) || bytes > MAX_PAYLOAD_BYTES) return NULL;
    if (!batch->open) batch->open = datagram_take();
    batch->buffer = (QUIC_BUFFER){bytes, batch->open->contents->payload};
    return &batch->buffer;
}

void CxPlatSendDataFreeBuffer(CXPLAT_SEND_DATA *batch, QUIC_BUFFER *buffer) {
    (void)batch;
    buffer->Length = 0;
}

void CxPlatSendDataFree(CXPLAT_SEND_DATA *batch) {
    if (batch->open) datagram_release(batch->open);
    for (struct packet *packet; (packet = fifo_pop(&batch->datagrams));)
        datagram_release((struct datagram *)packet);
    CxPlatPoolFree(batch);
}

void CxPlatSocketSend(CXPLAT_SOCKET *socket, const CXPLAT_ROUTE *route, CXPLAT_SEND_DATA *batch) {
    (void)socket, (void)route;
    CxPlatSendDataIsFull(batch);
    host->actor.clock_ns += machine.send_call_ns;
    for (struct packet *packet; (packet = fifo_pop(&batch->datagrams));) {
        packet->flow = host->flow;
        packet->ecn = batch->ecn;
        actor_post(host->output, (struct datagram *)packet, host->actor.clock_ns);
    }
    CxPlatSendDataFree(batch);
}

void datapath_receive(struct datagram *datagram) {
    CXPLAT_SOCKET *socket = host->socket;
    host->actor.clock_ns += machine.packet_ns;
    if (!socket) {
        datagram_release(datagram);
        return;
    }
    CXPLAT_RECV_DATA *received = (CXPLAT_RECV_DATA *)&datagram->contents->received;
    *received = (CXPLAT_RECV_DATA){.Route = &socket->route,
                                   .Buffer = datagram->contents->payload,
                                   .BufferLength = datagram->packet.payload_bytes,
                                   .TypeOfService = datagram->packet.ecn,
                                   .Allocated = TRUE,
                                   .DatapathType = NORMAL_DATAPATH};
    datapath.callbacks.Receive(socket, socket->context, received);
}

void CxPlatRecvDataReturn(CXPLAT_RECV_DATA *chain) {
    while (chain) {
        struct datagram *datagram = CXPLAT_CONTAINING_RECORD(chain, struct contents, received)->datagram;
        chain = chain->Next;
        datagram_release(datagram);
    }
}
