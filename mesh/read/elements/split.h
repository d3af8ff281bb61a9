/* Splits one element into simplices. How a face is split depends on that face alone, so neighbours
 * and tagged facets agree without knowing of each other. */
#pragma once

#include <stdint.h>

#include "mesh/read/elements/topology.h"

/* Stands for a new point in the middle of the element, where a corner's number would. */
enum { SPLIT_CENTRE = ELEMENT_CORNERS_MAX };

typedef struct {
    int count;
    bool has_centre;
    uint8_t corners[12][4]; /* of each simplex, as numbers of the element's corners */
} Split;

/* A quadrilateral that is a cell or part of a surface: along its shorter diagonal, if the shape
 * allows. In all three, corners may coincide, as in a prism that is stored as a hexahedron. */
Split split_quadrilateral(const int32_t nodes[4], const double *points);

/* A quadrilateral that is a face of a solid. */
Split split_face(const int32_t nodes[4], const double *points);

/* A pyramid, a prism or a hexahedron. */
Split split_solid(ElementKind kind, const int32_t *nodes, const double *points);
