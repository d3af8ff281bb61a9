/* Meshes that are cut open along thin walls. Runs on any number of ranks. */
#include "base/buckets.h"

#include "mesh/check/build.h"
#include "mesh/groups.h"
#include "mesh/nodes.h"
#include "mesh/points.h"
#include "mesh/refine/uniform.h"
#include "mesh/spread/distribute.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/world.h"

static void leave(double x[3]) {
    (void)x;
}

/* Chooses the facets of the group "plate" by their centres in the unit box. */
typedef bool Choice(Vec3 centre, uint64_t *seed);

typedef struct {
    int dim, cubes;
    Choice *choose;
    uint64_t seed;
    Warp *warp; /* NULL for a straight box */
} Plate;

/* The arrays have the cells of the plain box, so they share its numbers. */
static MeshArrays plate_arrays(Pool *pool, Plate plate) {
    const int dim = plate.dim, n = plate.cubes;
    const Box box = {dim, .cubes = {n, n, n}, .high = {1, 1, 1}};
    Mesh plain;
    assert_ok(mesh_box(pool, &box, &plain));
    MeshArrays arrays =
        warped_arrays(pool, &box, plate.warp ? plate.warp : leave, plate.warp ? 5 : 1, EVERYWHERE);
    const int32_t faces = plain.cell_count * (dim + 1);
    int32_t *facets = pool_zeros(pool, (size_t)faces * dim, sizeof *facets);
    int32_t *facet_group = pool_zeros(pool, faces, sizeof *facet_group);
    arrays.facet_count = 0;
    for (int32_t face = 0; face < faces; face++) {
        int32_t *facet = &facets[arrays.facet_count * dim];
        Vec3 centre = {0};
        for (int k = 0; k < dim; k++) {
            facet[k] = mesh_cell(&plain, face / (dim + 1))[(face + k + 1) % (dim + 1)];
            centre = vec3_plus(centre, 1.0 / dim, mesh_point(&plain, facet[k]));
        }
        arrays.facet_count +=
            plain.face_label[face] == FACE_INTERIOR && plate.choose(centre, &plate.seed);
    }
    static const Group PLATE = {"plate", .tag = 7};
    static const char *names[] = {"no such group", "PLATE"};
    arrays.facets = facets;
    arrays.facet_group = facet_group;
    arrays.groups = &PLATE;
    arrays.group_count = 1;
    arrays.thin_walls = (GroupNames){LENGTH(names), names};
    return arrays;
}

static Mesh built(Pool *pool, MeshArrays arrays) {
    Mesh mesh;
    Warnings warnings;
    assert_ok(mesh_build(pool, &arrays, warnings_start(&warnings), &mesh));
    assert_string_equal(warnings.text, "");
    return mesh;
}

static Mesh refined(Pool *pool, const Comm *comm, Mesh whole) {
    Mesh share, fine;
    assert_ok(mesh_distribute(pool, comm, &whole, &share));
    assert_ok(mesh_refine(pool, &share, NULL, &fine));
    return fine;
}

static int64_t node_count(Mesh mesh) {
    SCRATCH(pool);
    Nodes nodes;
    assert_ok(nodes_create(pool, &mesh, &nodes));
    return halo_global_size(&nodes.halo);
}

static bool across(Vec3 centre, uint64_t *seed) {
    (void)seed;
    return fabs(centre.x - 0.5) < 1e-9;
}

static bool in_the_middle(Vec3 centre, uint64_t *seed) {
    return across(centre, seed) && fabs(centre.y - 0.5) < 0.25 && centre.z < 0.5;
}

static bool one_in_eight(Vec3 centre, uint64_t *seed) {
    (void)centre;
    return random_below(seed, 8) == 0;
}

static void only_the_rim_is_shared(void **state) {
    (void)state;
    SCRATCH(pool);
    MeshArrays arrays = plate_arrays(pool, (Plate){2, 8, .choose = in_the_middle});
    const Mesh mesh = built(pool, arrays);
    assert_int_equal(mesh.vertex_count, 9 * 9 + 3);
    assert_int_equal(mesh.cell_count, arrays.cell_count);
    assert_int_equal(mesh.piece_count, 1);
    assert_near(facts_area(&mesh, "plate"), 2 * 0.5, 1e-14);
    assert_int_equal(facts_group(&mesh, "plate")->interior_facets, 0);

    arrays.thin_walls.count = 1;
    const Mesh uncut = built(pool, arrays);
    assert_int_equal(uncut.vertex_count, 9 * 9);
    assert_int_equal(facts_group(&uncut, "plate")->interior_facets, 4);
}

static void a_wall_right_across_makes_two_pieces(void **state) {
    const Comm *world = *state;
    SCRATCH(pool);
    for (int dim = 2; dim <= 3; dim++) {
        const Mesh mesh = built(pool, plate_arrays(pool, (Plate){dim, 4, .choose = across}));
        assert_int_equal(mesh.piece_count, 2);
        assert_int_equal(mesh.vertex_count, dim == 2 ? 6 * 5 : 6 * 5 * 5);
        assert_int_equal(node_count(refined(pool, world, mesh)), dim == 2 ? 18 * 17 : 18 * 17 * 17);
    }
}

