#include "load/server.h"
#include "controller/guard.h"
#include "load/fail.h"

struct response {
    enum workload workload;
    bool requested;
    uint64_t outstanding_bytes, ideal_bytes;
};

static void respond(HQUIC stream, struct response *response) {
    static const QUIC_BUFFER small = {SMALL_RESPONSE_BYTES, quic_payload}, large = {SEND_BYTES, quic_payload};
    if (response->workload == WORKLOAD_REQUESTS) {
        quic->StreamSend(stream, &small, 1, QUIC_SEND_FLAG_FIN, NULL);
        return;
    }
    while (response->outstanding_bytes < response->ideal_bytes) {
        response->outstanding_bytes += SEND_BYTES;
        quic->StreamSend(stream, &large, 1, QUIC_SEND_FLAG_NONE, NULL);
    }
}

static QUIC_STATUS on_stream(HQUIC stream, void *context, QUIC_STREAM_EVENT *event) {
    struct response *response = context;
    bool streaming = response->requested && response->workload == WORKLOAD_BULK;
    switch (event->Type) {
    case QUIC_STREAM_EVENT_PEER_SEND_SHUTDOWN:
        response->requested = true;
        respond(stream, response);
        break;
    case QUIC_STREAM_EVENT_SEND_COMPLETE:
        if (!streaming || event->SEND_COMPLETE.Canceled) break;
        response->outstanding_bytes -= SEND_BYTES;
        respond(stream, response);
        break;
    case QUIC_STREAM_EVENT_IDEAL_SEND_BUFFER_SIZE:
        response->ideal_bytes = CXPLAT_MAX(response->ideal_bytes, event->IDEAL_SEND_BUFFER_SIZE.ByteCount);
        if (streaming) respond(stream, response);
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

static QUIC_STATUS on_connection(HQUIC connection, void *context, QUIC_CONNECTION_EVENT *event) {
    struct server *server = context;
    if (event->Type == QUIC_CONNECTION_EVENT_CONNECTED) server->connection = connection;
    if (event->Type != QUIC_CONNECTION_EVENT_PEER_STREAM_STARTED) return QUIC_STATUS_SUCCESS;
    struct response *response = malloc(sizeof *response);
    if (!response) return QUIC_STATUS_OUT_OF_MEMORY;
    *response = (struct response){.workload = server->workload, .ideal_bytes = 2 * SEND_BYTES};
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
