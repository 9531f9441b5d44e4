#pragma once
#include "load/quic.h"

// Answers each request once all of it has come: without end for a download, with 4,000 bytes otherwise.
struct server {
    struct quic_end end;
    enum workload workload;
    uint16_t port;
    // Null until a handshake is done. It is never closed, so it stays valid.
    HQUIC connection;
};

// `identity` is a PEM file with a certificate and its key. A port of 0 in `address` takes a free one.
void server_listen(struct server *server, const char *identity, const QUIC_ADDR *address);
