#include "load/client.h"
#include "controller/guard.h"
#include "load/fail.h"
#include "load/platform.h"

// Well within the idle timeout.
enum { KEEP_ALIVE_MS = 20000 };

static QUIC_STATUS on_stream(HQUIC stream, void *context, QUIC_STREAM_EVENT *event);
static QUIC_STATUS on_connection(HQUIC connection, void *context, QUIC_CONNECTION_EVENT *event);

static bool downloads(const struct client *client) {
    return client->flow->workload == WORKLOAD_BULK;
}

static uint64_t end_us(const struct client *client) {
    return (downloads(client) ? client->result.first_byte_us : client->result.start_us) + client->duration_us;
}

// Ends the wait that is under way, if one is, and begins another.
static void wait_from(struct client *client, uint64_t now_us) {
    uint64_t since_us = client->waiting_since_us;
    if (since_us && now_us > since_us + client->result.longest_stall_us)
        client->result.longest_stall_us = now_us - since_us;
    client->waiting_since_us = now_us;
}

void client_count_bytes(struct client *client, uint64_t now_us, uint64_t bytes) {
    struct flow_result *result = &client->result;
    if (!result->first_byte_us) result->first_byte_us = now_us;
    uint64_t slice = (now_us - result->first_byte_us) / MS_TO_US(SLICE_MS);
    if (slice < MAX_SLICES) result->slice_bytes[slice] += bytes;
    result->received_bytes += bytes;
    wait_from(client, now_us);
}

static void open_connection(struct client *client) {
    require(QUIC_SUCCEEDED(quic->ConnectionOpen(client->end.registration, on_connection, client, &client->connection)),
            "open a connection");
    // Setting these through the API would wait for a worker thread, which virtual time lacks.
    QUIC_CONNECTION *connection = (QUIC_CONNECTION *)client->connection;
    connection->Paths[0].Route.RemoteAddress = client->server;
    connection->State.RemoteAddressSet = TRUE;
    // The sandbox allows no second socket, so fresh connections share one, and their ids tell them apart.
    connection->State.ShareBinding = client->flow->fresh_connections;
    if (client->flow->every_ms > KEEP_ALIVE_MS) QUIC_SET(&connection->Settings, KeepAliveIntervalMs, KEEP_ALIVE_MS);
    if (client->flow->receive_window_bytes)
        QUIC_SET(&connection->Settings, StreamRecvWindowBidiLocalDefault, client->flow->receive_window_bytes);
    require(
        QUIC_SUCCEEDED(quic->ConnectionStart(client->connection, client->end.configuration, QUIC_ADDRESS_FAMILY_INET,
                                             "localhost", QuicAddrGetPort(&client->server))),
        "start a connection");
}

static void send_request(struct client *client) {
    static const QUIC_BUFFER small = {SMALL_REQUEST_BYTES, quic_payload},
                             large = {DOWNLOAD_REQUEST_BYTES, quic_payload};
    client->stream_start_us = CxPlatTimeUs64();
    client->sent = client->answered = false;
    if (!downloads(client)) wait_from(client, client->stream_start_us);
    if (QUIC_FAILED(
            quic->StreamOpen(client->connection, QUIC_STREAM_OPEN_FLAG_NONE, on_stream, client, &client->stream)))
        return;
    quic->StreamSend(client->stream, downloads(client) ? &large : &small, 1, QUIC_SEND_FLAG_START | QUIC_SEND_FLAG_FIN,
                     NULL);
}

static void begin_request(struct client *client) {
    if (client->connection) {
        send_request(client);
        return;
    }
    // The wait for a connection that failed goes on.
    if (!client->waiting_since_us) wait_from(client, platform_time_us());
    open_connection(client);
}

// A response that overran its period is followed at once, and the lost time is not made up for.
static void plan_request(struct client *client) {
    uint64_t now_us = platform_time_us();
    client->request_due_us = CXPLAT_MAX(client->request_due_us + MS_TO_US((uint64_t)client->flow->every_ms), now_us);
    if (client->request_due_us == now_us)
        begin_request(client);
    else
        platform_set_alarm(CXPLAT_MIN(client->request_due_us, end_us(client)));
}

static void on_download_bytes(struct client *client, uint64_t bytes) {
    uint64_t now_us = CxPlatTimeUs64();
    client_count_bytes(client, now_us, bytes);
    if (now_us < end_us(client)) return;
    client->result.elapsed_us = now_us - client->stream_start_us;
    client->finished = true;
    quic->StreamShutdown(client->stream, QUIC_STREAM_SHUTDOWN_FLAG_ABORT_RECEIVE, 0);
}

static void on_response_bytes(struct client *client, uint64_t bytes, bool last) {
    client_count_bytes(client, platform_time_us(), bytes);
    if (!last) return;
    client->answered = true;
    client->waiting_since_us = 0;
    if (client->result.requests < MAX_REQUESTS)
        client->latencies_us[client->result.requests++] = CxPlatTimeUs64() - client->stream_start_us;
}

static void on_request_done(struct client *client) {
    client->stream = NULL;
    if (client->flow->fresh_connections)
        quic->ConnectionShutdown(client->connection, QUIC_CONNECTION_SHUTDOWN_FLAG_NONE, 0);
    else
        plan_request(client);
}

