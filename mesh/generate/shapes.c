/* The built-in domains. The structured ones need no Gmsh. */
#include <math.h>

#include "mesh/generate/box.h"
#include "mesh/generate/gmsh/script.h"
#include "mesh/generate/goal.h"
#include "mesh/generate/surface/mesher.h"

/* The sizes in these scripts are only relative: they are scaled to the unknowns asked for. */
static const char CYLINDER[] =
    "SetFactory(\"OpenCASCADE\");\n"
    "Rectangle(1) = {0, 0, 0, 2.2, 0.41};\n"
    "Disk(2) = {0.2, 0.2, 0, 0.05};\n"
    "BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};\n"
    "in() = Curve In BoundingBox{-1, -1, -1, 0.01, 1, 1};\n"
    "out() = Curve In BoundingBox{2.19, -1, -1, 3, 1, 1};\n"
    "body() = Curve In BoundingBox{0.1, 0.1, -1, 0.3, 0.3, 1};\n"
    "wall() = Curve{:};\n"
    "wall() -= {in(), out(), body()};\n"
    "Physical Curve(\"inlet\", 1) = in();\n"
    "Physical Curve(\"outlet\", 2) = out();\n"
    "Physical Curve(\"wall\", 3) = wall();\n"
    "Physical Curve(\"cylinder\", 4) = body();\n"
    "Mesh.MeshSizeMax = 0.02;\n";

/* Gmsh's faster algorithm, HXT, meshes a CAD model differently from run to run. */
static const char CHANNEL[] = "SetFactory(\"OpenCASCADE\");\n"
                              "Cylinder(1) = {0, 0, 0, 1.5, 0, 0, 0.5};\n"
                              "Cone(2) = {1.5, 0, 0, 0.5, 0, 0, 0.5, 0.25};\n"
                              "Cone(3) = {2, 0, 0, 0.5, 0, 0, 0.25, 0.5};\n"
                              "Cylinder(4) = {2.5, 0, 0, 1.5, 0, 0, 0.5};\n"
                              "BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2:4}; Delete;};\n"
                              "in() = Surface In BoundingBox{-1, -1, -1, 0.01, 1, 1};\n"
                              "out() = Surface In BoundingBox{3.99, -1, -1, 5, 1, 1};\n"
                              "wall() = Surface{:};\n"
                              "wall() -= {in(), out()};\n"
                              "Physical Surface(\"inlet\", 1) = in();\n"
                              "Physical Surface(\"outlet\", 2) = out();\n"
                              "Physical Surface(\"wall\", 3) = wall();\n"
                              "Mesh.MeshSizeMax = 0.1;\n";

/* NACA 0012 with a closed trailing edge. Points 1 to n + 1 go over it from the nose to the tail,
 * and the rest return below it. The nose and the tail get the smallest cells. */
static const char AIRFOIL[] =
    "n = 60;\n"
    "For i In {0:2 * n - 1}\n"
    "  x = (1 - Cos(Pi * i / n)) / 2;\n"
    "  y = 0.6 * (0.2969 * Sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));\n"
    "  Point(i + 1) = {x - 0.5, (i % n == 0) ? 0 : (i < n) ? y : -y, 0, (i % n) ? 0.02 : 0.005};\n"
    "EndFor\n"
    "Spline(1) = {n / 2 + 1:n + 1};\n"
    "Spline(2) = {n + 1:3 * n / 2 + 1};\n"
    "Spline(3) = {3 * n / 2 + 1:2 * n, 1};\n"
    "Spline(4) = {1:n / 2 + 1};\n"
    "Point(201) = {-8, -8, 0, 0.5}; Point(202) = {8, -8, 0, 0.5};\n"
    "Point(203) = {8, 8, 0, 0.5}; Point(204) = {-8, 8, 0, 0.5};\n"
    "Line(5) = {201, 202}; Line(6) = {202, 203}; Line(7) = {203, 204}; Line(8) = {204, 201};\n"
    "Curve Loop(1) = {5:8}; Curve Loop(2) = {1:4};\n"
    "Plane Surface(1) = {1, 2};\n"
    "Physical Curve(\"inlet\", 1) = {8};\n"
    "Physical Curve(\"outlet\", 2) = {6};\n"
    "Physical Curve(\"wall\", 3) = {5, 7};\n"
    "Physical Curve(\"airfoil\", 4) = {1:4};\n";

