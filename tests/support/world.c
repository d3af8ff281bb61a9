#include "support/world.h"

#include "base/hash.h"
#include "sparse/matrix_build.h"
#include "support/check.h"

int world_start(void **state) {
    const Comm *world;
    assert_ok(comm_start(&world));
    *state = (void *)world;
    return 0;
}

int world_stop(void **state) {
    return comm_conclude(*state, NULL, NULL);
}

double random_matrix_value(const RandomMatrix *random, int64_t row, int64_t column, int k) {
    if (random->definite && row == column)
        return 4.0 + 2.0 * random->columns / random->one_in;
    bool swap = random->definite && row > column;
    uint64_t place = swap ? column * random->columns + row : row * random->columns + column;
    uint64_t hash = hash_mix(hash_mix(random->seed) + place);
    return hash % random->one_in ? 0 : hash_to_real(hash_mix(hash + k));
}

static int first_of_rank(int count, int rank, int ranks) {
    int as_if = ranks > 2 && rank == 1 ? 2 : rank;
    return count * as_if * (as_if + ranks) / (2 * ranks * ranks);
}

Halo uneven_halo(Pool *pool, const Comm *comm, int count) {
    Halo halo;
    int owned = first_of_rank(count, comm->rank + 1, comm->size) -
                first_of_rank(count, comm->rank, comm->size);
    assert_ok(halo_create(pool, comm, owned, &halo));
    return halo;
}

typedef struct {
    const RandomMatrix *random;
    Halo rows, columns;
} Filling;

static void random_row(const void *context, int32_t i, Row *row) {
    const Filling *filling = context;
    const RandomMatrix *random = filling->random;
    int width = random->block_rows * random->block_columns;
    int64_t global = halo_global_index(&filling->rows, i);
    for (int j = 0; j < random->columns; j++)
        for (int k = 0; k < width && random_matrix_value(random, global, j, 0) != 0; k++)
            row_entry(row, halo_local_index(&filling->columns, j), width)[k] +=
                random_matrix_value(random, global, j, k);
}

Matrix random_matrix(Pool *pool, const Comm *comm, const RandomMatrix *random) {
    Filling filling = {.random = random, .rows = uneven_halo(pool, comm, random->rows)};
    Halo owners = uneven_halo(pool, comm, random->columns);
    int64_t *all = pool_alloc(pool, random->columns, sizeof *all);
    int count = 0;
    for (int j = 0; j < random->columns; j++) {
        bool used = false;
        for (int32_t i = 0; i < filling.rows.owned && !used; i++)
            used = random_matrix_value(random, halo_global_index(&filling.rows, i), j, 0) != 0;
        all[count] = j;
        count += used;
    }
    assert_ok(halo_with_ghosts(pool, &owners, all, count, &filling.columns));
    MatrixRecipe recipe = {filling.rows.owned, random->block_rows, random->block_columns,
                           &filling.columns,   random_row,         &filling};
    Matrix m;
    assert_ok(matrix_build(pool, &recipe, &m));
    return m;
}

double *random_vector(Pool *pool, const Comm *comm, int count, int width, uint64_t seed) {
    Halo halo = uneven_halo(pool, comm, count);
    double *x = pool_alloc(pool, (size_t)halo.owned * width, sizeof *x);
    seed = hash_mix(seed) + halo.first[comm->rank] * width;
    for (int k = 0; k < halo.owned * width; k++)
        x[k] = random_real(&seed);
    return x;
}