static QUIC_STATUS on_stream(HQUIC stream, void *context, QUIC_STREAM_EVENT *event) {
    struct client *client = context;
    if (event->Type == QUIC_STREAM_EVENT_START_COMPLETE) guard_watch_stream(stream);
    if (event->Type == QUIC_STREAM_EVENT_SHUTDOWN_COMPLETE) {
        guard_forget_stream(stream);
        quic->StreamClose(stream);
        return QUIC_STATUS_SUCCESS;
    }
    if (stream != client->stream || client->finished) return QUIC_STATUS_SUCCESS;
    if (event->Type == QUIC_STREAM_EVENT_SEND_COMPLETE && !event->SEND_COMPLETE.Canceled) client->sent = true;
    if (event->Type == QUIC_STREAM_EVENT_RECEIVE) {
        if (downloads(client))
            on_download_bytes(client, event->RECEIVE.TotalBufferLength);
        else
            on_response_bytes(client, event->RECEIVE.TotalBufferLength, event->RECEIVE.Flags & QUIC_RECEIVE_FLAG_FIN);
    }
    if (client->sent && client->answered) on_request_done(client);
    return QUIC_STATUS_SUCCESS;
}

// A flow that breaks off is still divided by its whole time, and stalls for the rest, so that ending early never pays.
static void break_off(struct client *client) {
    struct flow_result *result = &client->result;
    if (client->finished) return;
    if (!downloads(client)) {
        result->elapsed_us = client->duration_us;
        // Between two requests, the wait begins when the next is due.
        if (!client->waiting_since_us && client->request_due_us > platform_time_us())
            client->waiting_since_us = client->request_due_us;
        wait_from(client, end_us(client));
    } else if (result->first_byte_us) {
        uint64_t now_us = CxPlatTimeUs64(), until_us = CXPLAT_MAX(end_us(client), now_us);
        result->elapsed_us = until_us - client->stream_start_us;
        wait_from(client, until_us);
    } else {
        result->longest_stall_us = client->duration_us;
    }
    client->finished = true;
}

static void on_connection_end(struct client *client) {
    if (!client->flow->fresh_connections) {
        break_off(client);
        return;
    }
    quic->ConnectionClose(client->connection);
    client->connection = client->stream = NULL;
    if (!client->finished) plan_request(client);
}

static QUIC_STATUS on_connection(HQUIC connection, void *context, QUIC_CONNECTION_EVENT *event) {
    (void)connection;
    struct client *client = context;
    if (event->Type == QUIC_CONNECTION_EVENT_CONNECTED && !client->finished) send_request(client);
    bool is_cut = event->Type == QUIC_CONNECTION_EVENT_SHUTDOWN_INITIATED_BY_TRANSPORT ||
                  event->Type == QUIC_CONNECTION_EVENT_SHUTDOWN_INITIATED_BY_PEER;
    if (is_cut && !client->finished && !client->result.disconnected_us)
        client->result.disconnected_us = platform_time_us();
    if (event->Type == QUIC_CONNECTION_EVENT_SHUTDOWN_COMPLETE) on_connection_end(client);
    return QUIC_STATUS_SUCCESS;
}

void client_open(struct client *client) {
    QUIC_SETTINGS settings = {0};
    QUIC_CREDENTIAL_CONFIG credential = {.Flags = QUIC_CREDENTIAL_FLAG_CLIENT |
                                                  QUIC_CREDENTIAL_FLAG_NO_CERTIFICATE_VALIDATION};
    client->end = quic_open_end(&settings, &credential);
}

void client_start(struct client *client, const struct job *job, int flow, const QUIC_ADDR *server) {
    client->flow = &job->flows[flow];
    client->server = *server;
    client->duration_us = MS_TO_US((uint64_t)job_duration_ms(job, client->flow));
    client->request_due_us = client->result.start_us = platform_time_us();
    if (!downloads(client)) {
        wait_from(client, client->result.start_us);
        // MsQuic's clock rounds down, and the flow must not end early.
        platform_set_alarm(end_us(client) + 1);
    }
    if (client->flow->workload != WORKLOAD_CONSTANT) open_connection(client);
}

void client_on_alarm(struct client *client) {
    if (platform_time_us() >= end_us(client)) break_off(client);
    if (client->finished) return;
    platform_set_alarm(end_us(client));
    begin_request(client);
}

static int ascending(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

// By nearest rank.
static uint32_t percentile(const uint32_t *sorted, uint32_t count, uint32_t percent) {
    return sorted[(count * percent + 99) / 100 - 1];
}

void client_finish(struct client *client) {
    break_off(client);
    struct flow_result *result = &client->result;
    uint32_t requests = result->requests;
    if (!requests) return;
    qsort(client->latencies_us, requests, sizeof *client->latencies_us, ascending);
    result->median_latency_us = percentile(client->latencies_us, requests, 50);
    result->p90_latency_us = percentile(client->latencies_us, requests, 90);
    result->p99_latency_us = percentile(client->latencies_us, requests, 99);
}
