#pragma once
#include "load/quic.h"

// Answers each request once all of it has come: without end for a download, and with the flow's size otherwise.
struct server {
    struct quic_end end;
    const struct flow *flow;
    uint16_t port;
    // The latest connection. Null until a handshake is done, and between fresh connections.
    HQUIC connection;
    uint64_t earlier_resent_bytes;
    // When it gave up on its connection, or 0. The client is not told. Read from another thread in real time.
    _Atomic uint64_t disconnected_us;
};

// `identity` is a PEM file with a certificate and its key. A port of 0 in `address` takes a free one.
void server_listen(struct server *server, const char *identity, const QUIC_ADDR *address);

// The bytes of stream data that it has sent again so far.
uint64_t server_resent_bytes(const struct server *server);
