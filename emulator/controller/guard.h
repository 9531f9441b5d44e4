#pragma once
#include "precomp.h"

// The stream whose flow control is guarded at the current end, until it is forgotten.
void guard_watch_stream(HQUIC stream);
void guard_forget_stream(HQUIC stream);
