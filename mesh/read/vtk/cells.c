#include "mesh/read/vtk/cells.h"

#include "mesh/vec3.h"

enum { VTK_EMPTY_CELL = 0, VTK_VERTEX = 1, VTK_PIXEL = 8, VTK_VOXEL = 11, VTK_POLYHEDRON = 42 };

/* Cutting off ears takes a time of up to the cube of this. */
enum { POLYGON_CORNERS_MAX = 2000 };

typedef struct {
    int number;
    ElementKind kind;
    int order, nodes; /* 0 nodes: any other count, and the cell is read by its corners */
} CellType;

/* clang-format off */
static const CellType TYPES[] = {
    {10, ELEMENT_TETRAHEDRON, 1, 4},   {24, ELEMENT_TETRAHEDRON, 2, 10},
    {5, ELEMENT_TRIANGLE, 1, 3},       {22, ELEMENT_TRIANGLE, 2, 6},
    {34, ELEMENT_TRIANGLE, 2, 7},
    {9, ELEMENT_QUADRILATERAL, 1, 4},  {VTK_PIXEL, ELEMENT_QUADRILATERAL, 1, 4},
    {23, ELEMENT_QUADRILATERAL, 2, 8}, {28, ELEMENT_QUADRILATERAL, 2, 9},
    {12, ELEMENT_HEXAHEDRON, 1, 8},    {VTK_VOXEL, ELEMENT_HEXAHEDRON, 1, 8},
    {25, ELEMENT_HEXAHEDRON, 2, 20},   {29, ELEMENT_HEXAHEDRON, 2, 27},
    {33, ELEMENT_HEXAHEDRON, 2, 24},
    {13, ELEMENT_PRISM, 1, 6},         {26, ELEMENT_PRISM, 2, 15},
    {32, ELEMENT_PRISM, 2, 18},
    {14, ELEMENT_PYRAMID, 1, 5},       {27, ELEMENT_PYRAMID, 2, 13},
    {3, ELEMENT_LINE, 1, 2},           {21, ELEMENT_LINE, 2, 3},
    {35, ELEMENT_LINE, 3, 4},
    /* Lagrange cells, whose order follows from their count of nodes. */
    {69, ELEMENT_TRIANGLE, 2, 6},      {69, ELEMENT_TRIANGLE, 3, 10},
    {69, ELEMENT_TRIANGLE, 4, 15},     {69, ELEMENT_TRIANGLE, 5, 21},
    {71, ELEMENT_TETRAHEDRON, 2, 10},  {71, ELEMENT_TETRAHEDRON, 3, 20},
    {71, ELEMENT_TETRAHEDRON, 4, 35},  {71, ELEMENT_TETRAHEDRON, 5, 56},
    {70, ELEMENT_QUADRILATERAL, 2, 9},
    {68, ELEMENT_LINE, 1, 0},          {69, ELEMENT_TRIANGLE, 1, 0},
    {70, ELEMENT_QUADRILATERAL, 1, 0}, {71, ELEMENT_TETRAHEDRON, 1, 0},
    {72, ELEMENT_HEXAHEDRON, 1, 0},    {73, ELEMENT_PRISM, 1, 0},
};
/* clang-format on */

static Error *add_linear(Elements *elements, ElementKind kind, const int32_t *nodes, int tag) {
    ElementType type = {kind, 1, TOPOLOGIES[kind].corners, NUMBERING_VTK};
    return elements_add_one(elements, (ElementRun){.type = type}, tag, nodes, NULL);
}

/* A line of segments, or a strip of triangles, which turns by repeating a node. */
static Error *add_chain(Elements *elements, ElementKind kind, const int32_t *nodes, int32_t count,
                        int tag) {
    int last = TOPOLOGIES[kind].corners - 1;
    for (const int32_t *link = nodes; link + last < nodes + count; link++)
        if (link[0] != link[1] && link[0] != link[last] && link[last - 1] != link[last])
            TRY(add_linear(elements, kind, link, tag));
    return NULL;
}

