/* The built-in domains. The structured ones are made here, without Gmsh. */
#include <math.h>

#include "mesh/box.h"
#include "mesh/sizing.h"

/* Three squares of n by n. */
static MeshCounts step_counts(double n) {
    return (MeshCounts){2, 3 * n * n + 4 * n + 1, 9 * n * n + 4 * n, 6 * n * n};
}

static MeshCounts cavity_counts(double n) {
    double vertices = pow(n + 1, 3);
    return (MeshCounts){3, vertices, pow(2 * n + 1, 3) - vertices, 6 * n * n * n};
}

/* The number of cubes along a unit length that comes nearest to the unknowns asked for. */
static Error *resolve(const MeshRequest *request, MeshCounts (*counts)(double), int32_t *cubes) {
    int32_t low = 2, high = 1 << 30; /* with one cube a side, no vertex is inside */
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        if (sizing_unknowns(request, counts(middle)) <= request->dofs)
            low = middle;
        else
            high = middle;
    }
    double between =
        (sizing_unknowns(request, counts(low)) + sizing_unknowns(request, counts(high))) / 2;
    *cubes = request->dofs <= between ? low : high;
    return sizing_admit(request, counts(*cubes));
}

static Error *mesh_step(Pool *pool, const MeshRequest *request, Mesh *mesh) {
    int32_t n;
    TRY(resolve(request, step_counts, &n));
    Box box = {.dim = 2,
               .cubes = {2 * n, 2 * n},
               .low = {-1, -1},
               .high = {1, 1},
               .sides = {"inlet", "outlet", "wall", "wall"},
               .notch = {n, n}};
    return mesh_box(pool, &box, mesh);
}

static Error *mesh_cavity(Pool *pool, const MeshRequest *request, Mesh *mesh) {
    int32_t n;
    TRY(resolve(request, cavity_counts, &n));
    Box box = {.dim = 3,
               .cubes = {n, n, n},
               .high = {1, 1, 1},
               .sides = {"wall", "wall", "wall", "wall", "wall", "lid"}};
    return mesh_box(pool, &box, mesh);
}

Error *mesh_shape(Pool *pool, Shape shape, const MeshRequest *request, const Log *log, Mesh *mesh) {
    if (shape == SHAPE_STEP)
        return mesh_step(pool, request, mesh);
    if (shape == SHAPE_CAVITY)
        return mesh_cavity(pool, request, mesh);
    (void)log;
    return error_input("this shape needs Gmsh, which is not linked yet");
}
