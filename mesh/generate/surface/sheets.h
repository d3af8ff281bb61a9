/* The sheets of a surface: what its creases divide it into. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Sums over triangles, weighted by area. */
typedef struct {
    double area;
    Vec3 normal; /* out of the fluid */
    Vec3 moment;
} Sheet;

typedef struct {
    int count;
    Sheet *items;     /* in the order of their first triangles */
    int *of_triangle; /* an index into `items` */
} Sheets;

Error *surface_find_sheets(Pool *pool, const Surface *surface, Sheets *sheets);

void sheet_add(Sheet *sum, Sheet part);
Vec3 sheet_centre(const Sheet *sheet);
bool sheet_is_flat(const Sheet *sheet);

/* Whether both are flat, lie in one plane, and face the same way. */
bool sheets_share_plane(const Surface *surface, const Sheet *a, const Sheet *b);
