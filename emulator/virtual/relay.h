#pragma once
#include "link/element.h"
#include "load/job.h"
#include "virtual/actor.h"

// The process that runs one element of the link.
struct relay {
    struct actor actor;
    struct element element;
    struct actor *outputs[MAX_FLOWS];
};

void relay_run(struct relay *relay);
