#pragma once
#include <stdint.h>

// The process dies with its parent, and leaves no core file.
void sandbox_follow_parent(void);

// From here on, every thread may compute and allocate within limits, and is killed if it asks for more.
// The environment variable CCFORGE_NO_SECCOMP leaves only the limits.
void sandbox_virtual(uint32_t cpu_limit_s);

// The same, but it may also wait, and use the files and sockets that it has open.
void sandbox_realtime(uint32_t cpu_limit_s);
