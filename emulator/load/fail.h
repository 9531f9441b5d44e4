#pragma once
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// The caller tells a bad machine from a bad candidate by these.
enum exit_code {
    EXIT_MACHINE = 60,
    EXIT_NO_SECCOMP = 61,
    EXIT_CHANGED_SETTINGS = 70,
    EXIT_CHANGED_FLOW_CONTROL = 71,
};

// For set-up, where a failure is the machine's.
static inline void require(int succeeded, const char *what) {
    if (succeeded) return;
    fprintf(stderr, "cannot %s (%s)\n", what, strerror(errno));
    _exit(EXIT_MACHINE);
}
