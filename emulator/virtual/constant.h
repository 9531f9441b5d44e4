#pragma once
#include "virtual/host.h"

// A turn of either end of a flow of constant traffic, which has no use for MsQuic.
void constant_run(struct host *next, struct client *client);
