/* Curved cells that would fold, and the remedies. Runs on any number of ranks. */
#include <string.h>

#include "mesh/curved/project.h"
#include "mesh/curved/true_shape.h"
#include "mesh/groups.h"
#include "mesh/points.h"
#include "mesh/refine/uniform.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/world.h"

/* An ellipse, whose arcs are not parabolas. The first layers are a hundredth as thick as they
 * bulge. */
static void to_layers(double x[3]) {
    x[0] = expm1(8 * x[0]) / expm1(8);
    warp_to_ring(x);
    x[0] *= 1.5;
}

static void thin_layers_bend_with_their_wall(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = {dim, .cubes = {8, 3, 1}, .high = {1, 1, 1}};
        const Mesh whole =
            curved_built(pool, warped_arrays(pool, &box, to_layers, 5, X_SIDES), NULL);
        assert_true(whole.shape->loss == 0);
        curved_check_order(pool, curved_share(pool, world, whole), REGION_NONE, 1.5 * RING_VOLUME);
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
    const Comm *world = *state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Box box = {dim, .cubes = {4, 4, 4}, .low = {-1, -1, -1}, .high = {1, 1, 1}};
        Mesh whole = curved_built(pool, warped_arrays(pool, &box, to_ball, 1, EVERYWHERE), NULL);
        const int32_t cells = whole.cell_count;
        const double area = facts_area(&whole, "xmin");
        assert_ok(mesh_curve_onto(pool, &whole, onto_ball, NULL, (GroupNames){0}, NULL));
        assert_true(whole.cell_count > cells);
        assert_true(whole.shape->loss == 0);
        assert_near(facts_area(&whole, "xmin"), area, 1e-14);
        const Mesh fine = curved_refined(pool, curved_share(pool, world, whole));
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
    comm_sum(mesh->comm, &sum, 1);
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
    const Comm *world = *state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        Warnings warnings;
        const Mesh whole =
            curved_built(pool, crossing_walls(pool, dim, false), warnings_start(&warnings));
        assert_non_null(strstr(warnings.text, "would fold"));
        const Mesh fine =
            curved_refined(pool, curved_refined(pool, curved_share(pool, world, whole)));
        assert_true(whole.shape->loss > 0 && fine.shape->loss == whole.shape->loss);
    }
}

static bool sides_match(Pool *pool, const Comm *world, Mesh whole) {
    const Mesh fine = curved_refined(pool, curved_refined(pool, curved_share(pool, world, whole)));
    return fabs(side_moment(&fine, "zmin") / side_moment(&fine, "zmax") - 1) < 1e-12;
}

static void periodic_sides_are_eased_alike(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    assert_true(sides_match(pool, world, curved_built(pool, crossing_walls(pool, 3, true), NULL)));
    assert_false(
        sides_match(pool, world, curved_built(pool, crossing_walls(pool, 3, false), NULL)));
}

/* The inside of the cells at z = 0 is made to fold, which only refinement can find. */
static void periodic_sides_are_refined_alike(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    const Box box = {3, .cubes = {1, 2, 2}, .high = {1, 1, 1}};
    const Mesh whole =
        curved_built(pool, warped_arrays(pool, &box, warp_to_ring, 4, X_SIDES), NULL);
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
        assert_int_equal(sides_match(pool, world, whole), periodic);
    }

    /* Now the walls cross each other within the periodic sides, which must give way too. */
    Warnings warnings;
    Mesh fine;
    for (int i = 0; i < shape->map_count * map_size(&shape->layout); i++)
        shape->values[i] = vec3_times(-8, shape->values[i]);
    assert_true(sides_match(pool, world, whole));
    const Mesh share = curved_share(pool, world, whole);
    assert_ok(mesh_refine(pool, &share, warnings_start(&warnings), &fine));
    assert_non_null(strstr(warnings.text, "would fold"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thin_layers_bend_with_their_wall),
        cmocka_unit_test(cells_flat_against_a_wall_are_halved),
        cmocka_unit_test(a_wall_that_cannot_be_followed_is_eased_with_a_warning),
        cmocka_unit_test(periodic_sides_are_eased_alike),
        cmocka_unit_test(periodic_sides_are_refined_alike),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
