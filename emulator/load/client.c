#include "load/client.h"
#include "controller/guard.h"
#include "load/fail.h"

static QUIC_STATUS on_stream(HQUIC stream, void *context, QUIC_STREAM_EVENT *event);

static void send_request(struct client *client) {
    static const QUIC_BUFFER small = {SMALL_REQUEST_BYTES, quic_payload},
                             large = {DOWNLOAD_REQUEST_BYTES, quic_payload};
    client->stream_start_us = CxPlatTimeUs64();
    client->sent = client->answered = false;
    if (QUIC_FAILED(
            quic->StreamOpen(client->connection, QUIC_STREAM_OPEN_FLAG_NONE, on_stream, client, &client->stream)))
        return;
    guard_watch_stream(client->stream);
    const QUIC_BUFFER *request = client->workload == WORKLOAD_BULK ? &large : &small;
    quic->StreamSend(client->stream, request, 1, QUIC_SEND_FLAG_START | QUIC_SEND_FLAG_FIN, NULL);
}

static void on_download_bytes(struct client *client, uint64_t bytes) {
    struct flow_result *result = &client->result;
    uint64_t now_us = CxPlatTimeUs64();
    if (!result->first_byte_us) result->first_byte_us = now_us;
    uint64_t slice = (now_us - result->first_byte_us) / MS_TO_US(SLICE_MS);
    if (slice < MAX_SLICES) result->slice_bytes[slice] += bytes;
    result->received_bytes += bytes;
    if (now_us - result->first_byte_us < S_TO_US(client->job->seconds)) return;
    result->elapsed_us = now_us - client->stream_start_us;
    client->finished = true;
    quic->StreamShutdown(client->stream, QUIC_STREAM_SHUTDOWN_FLAG_ABORT_RECEIVE, 0);
}

static void on_response_end(struct client *client) {
    client->answered = true;
    if (client->result.requests < MAX_REQUESTS)
        client->latencies_us[client->result.requests++] = CxPlatTimeUs64() - client->stream_start_us;
}

static QUIC_STATUS on_stream(HQUIC stream, void *context, QUIC_STREAM_EVENT *event) {
    struct client *client = context;
    if (event->Type == QUIC_STREAM_EVENT_SHUTDOWN_COMPLETE) {
        guard_forget_stream(stream);
        quic->StreamClose(stream);
        return QUIC_STATUS_SUCCESS;
    }
    if (stream != client->stream || client->finished) return QUIC_STATUS_SUCCESS;
    if (event->Type == QUIC_STREAM_EVENT_SEND_COMPLETE && !event->SEND_COMPLETE.Canceled) client->sent = true;
    if (event->Type == QUIC_STREAM_EVENT_RECEIVE) {
        if (client->workload == WORKLOAD_BULK)
            on_download_bytes(client, event->RECEIVE.TotalBufferLength);
        else if (event->RECEIVE.Flags & QUIC_RECEIVE_FLAG_FIN)
            on_response_end(client);
    }
    if (client->sent && client->answered) send_request(client);
    return QUIC_STATUS_SUCCESS;
}

// A download that breaks off is still divided by its whole time, so that ending early never pays.
static void break_off(struct client *client) {
    struct flow_result *result = &client->result;
    if (client->finished) return;
    if (result->first_byte_us) {
        uint64_t due_us = result->first_byte_us + S_TO_US(client->job->seconds), now_us = CxPlatTimeUs64();
        result->elapsed_us = CXPLAT_MAX(due_us, now_us) - client->stream_start_us;
    }
    client->finished = true;
}

static QUIC_STATUS on_connection(HQUIC connection, void *context, QUIC_CONNECTION_EVENT *event) {
    (void)connection;
    if (event->Type == QUIC_CONNECTION_EVENT_CONNECTED) send_request(context);
    if (event->Type == QUIC_CONNECTION_EVENT_SHUTDOWN_COMPLETE) break_off(context);
    return QUIC_STATUS_SUCCESS;
}

void client_open(struct client *client) {
    QUIC_SETTINGS settings = {0};
    QUIC_CREDENTIAL_CONFIG credential = {.Flags = QUIC_CREDENTIAL_FLAG_CLIENT |
                                                  QUIC_CREDENTIAL_FLAG_NO_CERTIFICATE_VALIDATION};
    client->end = quic_open_end(&settings, &credential);
}

void client_start(struct client *client, const struct job *job, int flow, const QUIC_ADDR *server) {
    client->job = job;
    client->workload = job->flows[flow].workload;
    require(QUIC_SUCCEEDED(quic->ConnectionOpen(client->end.registration, on_connection, client, &client->connection)),
            "open a connection");
    // Setting the address through the API would wait for a worker thread, which virtual time lacks.
    QUIC_CONNECTION *connection = (QUIC_CONNECTION *)client->connection;
    connection->Paths[0].Route.RemoteAddress = *server;
    connection->State.RemoteAddressSet = TRUE;
    require(QUIC_SUCCEEDED(quic->ConnectionStart(client->connection, client->end.configuration,
                                                 QUIC_ADDRESS_FAMILY_INET, "localhost", QuicAddrGetPort(server))),
            "start a connection");
}

static int ascending(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void client_finish(struct client *client) {
    break_off(client);
    uint32_t requests = client->result.requests;
    if (!requests) return;
    qsort(client->latencies_us, requests, sizeof *client->latencies_us, ascending);
    client->result.median_latency_us = client->latencies_us[(requests - 1) / 2];
}
