// What the load needs besides MsQuic. The virtual and the real-time platform each define these.
#pragma once
#include <stdint.h>

// MsQuic's clock, for bookkeeping: reading it here takes no virtual time.
uint64_t platform_time_us(void);

// Has `client_on_alarm` called for the current client at that time, in the place of any alarm set before.
void platform_set_alarm(uint64_t at_us);
