// Included first in MsQuic's recv_buffer.c. Only the handshake's buffer, the one in single mode, is ever read.
#include "precomp.h"

#undef CxPlatCopyMemory
#define CxPlatCopyMemory(to, from, bytes)                                                                              \
    (RecvBuffer->RecvMode == QUIC_RECV_BUF_MODE_SINGLE ? (void)memcpy(to, from, bytes) : (void)0)
