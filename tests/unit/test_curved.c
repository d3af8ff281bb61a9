/* Curved cells, from their sources through distribution and refinement. Runs on any number of
 * ranks. */
#include <string.h>

#include "mesh/check/build.h"
#include "mesh/curved/jacobian.h"
#include "mesh/curved/project.h"
#include "mesh/points.h"
#include "mesh/refine/uniform.h"
#include "mesh/spread/distribute.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/world.h"

static const Comm *world;

static const double RING_VOLUME = 3 * M_PI / 4, SHELL_VOLUME = 7 * M_PI * M_SQRT1_2 / 6;

static Box unit_box(int dim, int across, int along) {
    return (Box){dim, .cubes = {across, along, 2}, .high = {1, 1, 1}};
}

static Mesh built(Pool *pool, MeshArrays arrays, const Log *log) {
    Mesh whole;
    assert_ok(mesh_build(pool, &arrays, log, &whole));
    return whole;
}

static Mesh distributed(Pool *pool, Mesh whole) {
    Mesh share;
    assert_ok(mesh_distribute(pool, world, &whole, &share));
    curved_check(&share);
    return share;
}

static Mesh refined(Pool *pool, Mesh mesh) {
    Mesh fine;
    assert_ok(mesh_refine(pool, &mesh, NULL, &fine));
    curved_check(&fine);
    return fine;
}

/* Quadratic cells miss a volume by the fourth power of their size. */
static void check_volume_converges(Pool *pool, Mesh whole, int region, double volume) {
    Mesh mesh = distributed(pool, whole);
    double error = fabs(curved_volume(&mesh, region) / volume - 1);
    assert_true(error < 1e-3);
    for (int level = 0; level < 2; level++) {
        mesh = refined(pool, mesh);
        const double next = fabs(curved_volume(&mesh, region) / volume - 1);
        assert_true(log2(error / next) > 3.5);
        error = next;
    }
}

static void refinement_follows_given_nodes(void **state) {
    (void)state;
    SCRATCH(pool);
    for (int walls_only = 0; walls_only < 2; walls_only++) {
        const Box square = unit_box(2, 2, 4), cube = unit_box(3, 2, 4);
        MeshArrays arrays = warped_arrays(pool, &square, warp_to_ring, 4, walls_only);
        check_volume_converges(pool, built(pool, arrays, NULL), REGION_NONE, RING_VOLUME);
        arrays = warped_arrays(pool, &cube, warp_to_ring, 5, walls_only);
        check_volume_converges(pool, built(pool, arrays, NULL), REGION_NONE, RING_VOLUME);
    }
    const Box cube = unit_box(3, 2, 4);
    const MeshArrays arrays = warped_arrays(pool, &cube, warp_to_shell, 6, false);
    check_volume_converges(pool, built(pool, arrays, NULL), REGION_NONE, SHELL_VOLUME);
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
    (void)state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = unit_box(dim, 2, 4);
        Mesh whole = built(pool, warped_arrays(pool, &box, warp_to_ring, 1, false), NULL);
        assert_null(whole.cell_bend);
        assert_ok(mesh_curve_onto(pool, &whole, onto_ring, NULL, NULL));
        check_volume_converges(pool, whole, REGION_NONE, RING_VOLUME);
    }
}

static void regions_keep_their_curved_border(void **state) {
    (void)state;
    SCRATCH(pool);
    const Region regions[] = {{"inner", .tag = 1}, {"outer", .tag = 2}};
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = unit_box(dim, 2, 4);
        MeshArrays arrays = warped_arrays(pool, &box, warp_to_ring, 5, false);
        int32_t *region = pool_zeros(pool, arrays.cell_count, sizeof *region);
        for (int32_t i = 0; i < arrays.cell_count * (dim + 1); i++) {
            const Vec3 corner = vec3_at(arrays.points, arrays.cells[i]);
            region[i / (dim + 1)] |= hypot(corner.x, corner.y) > 1.75;
        }
        arrays.cell_region = region;
        arrays.regions = regions;
        arrays.region_count = 2;
        const Mesh whole = built(pool, arrays, NULL);
        check_volume_converges(pool, whole, 0, (1.5 * 1.5 - 1) * M_PI / 4);
        const Mesh fine = refined(pool, distributed(pool, whole));
        assert_string_equal(fine.regions[1].name, "outer");
        assert_int_equal(2 * fine.regions[1].cells, comm_total(world, fine.cell_count));
    }
}

static void shear(double x[3]) {
    x[0] += 0.3 * x[1];
}

static void straight_nodes_leave_a_mesh_straight(void **state) {
    (void)state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = unit_box(dim, 2, 3);
        const Mesh whole = built(pool, warped_arrays(pool, &box, shear, 3, false), NULL);
        assert_null(refined(pool, distributed(pool, whole)).cell_bend);
    }
}

static void thin_layers_never_fold(void **state) {
    (void)state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = unit_box(dim, 16, 2);
        const Mesh whole = built(pool, warped_arrays(pool, &box, warp_to_ring, 4, true), NULL);
        refined(pool, distributed(pool, whole));
    }
}

static int start(void **state) {
    int status = world_start(state);
    world = *state;
    return status;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refinement_follows_given_nodes),
        cmocka_unit_test(refinement_follows_a_projection),
        cmocka_unit_test(regions_keep_their_curved_border),
        cmocka_unit_test(straight_nodes_leave_a_mesh_straight),
        cmocka_unit_test(thin_layers_never_fold),
    };
    return cmocka_run_group_tests(tests, start, world_stop);
}
