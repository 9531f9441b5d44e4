# Edits a copy of MsQuic's congestion_control.h: see hooks.h.
s|^#include "bbr.h"|#include "controller/hooks.h"\n&|
s|^\( *\)QUIC_CONGESTION_CONTROL_BBR Bbr;|&\n\1uint8_t CcforgeRoom[CCFORGE_ROOM_BYTES];|
s|^\( *\)\(\(return \)\?Cc->QuicCongestionControl\)|\1CCFORGE_GUARD(Cc); \2|
