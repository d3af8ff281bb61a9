/* The groups of one dimension: those of cells are regions, and those of facets are boundaries. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/read/elements/simplices.h"

typedef struct {
    int count;
    Region *groups; /* by ascending tag, with their numbers of simplices */
} Catalogue;

/* A group with no name gets its tag as one. */
Error *catalogue_create(Pool *pool, const Simplices *simplices, Catalogue *catalogue);

/* The index of a tag that is in the catalogue. */
int catalogue_find(const Catalogue *catalogue, int tag);

/* The group with the fewest simplices among a run's, or -1 if it is in none. */
int catalogue_smallest(const Catalogue *catalogue, const Elements *elements, const ElementRun *run);
