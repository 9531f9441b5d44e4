#pragma once
#include "virtual/host.h"

// The congestion window of a connection at this host, or 0 if there is none. The run goes on as if nobody had asked.
uint32_t peek_window(struct host *owner, HQUIC connection, uint64_t now_ns);
