/* The bound that keeps folded cells out, against the determinant itself at many points. */
#include "mesh/check/valid.h"
#include "mesh/curved/jacobian.h"
#include "mesh/curved/true_shape.h"
#include "mesh/points.h"
#include "support/check.h"
#include "support/curved_mesh.h"

/* A square or a cube whose first cell is bent. */
static Mesh with_bend(Pool *pool, int dim) {
    Mesh mesh;
    assert_ok(mesh_unit_box(pool, dim, 1, &mesh));
    const TrueShape sizes = {map_layout(dim, 2), .map_count = 1, .place_count = 1, .bend_count = 1};
    assert_ok(shape_allocate(pool, &sizes, &mesh));
    for (int32_t c = 0; c < mesh.cell_count; c++)
        mesh.cell_bend[c] = mesh.shape->cell_place[c] = c == 0 ? 0 : CELL_STRAIGHT;
    mesh.shape->places[0].map = 0;
    return mesh;
}

static double least_sampled(const Mesh *mesh) {
    enum { STEPS = 8 };
    double least = INFINITY;
    for (int i = 0; i <= STEPS; i++)
        for (int j = 0; i + j <= STEPS; j++)
            for (int k = 0; k <= (mesh->dim == 3 ? STEPS - i - j : 0); k++) {
                double at[4] = {0, (double)i / STEPS, (double)j / STEPS, (double)k / STEPS};
                at[0] = 1 - at[1] - at[2] - at[3];
                least = fmin(least, curved_jacobian(mesh, 0, at));
            }
    return least;
}

static void the_bound_is_below_every_value_and_mostly_sharp(void **state) {
    (void)state;
    SCRATCH(pool);
    enum { TRIALS = 300 };
    uint64_t seed = 1;
    for (int dim = 2; dim <= 3; dim++) {
        const Mesh mesh = with_bend(pool, dim);
        Vec3 corner[4];
        int sharp = 0, folded = 0, folded_between_corners = 0;
        mesh_corners(&mesh, 0, corner);
        for (int trial = 0; trial < TRIALS; trial++) {
            for (int i = 0; i < 18; i++)
                mesh.bends->offset[i / 3][i % 3] =
                    (i % 3 < dim) * random_real(&seed) * trial / TRIALS / 2;
            const double bound = jacobian_lower_bound(dim, corner, mesh.bends);
            const double least = least_sampled(&mesh);
            double at_corners = INFINITY;
            for (int k = 0; k <= dim; k++)
                at_corners = fmin(at_corners, jacobian_at_corner(dim, corner, mesh.bends, k));
            assert_true(bound <= least + 1e-12 && least <= at_corners + 1e-12);
            assert_int_equal(mesh_is_valid(&mesh), bound > 0);
            sharp += bound > least - 1e-12;
            folded += least < 0;
            folded_between_corners += least < 0 && at_corners > 0;
        }
        assert_true(sharp > TRIALS / 2 && folded > TRIALS / 4);
        assert_true(dim == 2 || folded_between_corners > 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bound_is_below_every_value_and_mostly_sharp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
