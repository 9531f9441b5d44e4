#pragma once
#include <stdbool.h>
#include <stdint.h>

// The static variables of the shared object that holds `code`.
struct statics {
    uintptr_t code, start, end;
};

// Fills in `start` and `end`. False if no object holds `code`.
bool statics_find(struct statics *statics);
