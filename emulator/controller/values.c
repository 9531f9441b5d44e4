#include "controller/values.h"
#include "controller/controller.h"
#include <string.h>

static struct values *kept[MAX_ENDS];

void values_keep(int end, struct values *values) {
    kept[end] = values;
}

void ccforge_record(const char *name, double value) {
    struct values *values = kept[current_end];
    if (!values) return;
    uint32_t index = 0;
    while (index < values->count && strncmp(values->names[index], name, VALUE_NAME_BYTES - 1))
        index++;
    if (index >= MAX_VALUES) return;
    if (index == values->count) strncpy(values->names[values->count++], name, VALUE_NAME_BYTES - 1);
    values->latest[index] = value;
}