/* How many of the cells at a vertex the first one reaches through their interior faces there. */
static int fan_size(const Mesh *mesh, int32_t *star, int count) {
    int reached = 1;
    for (int from = 0; from < reached; from++)
        for (int to = reached; to < count; to++) {
            int common = 0, face = 0;
            for (int k = 0; k <= mesh->dim; k++) {
                bool shared = false;
                for (int j = 0; j <= mesh->dim; j++)
                    shared |= mesh_cell(mesh, star[from])[k] == mesh_cell(mesh, star[to])[j];
                common += shared;
                face = shared ? face : k;
            }
            if (common < mesh->dim)
                continue;
            assert_int_equal(mesh_face_label(mesh, star[from], face), FACE_INTERIOR);
            const int32_t cell = star[to];
            star[to] = star[reached];
            star[reached++] = cell;
        }
    return reached;
}

/* Then no pressure is shared by cells that a wall parts. */
static void check_each_vertex_has_one_fan(const Mesh *mesh) {
    SCRATCH(pool);
    Buckets stars;
    const int32_t corners = mesh->cell_count * (mesh->dim + 1);
    assert_ok(buckets_create(pool, mesh->cells, corners, mesh->vertex_count, &stars));
    for (int32_t i = 0; i < corners; i++)
        stars.item[i] /= mesh->dim + 1;
    for (int32_t v = 0; v < mesh->vertex_count; v++) {
        const int count = stars.start[v + 1] - stars.start[v];
        assert_int_equal(fan_size(mesh, &stars.item[stars.start[v]], count), count);
    }
}

/* These have lone facets, crossings, closed pockets and walls that end on the boundary. */
static void scattered_walls_stay_apart_under_refinement(void **state) {
    const Comm *world = *state;
    for (int dim = 2; dim <= 3; dim++)
        for (uint64_t seed = 1; seed <= 30; seed++) {
            SCRATCH(pool);
            const Plate plate = {dim, dim == 2 ? 8 : 2, one_in_eight, .seed = seed};
            const Mesh mesh = built(pool, plate_arrays(pool, plate));
            const Mesh fine = refined(pool, comm_self(), mesh);
            check_each_vertex_has_one_fan(&mesh);
            check_each_vertex_has_one_fan(&fine);
            assert_near(facts_volume(&fine), 1, 1e-12);
            assert_near(facts_area(&fine, "plate"), facts_area(&mesh, "plate"), 1e-12);
            assert_near(facts_area(&fine, GROUP_UNTAGGED), 2 * dim, 1e-12);
            assert_int_equal(node_count(refined(pool, world, mesh)), node_count(fine));
        }
}

static void check_plate_has_radius(const Mesh *mesh, double radius, double tolerance) {
    const int plate = mesh_find_group(mesh, "plate");
    int64_t facets = 0;
    for (int32_t c = 0; c < mesh->cell_count; c++)
        for (int face = 0; face <= mesh->dim; face++) {
            const int32_t label = mesh_face_label(mesh, c, face);
            if (label == FACE_INTERIOR || !boundary_label_has(&mesh->boundary, label, plate))
                continue;
            double centre[4] = {0};
            for (int k = 0; k <= mesh->dim; k++)
                centre[k] = k == face ? 0 : 1.0 / mesh->dim;
            const Vec3 point = curved_point(mesh, c, centre);
            assert_near(hypot(point.x, point.y), radius, tolerance);
            facets++;
        }
    assert_true(facets > 0 || mesh->comm->size > 1);
    assert_int_equal(comm_total(mesh->comm, facets), mesh->boundary.groups[plate].facets);
}

static bool lone_facet(Vec3 centre, uint64_t *seed) {
    return across(centre, seed) && fabs(centre.y - 0.35) < 0.04 && centre.z < 0.25;
}

static void both_sides_follow_a_curved_wall(void **state) {
    const Comm *world = *state;
    Choice *const choices[] = {in_the_middle, lone_facet};
    for (int dim = 2; dim <= 3; dim++)
        for (int i = 0; i < LENGTH(choices); i++) {
            SCRATCH(pool);
            const Plate plate = {dim, 4, choices[i], .warp = warp_to_ring};
            const Mesh fine = refined(pool, world, built(pool, plate_arrays(pool, plate)));
            curved_check(&fine);
            check_plate_has_radius(&fine, 1.5, 1e-5); /* a chord is 7e-3 off */
            assert_near(curved_volume(&fine, REGION_NONE), RING_VOLUME, 1e-5);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_rim_is_shared),
        cmocka_unit_test(a_wall_right_across_makes_two_pieces),
        cmocka_unit_test(scattered_walls_stay_apart_under_refinement),
        cmocka_unit_test(both_sides_follow_a_curved_wall),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
