// What a patch records with CCFORGE_RECORD.
#pragma once
#include <stdint.h>

enum { MAX_VALUES = 8, VALUE_NAME_BYTES = 32 };

// The latest value under each name, in the order in which the names first came.
struct values {
    uint32_t count;
    char names[MAX_VALUES][VALUE_NAME_BYTES];
    double latest[MAX_VALUES];
};

// From now on that end's values go there. Those of any other end are thrown away.
void values_keep(int end, struct values *values);
