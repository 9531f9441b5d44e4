#pragma once
#include "precomp.h"
#include "load/job.h"

// The sizes and settings are those of MsQuic's own benchmark, secnetperf.
enum {
    SEND_BYTES = 0x10000,
    DOWNLOAD_REQUEST_BYTES = SEND_BYTES,
    SMALL_REQUEST_BYTES = 512,
};

extern const QUIC_API_TABLE *quic;
extern const QUIC_BUFFER quic_alpn;
// What both ends send. Nothing reads it.
extern uint8_t quic_payload[SEND_BYTES];

struct quic_end {
    HQUIC registration, configuration;
};

// Opens the library at the first call.
struct quic_end quic_open_end(QUIC_SETTINGS *settings, const QUIC_CREDENTIAL_CONFIG *credential);

// MsQuic sends ECN-capable packets only when told to. Call it once an end is open, and before any connection is.
void quic_offer_ecn(const struct path *path);

#define QUIC_SET(settings, name, value) ((settings)->name = (value), (settings)->IsSet.name = TRUE)
