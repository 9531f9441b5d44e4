#pragma once
#include "load/job.h"

enum { MAX_ENDS = 2 * MAX_FLOWS };

// Which end of which flow is running. It stays 0 where each end is a process.
extern int current_end;

// Gives that end the controller in this shared object, with static variables of its own. Ends are loaded in order.
void controller_load(int end, const char *path);

// Called once, just before any of a loaded controller's code runs. By then MsQuic has opened its socket.
extern void (*controller_before_first_run)(void);
