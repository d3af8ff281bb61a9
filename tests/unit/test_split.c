/* Hexahedra, prisms and pyramids become conforming tetrahedra, however they are numbered, turned
 * and distorted. */
#include <string.h>

#include "mesh/read/elements/convert.h"
#include "support/check.h"

enum { CUBES = 4, SIDE = CUBES + 1, CORNERS = SIDE * SIDE * SIDE, SEEDS = 40 };

static const char *const HEXAHEDRON[] = {"01234567", NULL};
static const char *const PYRAMIDS[] = {"01238", "04518", "03748", "15628", "26738", "47658", NULL};

/* They fill a column of cubes, so that their triangles meet. */
static const char *const PRISMS[] = {"012456", "023467", NULL};
static const char *const PRISMS_AS_HEXAHEDRA[] = {"01224566", "02334677", NULL};

/* A point of the grid. Those inside the box are moved by up to `shake`. */
static void place_corners(uint64_t *seed, double shake, Elements *elements, int32_t *number) {
    for (int32_t i = 0; i < CORNERS; i++) {
        int32_t other = random_below(seed, i + 1);
        number[i] = number[other];
        number[other] = i;
    }
    for (int32_t i = 0; i < CORNERS; i++)
        for (int k = 0, rest = i; k < 3; k++, rest /= SIDE) {
            bool inside = rest % SIDE > 0 && rest % SIDE < CUBES;
            elements->points[3 * number[i] + k] = rest % SIDE + inside * shake * random_real(seed);
        }
    elements->point_count = CORNERS;
}

/* Node 8 is a new point in the cube's middle. */
static void add_cube(const char *const *filling, const int32_t *number, int32_t origin,
                     Elements *elements) {
    int32_t nodes[9] = {[8] = elements->point_count++};
    Vec3 middle = {0};
    for (int k = 0; k < 8; k++) {
        const int *at = TOPOLOGIES[ELEMENT_HEXAHEDRON].corner_at[k];
        nodes[k] = number[origin + at[0] + SIDE * (at[1] + SIDE * at[2])];
        middle = vec3_plus(middle, 0.125, vec3_at(elements->points, nodes[k]));
    }
    vec3_store(elements->points, nodes[8], middle);
    for (; *filling; filling++) {
        int count = (int)strlen(*filling);
        int32_t corners[8];
        for (int k = 0; k < count; k++)
            corners[k] = nodes[(*filling)[k] - '0'];
        ElementKind kind = count == 5   ? ELEMENT_PYRAMID
                           : count == 6 ? ELEMENT_PRISM
                                        : ELEMENT_HEXAHEDRON;
        ElementRun like = {.type = {kind, 1, count, NUMBERING_GMSH}};
        assert_ok(elements_add_one(elements, like, NO_TAG, corners, NULL));
    }
}

static Mesh split_mixed_box(Pool *pool, uint64_t seed, double shake) {
    double points[3 * (CORNERS + CUBES * CUBES * CUBES)];
    int32_t number[CORNERS] = {0};
    Elements elements = {.pool = pool, .points = points};
    place_corners(&seed, shake, &elements, number);
    for (int column = 0; column < CUBES * CUBES; column++) {
        bool of_prisms = random_below(&seed, 2);
        for (int z = 0; z < CUBES; z++) {
            const char *const *fillings[2][2] = {{HEXAHEDRON, PYRAMIDS},
                                                 {PRISMS, PRISMS_AS_HEXAHEDRA}};
            add_cube(fillings[of_prisms][random_below(&seed, 2)], number,
                     column % CUBES + SIDE * (column / CUBES + SIDE * z), &elements);
        }
    }
    Mesh mesh;
    assert_ok(elements_to_mesh(pool, &elements, &(MeshRequest){0}, NULL, &mesh, &(MeshOrigin){0}));
    return mesh;
}

static double cell_volume(const Mesh *mesh, int32_t cell) {
    Vec3 x[4];
    for (int k = 0; k < 4; k++)
        x[k] = vec3_at(mesh->coordinates, mesh_cell(mesh, cell)[k]);
    return vec3_dot(triangle_normal(x[0], x[1], x[2]), vec3_minus(x[3], x[0])) / 3;
}

/* A face that neighbours split differently would be boundary, and a fold would add volume. */
static void a_mixed_box_has_only_its_own_boundary(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        SCRATCH(pool);
        Mesh mesh = split_mixed_box(pool, seed, seed % 4 * 0.1);
        assert_int_equal(mesh.boundary.groups[0].facets, 6 * 2 * CUBES * CUBES);
        double volume = 0;
        for (int32_t cell = 0; cell < mesh.cell_count; cell++) {
            assert_true(cell_volume(&mesh, cell) > 1e-3);
            volume += cell_volume(&mesh, cell);
        }
        assert_near(volume, CUBES * CUBES * CUBES, 1e-11);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_mixed_box_has_only_its_own_boundary)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
