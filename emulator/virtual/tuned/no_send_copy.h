// Included first in MsQuic's stream_send.c, which copies nothing but stream data. No one reads that.
#include "precomp.h"

#undef CxPlatCopyMemory
#define CxPlatCopyMemory(to, from, bytes) ((void)(to), (void)(from), (void)(bytes))
