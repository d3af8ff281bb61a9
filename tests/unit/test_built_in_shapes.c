/* The built-in domains that Gmsh meshes. */
#include "mesh/generate/goal.h"
#include "support/meshed_file.h"

static Error *make(Pool *pool, Shape shape, MeshRequest request, Meshed *made) {
    return mesh_built_in(pool, shape, &request, warnings_start(&made->warnings), &made->mesh,
                         &made->origin);
}

static void shapes_have_their_size_and_measures_every_time(void **state) {
    (void)state;
    static const struct {
        Shape shape;
        double inlet;
        const char *group;
        double area;
    } CASES[] = {{SHAPE_CYLINDER, 0.41, "cylinder", 0.1 * M_PI},
                 {SHAPE_AIRFOIL, 16, "airfoil", 2.04},
                 {SHAPE_CHANNEL, M_PI / 4, "wall", M_PI * (3 + 1.5 * 0.559017)},
                 {SHAPE_ARTERY, M_PI / 4, "outlet1", M_PI * 0.34 * 0.34}};
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        MeshRequest request = {.dofs = CASES[i].shape == SHAPE_ARTERY ? 4e4 : 1e4};
        Meshed made, again;
        const Mesh *mesh = &made.mesh;
        assert_ok(make(pool, CASES[i].shape, request, &made));
        assert_near(taylor_hood_unknowns(mesh) / request.dofs, 1, 0.25);
        assert_near(facts_area(mesh, "inlet") / CASES[i].inlet, 1, 0.04);
        /* Of the chords: nine round a circle enclose 92% of it. */
        assert_near(facts_area(mesh, CASES[i].group) / CASES[i].area, 0.96, 0.04);
        assert_int_equal(mesh_find_group(mesh, GROUP_UNTAGGED), -1);
        assert_true(worst_cell_quality(mesh) > 0.1);
        if (mesh->dim == 2)
            continue;
        assert_ok(make(pool, CASES[i].shape, request, &again));
        assert_int_equal(again.mesh.vertex_count, mesh->vertex_count);
        assert_memory_equal(again.mesh.coordinates, mesh->coordinates,
                            3 * sizeof(double) * mesh->vertex_count);
    }
}

static void a_million_unknowns_start_from_a_small_mesh_with_the_true_shape(void **state) {
    (void)state;
    /* A NACA 0012 with a closed trailing edge has the area 0.081706. */
    static const struct {
        Shape shape;
        double volume, tolerance;
    } CASES[] = {{SHAPE_CYLINDER, 2.2 * 0.41 - 0.0025 * M_PI, 2e-6},
                 {SHAPE_AIRFOIL, 256 - 0.081706, 1e-5},
                 {SHAPE_CHANNEL, M_PI * (0.75 + 0.4375 / 3), 5e-4}};
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        MeshRequest request = {.dofs = 1e6, .refining_ranks = 1};
        Meshed made;
        assert_ok(make(pool, CASES[i].shape, request, &made));
        const Goal goal = {&request, made.origin.refinements};
        assert_true(taylor_hood_unknowns(&made.mesh) < 2.5e4);
        assert_near(goal_unknowns(goal, counts_sample(&made.mesh).counts) / 1e6, 1, 0.25);
        assert_near(curved_volume(&made.mesh, REGION_NONE), CASES[i].volume, CASES[i].tolerance);
        assert_string_equal(made.warnings.text, "");
    }
}

int main(void) {
    preload_gmsh();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_have_their_size_and_measures_every_time),
        cmocka_unit_test(a_million_unknowns_start_from_a_small_mesh_with_the_true_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
