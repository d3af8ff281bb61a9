/* Curved cells, from their sources through distribution and refinement. Runs on any number of
 * ranks. */
#include <string.h>

#include "mesh/check/build.h"
#include "mesh/curved/project.h"
#include "mesh/curved/true_shape.h"
#include "mesh/groups.h"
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
        const Mesh coarse = mesh;
        assert_ok(mesh_refine(pool, &coarse, NULL, &mesh));
        if (level == 0)
            curved_check(&mesh);
        const double next = fabs(curved_volume(&mesh, region) / volume - 1);
        assert_true(log2(error / next) > 3.5);
        error = next;
    }
}

static void refinement_follows_given_nodes(void **state) {
    (void)state;
    SCRATCH(pool);
    for (unsigned sides = EVERYWHERE; sides <= ALL_SIDES; sides += ALL_SIDES) {
        const Box square = unit_box(2, 2, 4), cube = unit_box(3, 2, 4);
        MeshArrays arrays = warped_arrays(pool, &square, warp_to_ring, 4, sides);
        check_volume_converges(pool, built(pool, arrays, NULL), REGION_NONE, RING_VOLUME);
        arrays = warped_arrays(pool, &cube, warp_to_ring, 5, sides);
        check_volume_converges(pool, built(pool, arrays, NULL), REGION_NONE, RING_VOLUME);
    }
    const Box cube = unit_box(3, 2, 4);
    const MeshArrays arrays = warped_arrays(pool, &cube, warp_to_shell, 6, EVERYWHERE);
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
        Mesh whole = built(pool, warped_arrays(pool, &box, warp_to_ring, 1, EVERYWHERE), NULL);
        assert_null(whole.cell_bend);
        assert_ok(mesh_curve_onto(pool, &whole, onto_ring, NULL, (GroupNames){0}, NULL));
        check_volume_converges(pool, whole, REGION_NONE, RING_VOLUME);
    }
}

static void regions_keep_their_curved_border(void **state) {
    (void)state;
    SCRATCH(pool);
    const Region regions[] = {{"inner", .tag = 1}, {"outer", .tag = 2}};
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = unit_box(dim, 2, 4);
        MeshArrays arrays = warped_arrays(pool, &box, warp_to_ring, 5, EVERYWHERE);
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
        const Mesh whole = built(pool, warped_arrays(pool, &box, shear, 3, EVERYWHERE), NULL);
        assert_null(refined(pool, distributed(pool, whole)).cell_bend);
    }
}

static double scale, origin;

static void to_placed_ring(double x[3]) {
    warp_to_ring(x);
    for (int k = 0; k < 3; k++)
        x[k] = origin + scale * x[k];
}

static void the_shape_is_kept_in_any_units(void **state) {
    (void)state;
    SCRATCH(pool);
    static const double PLACES[][2] = {{1e-9, 0}, {1e6, 0}, {1e-3, 10}};
    for (int i = 0; i < 2 * LENGTH(PLACES); i++) {
        const Box box = {2 + i % 2, .cubes = {1, 4, 1}, .high = {1, 1, 1}};
        scale = PLACES[i / 2][0];
        origin = PLACES[i / 2][1];
        const Mesh whole = built(pool, warped_arrays(pool, &box, to_placed_ring, 5, X_SIDES), NULL);
        check_volume_converges(pool, whole, REGION_NONE, RING_VOLUME * pow(scale, box.dim));
    }
}

/* An ellipse, whose arcs are not parabolas. The first layers are a hundredth as thick as they
 * bulge. */
static void to_layers(double x[3]) {
    x[0] = expm1(8 * x[0]) / expm1(8);
    warp_to_ring(x);
    x[0] *= 1.5;
}

static void thin_layers_bend_with_their_wall(void **state) {
    (void)state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = {dim, .cubes = {8, 3, 1}, .high = {1, 1, 1}};
        const Mesh whole = built(pool, warped_arrays(pool, &box, to_layers, 5, X_SIDES), NULL);
        assert_true(whole.shape->loss == 0);
        check_volume_converges(pool, whole, REGION_NONE, 1.5 * RING_VOLUME);
    }
}

static void to_ball(double x[3]) {
    const double length = vec3_length(vec3_at(x, 0));
    const double radius = fmax(fabs(x[0]), fmax(fabs(x[1]), fabs(x[2])));
    for (int k = 0; k < 3 && length > 0; k++)
        x[k] *= radius / length;
}

static void onto_ball(void *context, const Mesh *mesh, const BoundaryPart *part, double point[3]) {
    (void)context, (void)mesh, (void)part;
    vec3_store(point, 0, vec3_unit(vec3_at(point, 0)));
}

/* Along the edges of the box, cells have two faces on what becomes one smooth wall. */
static void cells_flat_against_a_wall_are_halved(void **state) {
    (void)state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = {dim, .cubes = {4, 4, 4}, .low = {-1, -1, -1}, .high = {1, 1, 1}};
        Mesh whole = built(pool, warped_arrays(pool, &box, to_ball, 1, EVERYWHERE), NULL);
        const int32_t cells = whole.cell_count;
        const double area = facts_area(&whole, "xmin");
        assert_ok(mesh_curve_onto(pool, &whole, onto_ball, NULL, (GroupNames){0}, NULL));
        assert_true(whole.cell_count > cells);
        assert_true(whole.shape->loss == 0);
        assert_near(facts_area(&whole, "xmin"), area, 1e-14);
        const Mesh fine = refined(pool, distributed(pool, whole));
        assert_near(curved_volume(&fine, REGION_NONE) / (dim == 2 ? M_PI : 4 * M_PI / 3), 1, 1e-4);
    }
}

