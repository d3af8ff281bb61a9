/* Stateless pseudo-random numbers: the same on every thread, rank and run. */
#pragma once

#include <stdint.h>

/* The output function of SplitMix64. */
static inline uint64_t hash_mix(uint64_t x) {
    x = (x + 1) * 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

/* Uniform in [-1, 1). */
static inline double hash_to_real(uint64_t hash) {
    return (double)(hash >> 11) * 0x1p-52 - 1;
}
