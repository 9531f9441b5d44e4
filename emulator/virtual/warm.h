#pragma once

// Does once, before any fork, the work that every run would otherwise repeat.
void warm_up(const char *identity);
