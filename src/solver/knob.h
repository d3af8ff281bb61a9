#pragma once
#include <stdlib.h>
static inline const char *knob_text(const char *name, const char *otherwise) {
    return getenv(name) ? getenv(name) : otherwise;
}
static inline double knob(const char *name, double otherwise) {
    return getenv(name) ? atof(getenv(name)) : otherwise;
}
