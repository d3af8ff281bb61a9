/* Facts about a whole mesh, found the slow and plain way, for tests of its sources. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* The sum of the cells' measures. Asserts that each is positive. */
double facts_volume(const Mesh *mesh);

/* The measure of a group's facets. Asserts that it exists and that its count is right. */
double facts_area(const Mesh *mesh, const char *group);

const Group *facts_group(const Mesh *mesh, const char *name);

/* A log that keeps its warnings, one a line. */
typedef struct {
    Log log;
    char text[4096];
} Warnings;

const Log *warnings_start(Warnings *warnings);
