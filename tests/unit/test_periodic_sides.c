/* Where we make the mesh, the two sides of a periodic pair get the same nodes. */
#include "mesh/refine/uniform.h"
#include "support/meshed_file.h"

/* As a share of the cell's size. Gmsh's own kernel finds tangents by differences. */
static const double SAME = 1e-7;

static const char *SIDES[] = {"left", "right", "back", "front", "bottom", "top"};

/* The centres of a group's curved facets, which depend on all their nodes. */
static int centres_of(Pool *pool, const Mesh *mesh, const char *name, Vec3 **centres) {
    int group = mesh_find_group(mesh, name), corners = mesh->dim + 1, count = 0;
    *centres = pool_alloc(pool, facts_group(mesh, name)->facets, sizeof **centres);
    for (int32_t face = 0; face < corners * mesh->cell_count; face++) {
        int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR || !boundary_label_has(&mesh->boundary, label, group))
            continue;
        double at[4] = {0};
        for (int k = 0; k < corners; k++)
            at[k] = k == face % corners ? 0 : 1.0 / mesh->dim;
        (*centres)[count++] = curved_point(mesh, face / corners, at);
    }
    return count;
}

/* How far a facet of `from`, moved by `shift`, can be from the nearest of `to`. */
static double mismatch(const Mesh *mesh, const char *from, const char *to, Vec3 shift) {
    SCRATCH(pool);
    Vec3 *a, *b;
    int count = centres_of(pool, mesh, from, &a);
    if (count == 0 || centres_of(pool, mesh, to, &b) != count)
        return INFINITY;
    double worst = 0;
    for (int i = 0; i < count; i++) {
        Vec3 moved = vec3_plus(a[i], 1, shift);
        double nearest = INFINITY;
        for (int j = 0; j < count && nearest > worst; j++)
            nearest = fmin(nearest, vec3_distance(moved, b[j]));
        worst = fmax(worst, nearest);
    }
    return worst;
}

static void check_sides(const Mesh *mesh, int directions) {
    for (int k = 0; k < directions; k++) {
        Vec3 shift = {k == 0, k == 1, k == 2};
        assert_near(mismatch(mesh, SIDES[2 * k], SIDES[2 * k + 1], shift), 0, SAME);
    }
}

/* Names the sides of the unit square or cube. One corner has smaller cells, so that no two sides
 * match by chance. */
static const char *write_cell(int dim, const char *geometry) {
    const char *kind = dim == 2 ? "Curve" : "Surface";
    return write_text(
        "cell.geo",
        "SetFactory(\"OpenCASCADE\"); e = 1e-4;\n%s\n"
        "Physical %s(\"left\") = %s In BoundingBox{-1, -1, -1, e, 2, 2};\n"
        "Physical %s(\"right\") = %s In BoundingBox{1 - e, -1, -1, 2, 2, 2};\n"
        "Physical %s(\"back\") = %s In BoundingBox{-1, -1, -1, 2, e, 2};\n"
        "Physical %s(\"front\") = %s In BoundingBox{-1, 1 - e, -1, 2, 2, 2};\n"
        "If (%d == 3)\n"
        "Physical Surface(\"bottom\") = Surface In BoundingBox{-1, -1, -1, 2, 2, e};\n"
        "Physical Surface(\"top\") = Surface In BoundingBox{-1, -1, 1 - e, 2, 2, 2};\n"
        "EndIf\n"
        "Field[1] = MathEval; Field[1].F = \"%g * (1 + 0.3 * x + 0.2 * y + 0.1 * z)\";\n"
        "Background Field = 1; Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeFromCurvature = 14;\n",
        geometry, kind, kind, kind, kind, kind, kind, kind, kind, dim, dim == 2 ? 0.05 : 0.15);
}

#define SQUARE_LESS(discs)                                                                         \
    "Rectangle(1) = {0, 0, 0, 1, 1};" discs "d() = Surface{:}; d() -= 1;"                          \
    "BooleanDifference{Surface{1}; Delete;}{Surface{d()}; Delete;}"
#define CUBE_LESS(solids)                                                                          \
    "Box(1) = {0, 0, 0, 1, 1, 1};" solids "d() = Volume{:}; d() -= 1;"                             \
    "BooleanDifference{Volume{1}; Delete;}{Volume{d()}; Delete;}"
#define EACH_IMAGE(solid) "For i In {0:1}\nFor j In {0:1}\n" solid "\nEndFor\nEndFor\n"
#define BALL(radius) (4 * M_PI / 3 * (radius) * (radius) * (radius))