/* Whether the triangle of corner k and its neighbours turns the right way and holds no other. */
static bool is_ear(const double *points, const int32_t *nodes, int32_t count, int32_t k,
                   Vec3 normal) {
    Vec3 a = vec3_at(points, nodes[(k + count - 1) % count]), b = vec3_at(points, nodes[k]);
    Vec3 c = vec3_at(points, nodes[(k + 1) % count]);
    /* Corners that are in line but for rounding would give a sliver. */
    double area = vec3_dot(normal, triangle_normal(a, b, c));
    double least = 1e-6 * vec3_distance(a, b) * vec3_distance(b, c);
    for (int32_t i = 2; i < count - 1 && area > least; i++) {
        Vec3 x = vec3_at(points, nodes[(k + i) % count]);
        if (vec3_dot(normal, triangle_normal(a, b, x)) > 0 &&
            vec3_dot(normal, triangle_normal(b, c, x)) > 0 &&
            vec3_dot(normal, triangle_normal(c, a, x)) > -least)
            return false;
    }
    return area > least;
}

/* Cuts off ears, round and round. */
static Error *add_polygon(Elements *elements, int32_t *nodes, int32_t count, int tag) {
    if (count == 3 || count == 4)
        return add_linear(elements, count == 3 ? ELEMENT_TRIANGLE : ELEMENT_QUADRILATERAL, nodes,
                          tag);
    const double *points = elements->points;
    Vec3 normal = {0};
    for (int32_t k = 2; k < count; k++)
        normal = vec3_plus(normal, 1,
                           triangle_normal(vec3_at(points, nodes[0]), vec3_at(points, nodes[k - 1]),
                                           vec3_at(points, nodes[k])));
    for (int32_t k = 0, tried = 0; count >= 3; k = (k + 1) % count) {
        if (tried++ == count || count > POLYGON_CORNERS_MAX)
            return error_input("this polygon is twisted or has too many corners to be split: "
                               "triangulate the surface, and save it again");
        if (!is_ear(points, nodes, count, k, vec3_unit(normal)))
            continue;
        int32_t ear[] = {nodes[(k + count - 1) % count], nodes[k], nodes[(k + 1) % count]};
        TRY(add_linear(elements, ELEMENT_TRIANGLE, ear, tag));
        memmove(&nodes[k], &nodes[k + 1], (--count - k) * sizeof *nodes);
        tried = 0;
    }
    return NULL;
}

static Error *add_element(Elements *elements, int type, int32_t *nodes, int32_t count, int tag) {
    for (const CellType *row = TYPES; row < TYPES + LENGTH(TYPES); row++) {
        if (row->number != type ||
            (row->nodes ? count != row->nodes : count < TOPOLOGIES[row->kind].corners))
            continue;
        for (int k = 2; k < count && (type == VTK_PIXEL || type == VTK_VOXEL); k += 4) {
            int32_t third = nodes[k]; /* their corners go row by row, and not round */
            nodes[k] = nodes[k + 1];
            nodes[k + 1] = third;
        }
        ElementRun like = {.type = {row->kind, row->order, count, NUMBERING_VTK}};
        return elements_add_one(elements, like, tag, nodes, NULL);
    }
    return error_input("%s of type %d with %d points are not read: export the mesh with "
                       "tetrahedra, prisms, pyramids or hexahedra",
                       type == VTK_POLYHEDRON ? "polyhedra" : "cells", type, count);
}

Error *vtk_add_cell(Elements *elements, int type, int32_t *nodes, int32_t count, int tag) {
    switch (type) {
    case VTK_EMPTY_CELL:
    case VTK_VERTEX:
    case VTK_POLY_VERTEX:
        return NULL;
    case VTK_POLY_LINE:
        return add_chain(elements, ELEMENT_LINE, nodes, count, tag);
    case VTK_TRIANGLE_STRIP:
        return add_chain(elements, ELEMENT_TRIANGLE, nodes, count, tag);
    case VTK_POLYGON:
        return add_polygon(elements, nodes, count, tag);
    default:
        return add_element(elements, type, nodes, count, tag);
    }
}
