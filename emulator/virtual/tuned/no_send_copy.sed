# See no_send_copy.h. A third copy might be of something that is read.
# edits: stream_send.c
# needs: stream_send.c 2 CxPlatCopyMemory
1i #include "virtual/tuned/no_send_copy.h"