static void cells_match_in_each_direction_asked_for(void **state) {
    (void)state;
    static const struct {
        int dim, directions;
        double solid;
        const char *geometry;
    } CASES[] = {
        {2, 1, 0.04 * M_PI, SQUARE_LESS("Disk(2) = {0.3, 0.4, 0, 0.2};")},
        {2, 2, 0.09 * M_PI, SQUARE_LESS(EACH_IMAGE("Disk(news) = {i - 0.1, j + 0.05, 0, 0.3};"))},
        {3, 1, BALL(0.3), CUBE_LESS("Sphere(2) = {0.4, 0.5, 0.6, 0.3};")},
        {3, 3, BALL(0.3), CUBE_LESS("Sphere(2) = {0.4, 0.5, 0.6, 0.3};")},
        {3, 3, BALL(0.4),
         CUBE_LESS(EACH_IMAGE("Sphere(newv) = {i, j, 0, 0.4}; Sphere(newv) = {i, j, 1, 0.4};"))},
        {3, 2, BALL(0.3),
         CUBE_LESS("Sphere(2) = {0.1, 0.5, 0.5, 0.3}; Sphere(3) = {1.1, 0.5, 0.5, 0.3};")},
        {3, 3, BALL(0.35), CUBE_LESS(EACH_IMAGE("Sphere(newv) = {i + 0.1, 0.5, j - 0.1, 0.35};"))},
        /* A sphere that meets its images, as in a sintered pack. */
        {3, 3, BALL(0.6) - 6 * M_PI * 0.01 * (0.6 - 0.1 / 3),
         CUBE_LESS("Sphere(2) = {0.5, 0.5, 0.5, 0.6};")},
        {3, 3, 0.09 * M_PI, CUBE_LESS("Cylinder(2) = {0.4, 0.5, -1, 0, 0, 3, 0.3};")},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        Meshed cell;
        Mesh fine;
        MeshRequest request = {.periodic = {2 * CASES[i].directions, SIDES}};
        assert_ok(mesh_file(pool, write_cell(CASES[i].dim, CASES[i].geometry), request, &cell));
        check_sides(&cell.mesh, CASES[i].directions);
        assert_ok(mesh_refine(pool, &cell.mesh, NULL, &fine));
        check_sides(&fine, CASES[i].directions);
        assert_near(curved_volume(&fine, REGION_NONE), 1 - CASES[i].solid, 1e-4);
    }
}

/* Their seams and poles end anywhere on the sides. */
static void spheres_at_random_places_match(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 2; i++) {
        SCRATCH(pool);
        double x[4];
        for (int k = 0; k < LENGTH(x); k++)
            x[k] = random_real(&seed) / 2;
        const char *geometry = pool_format(
            pool,
            CUBE_LESS(EACH_IMAGE("For k In {0:1}\nSphere(newv) = {i + %g, j + %g, k + %g, %g};\n"
                                 "EndFor")),
            x[0], x[1], x[2], 0.35 + x[3] / 5);
        Meshed cell;
        assert_ok(
            mesh_file(pool, write_cell(3, geometry), (MeshRequest){.periodic = {6, SIDES}}, &cell));
        check_sides(&cell.mesh, 3);
    }
}

static void the_ends_of_an_extrusion_in_layers_match(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed cell;
    const char *path = write_cell(
        3,
        SQUARE_LESS("Disk(2) = {0.3, 0.4, 0, 0.2};") "Extrude {0, 0, 1} {Surface{:}; Layers{3};}");
    assert_ok(mesh_file(pool, path, (MeshRequest){.periodic = {2, &SIDES[4]}}, &cell));
    assert_near(mismatch(&cell.mesh, "bottom", "top", (Vec3){.z = 1}), 0, SAME);
}

/* The sphere's seam ends on one side only, so the other side's circle must be cut. */
static void an_embedded_plate_outlives_the_cutting_of_curves(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed cell;
    const char *path = write_cell(
        3, CUBE_LESS("Sphere(2) = {0.5, 0.5, 0.5, 0.55};") "Disk(100) = {0.15, 0.15, 0.1, 0.1};"
                                                           "Surface{100} In Volume{1}; Physical "
                                                           "Surface(\"plate\") = {100};");
    assert_ok(mesh_file(pool, path, (MeshRequest){.periodic = {6, SIDES}}, &cell));
    check_sides(&cell.mesh, 3);
    assert_true(facts_group(&cell.mesh, "plate")->interior_facets > 0);
}

