/* The shape that a meshed geometry hands on: refined walls lie on the true ones. */
#include <string.h>

#include "mesh/refine/uniform.h"
#include "support/meshed_file.h"

/* How far a point, on the mesh's axes, is from the true wall. */
typedef double Gap(Vec3 x);

static double from_sphere(Vec3 x) {
    return vec3_length(x) - 1;
}

static double from_cylinder(Vec3 x) {
    return hypot(x.x, x.y) - 1;
}

static double from_cone(Vec3 x) {
    return hypot(x.x, x.y) - (1 - x.z / 4);
}

static double from_torus(Vec3 x) {
    return hypot(hypot(x.x, x.y) - 3, x.z) - 1;
}

static double from_ellipse(Vec3 x) {
    return hypot(x.x / 2, x.y) - 1;
}

/* The largest among the corners and the middles of the edges of the group "wall". */
static double largest_gap(const Mesh *mesh, Gap *gap) {
    const int wall = mesh_find_group(mesh, "wall"), corners = mesh->dim + 1;
    assert_true(facts_group(mesh, "wall")->facets > 0);
    double largest = 0;
    for (int32_t face = 0; face < corners * mesh->cell_count; face++) {
        const int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR || !boundary_label_has(&mesh->boundary, label, wall))
            continue;
        for (int pair = 0; pair < corners * corners; pair++) {
            double at[4] = {0};
            at[pair / corners] += 0.5;
            at[pair % corners] += 0.5;
            if (at[face % corners] == 0)
                largest = fmax(largest, fabs(gap(curved_point(mesh, face / corners, at))));
        }
    }
    return largest;
}

#define OCC "SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMax = 0.5;"
#define DISC_OF_ARCS                                                                               \
    "Mesh.MeshSizeMax = 0.5; Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0};"    \
    "Point(4) = {-1, 0, 0}; Point(5) = {0, -1, 0}; Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4};"  \
    "Circle(3) = {4, 1, 5}; Circle(4) = {5, 1, 2}; Curve Loop(1) = {1:4}; Plane Surface(1) = {1};"
#define SIDES_ARE_WALL "Physical Surface(\"wall\") = {e[{2:5}]};"