static const char *const SCRIPTS[] = {
    [SHAPE_CYLINDER] = CYLINDER, [SHAPE_CHANNEL] = CHANNEL, [SHAPE_AIRFOIL] = AIRFOIL};

/* Three squares of n by n. */
static MeshCounts step_counts(double n) {
    return (MeshCounts){2, 3 * n * n + 4 * n + 1, 9 * n * n + 4 * n, 6 * n * n};
}

static MeshCounts cavity_counts(double n) {
    double vertices = pow(n + 1, 3);
    return (MeshCounts){3, vertices, pow(2 * n + 1, 3) - vertices, 6 * n * n * n};
}

/* The number of cubes along a unit length that comes nearest to the unknowns asked for. */
static Error *resolve(Goal goal, MeshCounts (*counts)(double), int32_t *cubes) {
    int32_t low = 2, high = 1 << 30; /* with one cube a side, no vertex is inside */
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        if (goal_unknowns(goal, counts(middle)) <= goal.request->dofs)
            low = middle;
        else
            high = middle;
    }
    double between = (goal_unknowns(goal, counts(low)) + goal_unknowns(goal, counts(high))) / 2;
    *cubes = goal.request->dofs <= between ? low : high;
    return goal_admit(goal, counts(*cubes));
}

static Error *mesh_step(Pool *pool, Goal goal, Mesh *mesh) {
    int32_t n;
    TRY(resolve(goal, step_counts, &n));
    Box box = {.dim = 2,
               .cubes = {2 * n, 2 * n},
               .low = {-1, -1},
               .high = {1, 1},
               .sides = {"inlet", "outlet", "wall", "wall"},
               .notch = {n, n}};
    return mesh_box(pool, &box, mesh);
}

static Error *mesh_cavity(Pool *pool, Goal goal, Mesh *mesh) {
    int32_t n;
    TRY(resolve(goal, cavity_counts, &n));
    Box box = {.dim = 3,
               .cubes = {n, n, n},
               .high = {1, 1, 1},
               .sides = {"wall", "wall", "wall", "wall", "wall", "lid"}};
    return mesh_box(pool, &box, mesh);
}

/* The unknowns of a coarse mesh: the fewest that still show each shape and its flow. */
static const double COARSE_UNKNOWNS[] = {
    [SHAPE_STEP] = 1e3,    [SHAPE_CAVITY] = 3e3, [SHAPE_CYLINDER] = 6e3,
    [SHAPE_CHANNEL] = 1e4, [SHAPE_ARTERY] = 3e4, [SHAPE_AIRFOIL] = 6e3};

Error *mesh_built_in(Pool *pool, Shape shape, const MeshRequest *request, const Log *log,
                     Mesh *mesh, MeshOrigin *origin) {
    *origin = (MeshOrigin){.format = "built in"};
    MeshRequest sized = *request;
    sized.dofs = request->dofs > 0 ? request->dofs : COARSE_UNKNOWNS[shape];
    if (shape == SHAPE_ARTERY)
        return surface_mesh_artery(pool, &sized, log, mesh, origin);
    if (shape != SHAPE_STEP && shape != SHAPE_CAVITY)
        return gmsh_mesh_script(pool, SCRIPTS[shape], &sized, log, mesh, origin);
    Goal goal = goal_finest(&sized, shape == SHAPE_STEP ? 2 : 3);
    origin->refinements = goal.refinements;
    return shape == SHAPE_STEP ? mesh_step(pool, goal, mesh) : mesh_cavity(pool, goal, mesh);
}
