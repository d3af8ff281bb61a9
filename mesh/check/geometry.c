/* Numbers the vertices, finds the plane of a 2D mesh, orients the cells and refuses flat ones. */
#include "mesh/check/geometry.h"

#include <math.h>
#include <string.h>

#include "base/threads.h"
#include "mesh/check/place.h"

/* Beyond this, products of coordinates overflow. */
static const double COORDINATE_MAX = 1e50;

/* How far out of its plane a 2D mesh may be, relative to its width: single-precision rounding. */
static const double PLANE_TOLERANCE = 1e-6;

/* A cell is flat if its height is within these fractions of its size or of its coordinates. */
static const double FLAT_BY_SIZE = 1e-13, FLAT_BY_ROUNDING = 1e-15;

static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static int32_t number_vertices(const MeshArrays *arrays, int32_t *vertex_of) {
    memset(vertex_of, 0, arrays->point_count * sizeof *vertex_of);
    for (size_t i = 0; i < (size_t)arrays->cell_count * (arrays->dim + 1); i++)
        vertex_of[arrays->cells[i]] = 1;
    int32_t count = 0;
    for (int32_t point = 0; point < arrays->point_count; point++)
        vertex_of[point] = vertex_of[point] ? count++ : -1;
    return count;
}

static Error *measure(const MeshArrays *arrays, const int32_t *vertex_of, double extent[3]) {
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int32_t point = 0; point < arrays->point_count; point++) {
        const double *x = &arrays->points[(size_t)point * 3];
        for (int k = 0; k < 3 && vertex_of[point] >= 0; k++) {
            if (!(fabs(x[k]) <= COORDINATE_MAX))
                return error_input("the node at %s is out of range: coordinates must be finite and "
                                   "below %g; mend or rescale the mesh",
                                   place_text(x).text, COORDINATE_MAX);
            low[k] = x[k] < low[k] ? x[k] : low[k];
            high[k] = larger(x[k], high[k]);
        }
    }
    for (int k = 0; k < 3; k++)
        extent[k] = high[k] - low[k];
    return NULL;
}

static Error *find_frame(const MeshArrays *arrays, const double extent[3], Frame *frame) {
    *frame = (Frame){.axis = {0, 1, 2}};
    if (arrays->dim == 3)
        return NULL;
    for (int normal = 2; normal >= 0; normal--) {
        int first = normal == 0 ? 1 : 0, second = normal == 2 ? 1 : 2;
        if (extent[normal] <= PLANE_TOLERANCE * fmin(extent[first], extent[second])) {
            *frame = (Frame){{first, second, normal},
                             arrays->points[(size_t)arrays->cells[0] * 3 + normal]};
            return NULL;
        }
    }
    Error *error = error_input(
        "the mesh is a surface with no volume: it has triangles that span %g by %g by %g, and no "
        "tetrahedra. Mesh the volume (gmsh -3, with a Physical Volume if there are other groups), "
        "or give the surface as an .stl file to have it filled. A 2D mesh must lie in a plane of "
        "constant x, y or z",
        extent[0], extent[1], extent[2]);
    return place_blame(arrays, 0, error);
}

/* The cell's volume times dim!, or 0 if it is flat. */
static inline double determinant(const double *coordinates, const int32_t *cell, int dim) {
    const double *origin = &coordinates[(size_t)cell[0] * dim];
    double e[3][3], size = 0, distance = 0;
    for (int k = 0; k < dim; k++) {
        distance = larger(distance, fabs(origin[k]));
        for (int i = 0; i < dim; i++) {
            e[i][k] = coordinates[(size_t)cell[i + 1] * dim + k] - origin[k];
            size = larger(size, fabs(e[i][k]));
        }
    }
    double det = e[0][0] * e[1][1] - e[0][1] * e[1][0];
    double noise = size * (FLAT_BY_SIZE * size + FLAT_BY_ROUNDING * distance);
    if (dim == 3) {
        det = det * e[2][2] + (e[0][1] * e[1][2] - e[0][2] * e[1][1]) * e[2][0] +
              (e[0][2] * e[1][0] - e[0][0] * e[1][2]) * e[2][1];
        noise *= size;
    }
    return fabs(det) > noise ? det : 0;
}

typedef struct {
    const MeshArrays *arrays;
    const int32_t *vertex_of;
    Mesh *mesh;
} Orienting;

/* Returns the first flat cell, or the end of the range. */
static inline int32_t orient_cells(const Orienting *job, int dim, Range range) {
    for (int32_t c = range.begin; c < range.end; c++) {
        int32_t *cell = &job->mesh->cells[(size_t)c * (dim + 1)];
        for (int k = 0; k <= dim; k++)
            cell[k] = job->vertex_of[job->arrays->cells[(size_t)c * (dim + 1) + k]];
        double det = determinant(job->mesh->coordinates, cell, dim);
        if (det == 0)
            return c;
        if (det < 0) {
            int32_t last = cell[dim];
            cell[dim] = cell[dim - 1];
            cell[dim - 1] = last;
        }
    }
    return range.end;
}

static Error *orient_part(void *context, int part, int parts) {
    const Orienting *job = context;
    const Mesh *mesh = job->mesh;
    Range range = range_part(mesh->cell_count, part, parts);
    int32_t flat = mesh->dim == 2 ? orient_cells(job, 2, range) : orient_cells(job, 3, range);
    if (flat == range.end)
        return NULL;
    return place_blame(job->arrays, flat,
                       error_input("the cell at %s is flat: it has no %s. Mesh the geometry again, "
                                   "without slivers or doubled points there",
                                   place_centre_text(mesh, flat, WHOLE_CELL).text,
                                   mesh->dim == 2 ? "area" : "volume"));
}

Error *geometry_build(Pool *pool, const MeshArrays *arrays, int32_t *vertex_of, Mesh *mesh) {
    int dim = mesh->dim;
    mesh->vertex_count = number_vertices(arrays, vertex_of);
    double extent[3] = {0};
    TRY(measure(arrays, vertex_of, extent));
    TRY(find_frame(arrays, extent, &mesh->frame));

    NEW(pool, mesh->coordinates, (size_t)mesh->vertex_count * dim);
#pragma omp parallel for schedule(static) if (threads_parts(arrays->point_count) > 1)
    for (int32_t point = 0; point < arrays->point_count; point++)
        for (int k = 0; k < dim && vertex_of[point] >= 0; k++)
            mesh->coordinates[(size_t)vertex_of[point] * dim + k] =
                arrays->points[(size_t)point * 3 + mesh->frame.axis[k]];

    NEW(pool, mesh->cells, (size_t)mesh->cell_count * (dim + 1));
    Orienting job = {arrays, vertex_of, mesh};
    return threads_run(threads_parts(mesh->cell_count), orient_part, &job);
}