static void refined_walls_lie_on_the_geometry(void **state) {
    (void)state;
    /* The chords of these meshes are off by about 3e-2. */
    static const struct {
        Gap *gap;
        double tolerance;
        const char *script;
    } CASES[] = {
        {from_cylinder, 1e-6, DISC_OF_ARCS "Physical Curve(\"wall\") = {1:4};"},
        {from_cylinder, 1e-6,
         DISC_OF_ARCS
         "Physical Curve(\"wall\") = {1:4}; Recombine Surface{1}; Mesh 2; SetOrder 2;"},
        {from_cylinder, 1e-6,
         OCC "Disk(1) = {0, 0, 0, 1}; Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} {Surface{1};}"
             "Physical Curve(\"wall\") = Curve{:};"},
        {from_cylinder, 1e-6,
         OCC "Disk(1) = {0, 0, 0, 1000}; Mesh.MeshSizeMax = 500; Mesh.ScalingFactor = 1e-3;"
             "Physical Curve(\"wall\") = {1};"},
        {from_ellipse, 5e-5, OCC "Disk(1) = {0, 0, 0, 2, 1}; Physical Curve(\"wall\") = {1};"},
        {from_cylinder, 1e-6, DISC_OF_ARCS "e[] = Extrude {0, 0, 1} {Surface{1};};" SIDES_ARE_WALL},
        {from_cylinder, 1e-6,
         DISC_OF_ARCS
         "e[] = Extrude {0, 0, 1} {Surface{1}; Layers{2}; Recombine;};" SIDES_ARE_WALL},
        {from_cylinder, 1e-6, /* no vertex lies inside the wall */
         OCC "Cylinder(1) = {0, 0, 0, 0, 0, 0.3, 1}; Physical Surface(\"wall\") = {1};"},
        {from_sphere, 2e-5, OCC "Sphere(1) = {0, 0, 0, 1}; Physical Surface(\"wall\") = {1};"},
        {from_sphere, 2e-5, /* some triangles at its poles span half of the longitudes */
         OCC "Sphere(1) = {0, 0, 0, 1}; Box(2) = {-1.3, -1.3, -1.3, 2.6, 2.6, 2.6};"
             "BooleanDifference{Volume{2}; Delete;}{Volume{1}; Delete;}"
             "Physical Surface(\"wall\") = Surface In BoundingBox{-1.1, -1.1, -1.1, 1.1, 1.1, 1.1};"
             "Mesh.MeshSizeFromCurvature = 18;"},
        {from_cone, 2e-5,
         OCC "Cone(1) = {0, 0, 0, 0, 0, 1, 1, 0.75}; Physical Surface(\"wall\") = {1};"},
        {from_torus, 2e-5,
         OCC "Torus(1) = {0, 0, 0, 3, 1, Pi / 4}; Physical Surface(\"wall\") = {1};"},
        {from_cone, 2e-5, /* a spline through three circles */
         OCC "For i In {1:3}\nCircle(i) = {0, 0, (i - 1) / 2, 1 - (i - 1) / 8};"
             "Curve Loop(10 * i) = {i};\nEndFor\nThruSections(1) = {10, 20, 30};"
             "Physical Surface(\"wall\") = {1};"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        Meshed meshed;
        const char *path = write_text("wall.geo", "%s\n", CASES[i].script);
        assert_ok(mesh_file(pool, path, (MeshRequest){0}, &meshed));
        assert_null(strstr(meshed.warnings.text, "not found"));
        Mesh once, twice;
        assert_ok(mesh_refine(pool, &meshed.mesh, NULL, &once));
        assert_ok(mesh_refine(pool, &once, NULL, &twice));
        assert_near(largest_gap(&meshed.mesh, CASES[i].gap), 0, 1e-7);
        assert_near(largest_gap(&twice, CASES[i].gap), 0, CASES[i].tolerance);
    }
}

static void straight_cells_and_flat_geometries_have_no_shape(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed meshed;
    assert_ok(mesh_file(pool, write_text("disc.geo", DISC_OF_ARCS), (MeshRequest){.straight = true},
                        &meshed));
    assert_null(meshed.mesh.shape);
    /* A straight spline, and a flat face that is no Plane Surface. */
    write_text("flat.geo", "Point(1) = {0, 0, 0}; Point(2) = {0.2, 0, 0}; Point(3) = {1, 0, 0};"
                           "Point(4) = {0, 1, 0}; Spline(1) = {1:3}; Line(2) = {3, 4};"
                           "Line(3) = {4, 1}; Curve Loop(1) = {1:3}; Surface(1) = {1};"
                           "Extrude {0, 0, 1} {Surface{1};} Mesh.MeshSizeMax = 0.4;");
    assert_ok(mesh_file(pool, "flat.geo", (MeshRequest){0}, &meshed));
    assert_null(meshed.mesh.shape);
}

/* Saves the mesh of a script under `name`. */
static void save_mesh(const char *script, const char *name) {
    SCRATCH(pool);
    Meshed meshed;
    const char *path = write_text("save.geo", "%s Save \"%s\";\n", script, name);
    assert_ok(mesh_file(pool, path, (MeshRequest){.straight = true}, &meshed));
}

static void merged_meshes_keep_what_shape_they_have(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed meshed;
    save_mesh(DISC_OF_ARCS "Physical Curve(\"wall\") = {1:4}; Physical Surface(1) = {1};"
                           "Mesh 2; SetOrder 2;",
              "disc.msh");
    assert_ok(
        mesh_file(pool, write_text("a.geo", "Merge \"disc.msh\";"), (MeshRequest){0}, &meshed));
    assert_near(largest_gap(&meshed.mesh, from_cylinder), 0, 1e-12);

    /* Gmsh's way to remesh a surface file.
     */
    save_mesh(OCC
              "Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.07; Mesh 2; Mesh.MeshSizeMax = 1;",
              "ball.stl");
    write_text("b.geo", "Merge \"ball.stl\"; ClassifySurfaces{Pi / 2, 1, 1, Pi}; CreateGeometry;"
                        "Surface Loop(1) = Surface{:}; Volume(1) = {1}; Mesh.MeshSizeMax = 0.5;"
                        "Physical Surface(\"wall\") = Surface{:};");
    assert_ok(mesh_file(pool, "b.geo", (MeshRequest){0}, &meshed));
    assert_null(strstr(meshed.warnings.text, "not found"));
    /* By the volume, as a few cells at Gmsh's jagged cuts between patches may be bent less. */
    const double ball = 4 * M_PI / 3;
    assert_near(curved_volume(&meshed.mesh, REGION_NONE) / ball, 1, 4e-3);
    assert_true(facts_volume(&meshed.mesh) / ball < 0.98);
}

int main(void) {
    preload_gmsh();
    const struct CMUnitTest tests[] = {
        in_empty_folder(refined_walls_lie_on_the_geometry),
        in_empty_folder(straight_cells_and_flat_geometries_have_no_shape),
        in_empty_folder(merged_meshes_keep_what_shape_they_have),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