/* Between its vertices, the wall at x = 0 crosses the one at x = 0.1. The cells at z = 0 are
 * thinner than their twins at z = 1, and so fold sooner. */
static void to_crossing_walls(double x[3]) {
    const double wave = sin(2 * M_PI * x[1]), share = x[0];
    x[0] = 0.1 * share * (1 + 3 * x[2] * (1 - x[2]) * (1 - 2 * x[2]));
    x[0] += 0.15 * wave * wave * (1 - share) * (1 + x[1]);
}

/* Sums of powers of x and y over points of the side's facets, which its translate along z shares.
 */
static double side_moment(const Mesh *mesh, const char *side) {
    const int group = mesh_find_group(mesh, side);
    double sum = 0;
    for (int32_t face = 0; face < 4 * mesh->cell_count; face++) {
        const int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR || !boundary_label_has(&mesh->boundary, label, group))
            continue;
        double centre[4] = {1.0 / 3, 1.0 / 3, 1.0 / 3, 1.0 / 3};
        centre[face % 4] = 0;
        const Vec3 point = curved_point(mesh, face / 4, centre);
        sum += exp(10 * point.x + point.y);
    }
    comm_sum(world, &sum, 1);
    return sum;
}

static MeshArrays crossing_walls(Pool *pool, int dim, bool periodic) {
    static const char *pair[] = {"zmin", "zmax"};
    const Box box = {dim, .cubes = {2, 2, 3}, .high = {1, 1, 1}};
    MeshArrays arrays = warped_arrays(pool, &box, to_crossing_walls, 4, X_SIDES);
    arrays.periodic = (GroupNames){periodic ? 2 : 0, pair};
    return arrays;
}

static void a_wall_that_cannot_be_followed_is_eased_with_a_warning(void **state) {
    (void)state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        Warnings warnings;
        const Mesh whole = built(pool, crossing_walls(pool, dim, false), warnings_start(&warnings));
        assert_non_null(strstr(warnings.text, "would fold"));
        const Mesh fine = refined(pool, refined(pool, distributed(pool, whole)));
        assert_true(whole.shape->loss > 0 && fine.shape->loss == whole.shape->loss);
    }
}

static bool sides_match(Pool *pool, Mesh whole) {
    const Mesh fine = refined(pool, refined(pool, distributed(pool, whole)));
    return fabs(side_moment(&fine, "zmin") / side_moment(&fine, "zmax") - 1) < 1e-12;
}

static void periodic_sides_are_eased_alike(void **state) {
    (void)state;
    SCRATCH(pool);
    assert_true(sides_match(pool, built(pool, crossing_walls(pool, 3, true), NULL)));
    assert_false(sides_match(pool, built(pool, crossing_walls(pool, 3, false), NULL)));
}

/* The inside of the cells at z = 0 is made to fold, which only refinement can find. */
static void periodic_sides_are_refined_alike(void **state) {
    (void)state;
    SCRATCH(pool);
    const Box box = {3, .cubes = {1, 2, 2}, .high = {1, 1, 1}};
    const Mesh whole = built(pool, warped_arrays(pool, &box, warp_to_ring, 4, X_SIDES), NULL);
    const TrueShape *shape = whole.shape;
    for (int32_t c = 0; c < whole.cell_count / 2; c++) {
        if (shape->cell_place[c] == CELL_STRAIGHT)
            continue;
        const int32_t map = shape->places[shape->cell_place[c]].map;
        shape->parts[map].bent |= 1U << (PARTS - 1);
        shape->parts[map].shown |= 1U << (PARTS - 1);
        shape_values(shape, map)[shape->layout.start[PARTS - 1]].x = 3;
    }
    for (int periodic = 0; periodic < 2; periodic++) {
        whole.boundary.groups[4].periodic = whole.boundary.groups[5].periodic = periodic;
        assert_int_equal(sides_match(pool, whole), periodic);
    }

    /* Now the walls cross each other within the periodic sides, which must give way too. */
    Warnings warnings;
    Mesh fine;
    for (int i = 0; i < shape->map_count * map_size(&shape->layout); i++)
        shape->values[i] = vec3_times(-8, shape->values[i]);
    assert_true(sides_match(pool, whole));
    const Mesh share = distributed(pool, whole);
    assert_ok(mesh_refine(pool, &share, warnings_start(&warnings), &fine));
    assert_non_null(strstr(warnings.text, "would fold"));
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
        cmocka_unit_test(the_shape_is_kept_in_any_units),
        cmocka_unit_test(thin_layers_bend_with_their_wall),
        cmocka_unit_test(cells_flat_against_a_wall_are_halved),
        cmocka_unit_test(a_wall_that_cannot_be_followed_is_eased_with_a_warning),
        cmocka_unit_test(periodic_sides_are_eased_alike),
        cmocka_unit_test(periodic_sides_are_refined_alike),
    };
    return cmocka_run_group_tests(tests, start, world_stop);
}
