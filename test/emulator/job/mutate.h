#pragma once
#include <stdint.h>
#include <string.h>

static uint64_t random_state;

// SplitMix64.
static uint32_t below(uint32_t limit) {
    uint64_t mixed = random_state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return (mixed ^ mixed >> 31) % limit;
}

#define ANY_OF(choices) (choices)[below(sizeof(choices) / sizeof *(choices))]

enum { MAX_TEXT_BYTES = 2048 };

// Does nothing if the result would not fit.
static void splice(char *text, size_t start, size_t removed, const char *inserted) {
    size_t length = strlen(text), added = strlen(inserted);
    if (length - removed + added >= MAX_TEXT_BYTES) return;
    memmove(text + start + added, text + start + removed, length - start - removed + 1);
    memcpy(text + start, inserted, added);
}

static void mutate(char *text) {
    // Both sides of every limit, and numbers that would wrap back into range.
    static const char *const words[] = {
        "0",          "1",
        "2",          "3",
        "600",        "601",
        "3600",       "3601",
        "10000",      "10001",
        "600000",     "600001",
        "1073741824", "1073741825",
        "4294967295", "4294967296",
        "4294967298", "18446744073709551618",
        "0000000002", "-1",
        "+2",         "0x10",
        "1e3",        "",
        " ",          "\t",
        "\n",         "\r\n",
        "bulk",       "requests",
        "=",          "flow1.",
        "flow2.",     "up.",
        "seed=1 ",    "../",
        "/",          "%s",
        "F",          "0123456789abcdef0123456789abcdef",
    };
    size_t length = strlen(text), start = below(length + 1);
    char piece[65] = {0};
    switch (below(7)) {
    case 0:
        piece[0] = below(256);
        splice(text, start, start < length, piece);
        break;
    case 1:
        splice(text, start, below(2) ? below(length - start + 1) : start < length, "");
        break;
    case 2:
        memcpy(piece, text + start, strnlen(text + start, below(sizeof piece)));
        splice(text, below(length + 1), 0, piece);
        break;
    case 3:
        splice(text, start, 0, ANY_OF(words));
        break;
    case 4:
        // A whole word goes.
        while (start > 0 && text[start] != ' ')
            start--;
        if (start < length) splice(text, start, 1 + strcspn(text + start + 1, " "), "");
        break;
    default:
        while (start > 0 && text[start - 1] != '=')
            start--;
        splice(text, start, strcspn(text + start, " "), ANY_OF(words));
    }
}
