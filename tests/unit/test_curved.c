/* Curved cells, from their sources through distribution and refinement. Runs on any number of
 * ranks. */
#include "mesh/curved/project.h"
#include "mesh/points.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/world.h"

static const double SHELL_VOLUME = 7 * M_PI * M_SQRT1_2 / 6;

static Box unit_box(int dim, int across, int along) {
    return (Box){dim, .cubes = {across, along, 2}, .high = {1, 1, 1}};
}

static void refinement_follows_given_nodes(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    for (unsigned sides = EVERYWHERE; sides <= ALL_SIDES; sides += ALL_SIDES) {
        const Box square = unit_box(2, 2, 4), cube = unit_box(3, 2, 4);
        MeshArrays arrays = warped_arrays(pool, &square, warp_to_ring, 4, sides);
        curved_check_order(pool, curved_share(pool, world, curved_built(pool, arrays, NULL)),
                           REGION_NONE, RING_VOLUME);
        arrays = warped_arrays(pool, &cube, warp_to_ring, 5, sides);
        curved_check_order(pool, curved_share(pool, world, curved_built(pool, arrays, NULL)),
                           REGION_NONE, RING_VOLUME);
    }
    const Box cube = unit_box(3, 2, 4);
    const MeshArrays arrays = warped_arrays(pool, &cube, warp_to_shell, 6, EVERYWHERE);
    curved_check_order(pool, curved_share(pool, world, curved_built(pool, arrays, NULL)),
                       REGION_NONE, SHELL_VOLUME);
}

static void onto_ring(void *context, const Mesh *mesh, const BoundaryPart *part, double point[3]) {
    (void)context;
    const Vec3 first = mesh_point(mesh, part->vertex[0]);
    const double radius = hypot(first.x, first.y), scale = radius / hypot(point[0], point[1]);
    for (int k = 0; k < part->corners; k++) {
        const Vec3 corner = mesh_point(mesh, part->vertex[k]);
        if (fabs(hypot(corner.x, corner.y) - radius) > 1e-9 || fabs(radius - 1.5) < 0.4)
            return;
    }
    point[0] *= scale;
    point[1] *= scale;
}

static void refinement_follows_a_projection(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = unit_box(dim, 2, 4);
        Mesh whole =
            curved_built(pool, warped_arrays(pool, &box, warp_to_ring, 1, EVERYWHERE), NULL);
        assert_null(whole.cell_bend);
        assert_ok(mesh_curve_onto(pool, &whole, onto_ring, NULL, (GroupNames){0}, NULL));
        curved_check_order(pool, curved_share(pool, world, whole), REGION_NONE, RING_VOLUME);
    }
}

static void regions_keep_their_curved_border(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Mesh whole = curved_two_rings(pool, dim, 5);
        curved_check_order(pool, curved_share(pool, world, whole), 0, (1.5 * 1.5 - 1) * M_PI / 4);
        const Mesh fine = curved_refined(pool, curved_share(pool, world, whole));
        assert_string_equal(fine.regions[1].name, "outer");
        assert_int_equal(2 * fine.regions[1].cells, comm_total(world, fine.cell_count));
    }
}

static void shear(double x[3]) {
    x[0] += 0.3 * x[1];
}

static void straight_nodes_leave_a_mesh_straight(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = unit_box(dim, 2, 3);
        const Mesh whole =
            curved_built(pool, warped_arrays(pool, &box, shear, 3, EVERYWHERE), NULL);
        assert_null(curved_refined(pool, curved_share(pool, world, whole)).cell_bend);
    }
}

static double scale, origin;

static void to_placed_ring(double x[3]) {
    warp_to_ring(x);
    for (int k = 0; k < 3; k++)
        x[k] = origin + scale * x[k];
}

static void the_shape_is_kept_in_any_units(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    static const double PLACES[][2] = {{1e-9, 0}, {1e6, 0}, {1e-3, 10}};
    for (int i = 0; i < 2 * LENGTH(PLACES); i++) {
        const Box box = {2 + i % 2, .cubes = {1, 4, 1}, .high = {1, 1, 1}};
        scale = PLACES[i / 2][0];
        origin = PLACES[i / 2][1];
        const Mesh whole =
            curved_built(pool, warped_arrays(pool, &box, to_placed_ring, 5, X_SIDES), NULL);
        curved_check_order(pool, curved_share(pool, world, whole), REGION_NONE,
                           RING_VOLUME * pow(scale, box.dim));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refinement_follows_given_nodes),
        cmocka_unit_test(refinement_follows_a_projection),
        cmocka_unit_test(regions_keep_their_curved_border),
        cmocka_unit_test(straight_nodes_leave_a_mesh_straight),
        cmocka_unit_test(the_shape_is_kept_in_any_units),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
