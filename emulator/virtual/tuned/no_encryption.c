// Packets keep their size, tag included, but travel in the clear.
#include "precomp.h"

QUIC_STATUS CxPlatEncrypt(CXPLAT_KEY *key, const uint8_t *const iv, uint16_t header_bytes, const uint8_t *const header,
                          uint16_t bytes, uint8_t *buffer) {
    (void)key, (void)iv, (void)header_bytes, (void)header, (void)bytes, (void)buffer;
    return QUIC_STATUS_SUCCESS;
}

QUIC_STATUS CxPlatDecrypt(CXPLAT_KEY *key, const uint8_t *const iv, uint16_t header_bytes, const uint8_t *const header,
                          uint16_t bytes, uint8_t *buffer) {
    return CxPlatEncrypt(key, iv, header_bytes, header, bytes, buffer);
}

QUIC_STATUS CxPlatHpComputeMask(CXPLAT_HP_KEY *key, uint8_t count, const uint8_t *const samples, uint8_t *mask) {
    (void)key, (void)samples;
    for (int index = 0; index < count; index++)
        memset(mask + index * CXPLAT_HP_SAMPLE_LENGTH, 0, CXPLAT_HP_SAMPLE_LENGTH);
    return QUIC_STATUS_SUCCESS;
}

// MsQuic's crypt.c calls this in the place of CxPlatHashCompute, with which it derives the packets' keys.
QUIC_STATUS derive_no_key(CXPLAT_HASH *hash, const uint8_t *const input, uint32_t input_bytes, uint32_t bytes,
                          uint8_t *const output) {
    (void)hash, (void)input, (void)input_bytes;
    memset(output, 0, bytes);
    return QUIC_STATUS_SUCCESS;
}
