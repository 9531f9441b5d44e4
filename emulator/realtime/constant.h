// The two ends of a flow of constant traffic. Each runs in a thread of its own, on a plain socket.
#pragma once
#include "load/client.h"

// Sends from when the client has made itself known. Returns the port that it listens on.
uint16_t constant_serve(const struct job *job, int flow, const QUIC_ADDR *address);

// Counts what arrives for a client that has been started.
void constant_fetch(struct client *client);
