#pragma once
#include "link/stage.h"
#include "load/job.h"
#include "virtual/actor.h"

// The process that runs one stage of the link.
struct relay {
    struct actor actor;
    struct stage stage;
    struct actor *outputs[MAX_FLOWS];
};

void relay_run(struct relay *relay);
