/* cmocka, and assertions for this project's errors and numbers. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/error.h"

#define assert_ok(call) check_ok((call), __FILE__, __LINE__)

/* The call must fail with `kind`, and its message must hold `words`. */
#define assert_fails(call, kind, words) check_fails((call), (kind), (words), __FILE__, __LINE__)

#define assert_near(value, expected, tolerance)                                                    \
    check_near((value), (expected), (tolerance), __FILE__, __LINE__)

void check_ok(Error *error, const char *file, int line);
void check_fails(Error *error, ErrorKind kind, const char *words, const char *file, int line);
void check_near(double value, double expected, double tolerance, const char *file, int line);

/* Seeded random numbers: uniform in [-1, 1), and in 0 .. bound - 1. */
double random_real(uint64_t *seed);
int32_t random_below(uint64_t *seed, int32_t bound);