static void sides_are_left_alone_unless_they_are_paired(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed cell;
    const char *path = write_cell(2, "Rectangle(1) = {0, 0, 0, 1, 1};");
    assert_ok(mesh_file(pool, path, (MeshRequest){.periodic = {2, SIDES}}, &cell));
    assert_true(mismatch(&cell.mesh, "back", "front", (Vec3){.y = 1}) > 1e-3);

    /* The caller refuses these, with the place. */
    const char *no_pairs[] = {"left", "front", "back", "nowhere"};
    assert_ok(mesh_file(pool, path, (MeshRequest){.periodic = {4, no_pairs}}, &cell));
    assert_true(mismatch(&cell.mesh, "left", "right", (Vec3){.x = 1}) > 1e-3);
}

/* By Gmsh's own kernel, of this size: a slanted cell whose left and right sides are arcs. */
static const char *write_slanted(double size, const char *ending) {
    return write_text("slanted.geo",
                      "s = %g; h = s / 10;\n"
                      "Point(1) = {0, 0, 0, h}; Point(2) = {2 * s, s, 0, h / 2};\n"
                      "Point(3) = {2 * s, 2 * s, 0, h}; Point(4) = {0, s, 0, 2 * h};\n"
                      "Point(5) = {-s, s / 2, 0}; Point(6) = {s, 1.5 * s, 0};\n"
                      "Line(1) = {1, 2}; Circle(2) = {2, 6, 3}; Line(3) = {3, 4};\n"
                      "Circle(4) = {4, 5, 1}; Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n"
                      "Physical Curve(\"Left\", 7) = {4}; Physical Curve(8) = {2};\n"
                      "Physical Curve(\"back\") = {1}; Physical Curve(\"front\") = {3};\n%s\n",
                      size, ending);
}

static void curved_and_slanted_sides_match_in_any_unit_and_at_any_size(void **state) {
    (void)state;
    static const struct {
        double size, dofs;
        const char *ending;
    } CASES[] = {{1, 0, ""},
                 {1e-6, 0, ""},
                 {1e3, 5e4, ""},
                 {1, 0, "Mesh 2;"},
                 {1, 0, "Periodic Curve{4} = {-2} Translate{-2, -1, 0};"}};
    const char *pairs[] = {"8", "LEFT", "back", "front"};
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        Meshed cell;
        double s = CASES[i].size;
        MeshRequest request = {.periodic = {4, pairs}, .dofs = CASES[i].dofs, .refining_ranks = 1};
        assert_ok(mesh_file(pool, write_slanted(s, CASES[i].ending), request, &cell));
        assert_non_null(cell.mesh.cell_bend);
        assert_near(mismatch(&cell.mesh, "left", "8", (Vec3){2 * s, s, 0}) / s, 0, SAME);
        assert_near(mismatch(&cell.mesh, "back", "front", (Vec3){.y = s}) / s, 0, SAME);
    }
}

static void the_faces_of_a_cad_file_match(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed pipe;
    write_text("make.geo", "SetFactory(\"OpenCASCADE\"); Cylinder(1) = {0, 0, 0, 2, 0, 0, 1};"
                           "Mesh.MeshSizeMax = 1; Save \"pipe.step\";\n");
    assert_ok(mesh_file(pool, "make.geo", (MeshRequest){0}, &pipe));
    const char *ends[] = {"face1", "face2"};
    MeshRequest request = {.periodic = {2, ends}, .dofs = 8e3};
    assert_ok(mesh_file(pool, "pipe.step", request, &pipe));
    assert_near(mismatch(&pipe.mesh, "face1", "face2", (Vec3){.x = 2}), 0, SAME);
}

int main(void) {
    preload_gmsh();
    const struct CMUnitTest tests[] = {
        in_empty_folder(cells_match_in_each_direction_asked_for),
        in_empty_folder(spheres_at_random_places_match),
        in_empty_folder(the_ends_of_an_extrusion_in_layers_match),
        in_empty_folder(an_embedded_plate_outlives_the_cutting_of_curves),
        in_empty_folder(sides_are_left_alone_unless_they_are_paired),
        in_empty_folder(curved_and_slanted_sides_match_in_any_unit_and_at_any_size),
        in_empty_folder(the_faces_of_a_cad_file_match),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
