/* The condition that a group gets from its name, if the user gives it none. */
#pragma once

#include "base/log.h"
#include "problems/condition.h"

typedef struct {
    ConditionSpec spec;
    int rank; /* where defaults share a facet, the higher holds; below DEFAULT_RANKS */
} Default;

enum { DEFAULT_RANKS = 4 };

Default default_for(const char *name);

/* Warns if the group is taken for a wall, though its name speaks of something else too, or for
 * a line of a plane flow, though its name speaks of an axis. */
void default_warn_if_doubtful(const char *name, int dim, const Log *log);
