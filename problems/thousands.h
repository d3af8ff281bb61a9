/* Counts for people to read. */
#pragma once

#include <stdint.h>

typedef struct {
    char text[32];
} Thousands;

/* 1234567 as "1,234,567". The count is not negative. */
Thousands thousands(int64_t count);
