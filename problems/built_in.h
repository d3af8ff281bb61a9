/* The built-in problems. */
#pragma once

#include "fem/discretization.h"
#include "mesh/source.h"

typedef struct {
    const char *name, *alias, *description;
    Shape shape;
    int dim;
    bool structured;
    Discretization disc;
    double dofs;
    const char *conditions[4]; /* as for --bc; NULL after the last */
} BuiltIn;

/* By index from 0; NULL past the last. */
const BuiltIn *built_in_at(int index);
const char *built_in_name(int index); /* aliases too */
