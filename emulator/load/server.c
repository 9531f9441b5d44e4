#include "load/server.h"
#include "controller/guard.h"
#include "load/fail.h"
#include "load/platform.h"

struct response {
    bool requested;
    uint64_t unsent_bytes, outstanding_bytes, ideal_bytes;
    QUIC_BUFFER last;
};

// In real time, connections come and go on several threads.
static pthread_mutex_t connection_lock __attribute__((unused)) = PTHREAD_MUTEX_INITIALIZER;

static void respond(HQUIC stream, struct response *response) {
    static const QUIC_BUFFER full = {SEND_BYTES, quic_payload};
    while (response->requested && response->unsent_bytes && response->outstanding_bytes < response->ideal_bytes) {
        bool ends = response->unsent_bytes <= SEND_BYTES;
        if (ends) response->last = (QUIC_BUFFER){response->unsent_bytes, quic_payload};
        const QUIC_BUFFER *buffer = ends ? &response->last : &full;
        response->unsent_bytes -= buffer->Length;
        response->outstanding_bytes += SEND_BYTES;
        quic->StreamSend(stream, buffer, 1, ends ? QUIC_SEND_FLAG_FIN : QUIC_SEND_FLAG_NONE, NULL);
    }
}

static QUIC_STATUS on_stream(HQUIC stream, void *context, QUIC_STREAM_EVENT *event) {
    struct response *response = context;
    switch (event->Type) {
    case QUIC_STREAM_EVENT_PEER_SEND_SHUTDOWN:
        response->requested = true;
        respond(stream, response);
        break;
    case QUIC_STREAM_EVENT_SEND_COMPLETE:
        if (event->SEND_COMPLETE.Canceled) break;
        response->outstanding_bytes -= SEND_BYTES;
        respond(stream, response);
        break;
    case QUIC_STREAM_EVENT_IDEAL_SEND_BUFFER_SIZE:
        response->ideal_bytes = CXPLAT_MAX(response->ideal_bytes, event->IDEAL_SEND_BUFFER_SIZE.ByteCount);
        respond(stream, response);
        break;
    case QUIC_STREAM_EVENT_PEER_SEND_ABORTED:
    case QUIC_STREAM_EVENT_PEER_RECEIVE_ABORTED:
        quic->StreamShutdown(stream, QUIC_STREAM_SHUTDOWN_FLAG_ABORT, 0);
        break;
    case QUIC_STREAM_EVENT_SHUTDOWN_COMPLETE:
        guard_forget_stream(stream);
        quic->StreamClose(stream);
        free(response);
        break;
    default:
        break;
    }
    return QUIC_STATUS_SUCCESS;
}

static uint64_t resent_bytes(HQUIC handle) {
    const QUIC_CONNECTION *connection = (const QUIC_CONNECTION *)handle;
    if (!connection) return 0;
    // In real time another thread may be between raising the one and the other.
    int64_t bytes = connection->Stats.Send.TotalStreamBytes - connection->Send.OrderedStreamBytesSent;
    return CXPLAT_MAX(bytes, 0);
}

uint64_t server_resent_bytes(const struct server *server) {
    (void)pthread_mutex_lock(&connection_lock);
    uint64_t bytes = server->earlier_resent_bytes + resent_bytes(server->connection);
    (void)pthread_mutex_unlock(&connection_lock);
    return bytes;
}

// The client is done with one connection before it opens the next, though the server may hear of that later.
static void note_connection(struct server *server, HQUIC connection, bool open) {
    (void)pthread_mutex_lock(&connection_lock);
    if (open || server->connection == connection) {
        server->earlier_resent_bytes += resent_bytes(server->connection);
        server->connection = open ? connection : NULL;
    }
    (void)pthread_mutex_unlock(&connection_lock);
}

static QUIC_STATUS on_connection(HQUIC connection, void *context, QUIC_CONNECTION_EVENT *event) {
    struct server *server = context;
    if (event->Type == QUIC_CONNECTION_EVENT_CONNECTED) note_connection(server, connection, true);
    // A fresh connection may time out here long after its client was done with it.
    if (event->Type == QUIC_CONNECTION_EVENT_SHUTDOWN_INITIATED_BY_TRANSPORT && !server->flow->fresh_connections &&
        server->connection == connection)
        server->disconnected_us = platform_time_us();
    if (event->Type == QUIC_CONNECTION_EVENT_SHUTDOWN_COMPLETE && server->flow->fresh_connections) {
        note_connection(server, connection, false);
        quic->ConnectionClose(connection);
    }
    if (event->Type != QUIC_CONNECTION_EVENT_PEER_STREAM_STARTED) return QUIC_STATUS_SUCCESS;
    struct response *response = malloc(sizeof *response);
    if (!response) return QUIC_STATUS_OUT_OF_MEMORY;
    uint64_t bytes = server->flow->workload == WORKLOAD_BULK ? UINT64_MAX : server->flow->response_bytes;
    // MsQuic tells a new stream its ideal buffer when the client raises the window, which a large one seldom needs.
    uint64_t ideal_bytes = CXPLAT_MAX(2 * SEND_BYTES, server->flow->receive_window_bytes);
    *response = (struct response){.unsent_bytes = bytes, .ideal_bytes = ideal_bytes};
    guard_watch_stream(event->PEER_STREAM_STARTED.Stream);
    quic->SetCallbackHandler(event->PEER_STREAM_STARTED.Stream, (void *)on_stream, response);
    return QUIC_STATUS_SUCCESS;
}

static QUIC_STATUS on_listener(HQUIC listener, void *context, QUIC_LISTENER_EVENT *event) {
    (void)listener;
    if (event->Type != QUIC_LISTENER_EVENT_NEW_CONNECTION) return QUIC_STATUS_SUCCESS;
    struct server *server = context;
    quic->SetCallbackHandler(event->NEW_CONNECTION.Connection, (void *)on_connection, server);
    return quic->ConnectionSetConfiguration(event->NEW_CONNECTION.Connection, server->end.configuration);
}

void server_listen(struct server *server, const char *identity, const QUIC_ADDR *address) {
    QUIC_SETTINGS settings = {0};
    QUIC_SET(&settings, ConnFlowControlWindow, 0x8000000);
    QUIC_SET(&settings, PeerBidiStreamCount, 10000);
    QUIC_SET(&settings, PeerUnidiStreamCount, 10000);
    QUIC_SET(&settings, ServerResumptionLevel, QUIC_SERVER_RESUME_AND_ZERORTT);
    QUIC_SET(&settings, OneWayDelayEnabled, TRUE);
    QUIC_CERTIFICATE_FILE files = {identity, identity};
    QUIC_CREDENTIAL_CONFIG credential = {.Type = QUIC_CREDENTIAL_TYPE_CERTIFICATE_FILE, .CertificateFile = &files};
    server->end = quic_open_end(&settings, &credential);

    HQUIC listener;
    QUIC_ADDR bound;
    uint32_t size = sizeof bound;
    require(QUIC_SUCCEEDED(quic->ListenerOpen(server->end.registration, on_listener, server, &listener)) &&
                QUIC_SUCCEEDED(quic->ListenerStart(listener, &quic_alpn, 1, address)) &&
                QUIC_SUCCEEDED(quic->GetParam(listener, QUIC_PARAM_LISTENER_LOCAL_ADDRESS, &size, &bound)),
            "listen on a port");
    server->port = QuicAddrGetPort(&bound);
}
