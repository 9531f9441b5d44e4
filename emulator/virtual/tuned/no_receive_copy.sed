# See no_receive_copy.h.
# edits: recv_buffer.c
# needs: crypto.c 1 QUIC_RECV_BUF_MODE_SINGLE
# needs: crypto.c 1 QUIC_RECV_BUF_MODE_
1i #include "virtual/tuned/no_receive_copy.h"
