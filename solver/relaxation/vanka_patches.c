/* The paper's block factorization of a patch. With U = A^-1 B^T and S = -B U,
 *
 *     [A  B^T]^-1   [I  U^] [A^-1      ]
 *     [B   0 ]    = [   I ] [B^    S^-1],    U^ = -U,    B^ = -S^-1 B A^-1.
 *
 * A is the same for every component, so one scalar inverse serves them all. No BLAS is called here:
 * OpenBLAS maps 128 MB for each thread that is in it, and never gives up if there is no room. */
#include "solver/relaxation/vanka_patches.h"

#include <string.h>

enum { SEEDS_MAX = PATCH_SEEDS_MAX };

typedef struct {
    const Saddle *k;
    Patches *patches;
} Job;

/* The patch in hand. Dense matrices are stored by columns. */
typedef struct {
    int nodes, components, seeds;
    int32_t *place; /* for each node of the level: 1 + its place in the patch, or 0 */
    float *a;       /* nodes x nodes: A, and then its inverse */
    float *bt, *u;  /* nodes x (seeds components) */
    double s[SEEDS_MAX * SEEDS_MAX];
} Patch;

/* A column outside the patch lands just before its row's place in `a`, which is that of the row
 * before; so the rows are filled backwards, and no branch is needed. */
static void extract_a(const Matrix *a, const int32_t *node, Patch *patch) {
    size_t m = patch->nodes;
    for (size_t i = m; i-- > 0;) {
        float *before_row = &patch->a[i * m] - 1;
        memset(before_row + 1, 0, m * sizeof(float));
        for (int64_t e = a->start[node[i]], end = a->start[node[i] + 1]; e < end; e++)
            before_row[patch->place[a->column[e]]] = (float)a->value[e];
    }
}

static void extract_bt(const Matrix *b, int32_t first_seed, Patch *patch) {
    size_t m = patch->nodes, d = patch->components;
    for (int seed = 0; seed < patch->seeds; seed++)
        for (int64_t e = b->start[first_seed + seed]; e < b->start[first_seed + seed + 1]; e++) {
            int32_t place = patch->place[b->column[e]];
            assert(place > 0); /* all seeds have the pattern of the first */
            for (size_t c = 0; c < d; c++)
                patch->bt[(seed * d + c) * m + place - 1] = (float)b->value[e * d + c];
        }
}

/* Gauss-Jordan elimination in place, which needs no pivoting on a positive definite matrix. Leaves
 * zeros if the matrix is not one to this precision. */
#define DEFINE_INVERSION(name, Number)                                                             \
    static void name(size_t n, Number a[]) {                                                       \
        for (size_t k = 0; k < n; k++) {                                                           \
            if (!(a[k * n + k] > 0)) {                                                             \
                memset(a, 0, n *n * sizeof *a);                                                    \
                return;                                                                            \
            }                                                                                      \
            Number inverse = 1 / a[k * n + k];                                                     \
            a[k * n + k] = 1;                                                                      \
            for (size_t i = 0; i < n; i++)                                                         \
                a[k * n + i] *= inverse;                                                           \
            for (size_t j = 0; j < n; j++) {                                                       \
                Number factor = j == k ? 0 : a[j * n + k];                                         \
                a[j * n + k] -= factor;                                                            \
                _Pragma("omp simd") for (size_t i = 0; i < n; i++) a[j * n + i] -=                 \
                    factor * a[k * n + i];                                                         \
            }                                                                                      \
        }                                                                                          \
    }

DEFINE_INVERSION(invert_floats, float)
DEFINE_INVERSION(invert_doubles, double)

static void compute_u(Patch *patch) {
    size_t m = patch->nodes, columns = (size_t)patch->seeds * patch->components;
    memset(patch->u, 0, m * columns * sizeof(float));
    for (size_t j = 0; j < m; j++)
        for (size_t column = 0; column < columns; column++) {
            float factor = patch->bt[column * m + j], *u = &patch->u[column * m];
#pragma omp simd
            for (size_t i = 0; i < m; i++)
                u[i] += factor * patch->a[j * m + i];
        }
}

/* Leaves zeros if S is singular. */
static void invert_s(Patch *patch) {
    int n = patch->seeds;
    size_t length = (size_t)patch->nodes * patch->components;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double minus_s = 0;
            for (size_t at = 0; at < length; at++)
                minus_s += (double)patch->bt[i * length + at] * patch->u[j * length + at];
            patch->s[j * n + i] = minus_s;
        }
    invert_doubles(n, patch->s);
    for (int at = 0; at < n * n; at++)
        patch->s[at] = -patch->s[at];
}

/* Row `row` of B^, which counts seeds and then components, in column j. */
static float b_hat(const Patch *patch, int row, int j) {
    int d = patch->components, seed = row / d, c = row % d;
    double sum = 0;
    for (int other = 0; other < patch->seeds; other++)
        sum -= patch->s[other * patch->seeds + seed] *
               patch->u[(size_t)(other * d + c) * patch->nodes + j];
    return (float)sum;
}

/* In the layout of sparse/patches.h. */
static void store(const Patch *patch, float *to) {
    int m = patch->nodes, extra = patch->seeds * patch->components, rows = m + extra;
    for (int top = 0; top < rows; top += PANEL_ROWS) {
        int bottom = top + PANEL_ROWS < rows ? top + PANEL_ROWS : rows;
        for (int j = 0; j < m; j++) {
            int i = top;
            for (; i < bottom && i < m; i++)
                *to++ = patch->a[(size_t)j * m + i];
            for (; i < bottom; i++)
                *to++ = b_hat(patch, i - m, j);
        }
    }
    for (int at = 0; at < extra * m; at++)
        *to++ = -patch->u[at];
    for (int at = 0; at < patch->seeds * patch->seeds; at++)
        *to++ = (float)patch->s[at];
}

static void factorize(const Job *job, int32_t index, Patch *patch) {
    const Patches *patches = job->patches;
    const Matrix *b = &job->k->b;
    int32_t first_seed = index * patches->seeds, *node = &patches->node[patches->node_start[index]];
    patch->nodes = patch_nodes(patches, index);
    for (int i = 0; i < patch->nodes; i++) {
        node[i] = b->column[b->start[first_seed] + i];
        patch->place[node[i]] = i + 1;
    }
    extract_a(&job->k->a, node, patch);
    extract_bt(b, first_seed, patch);
    for (int i = 0; i < patch->nodes; i++)
        patch->place[node[i]] = 0;
    invert_floats(patch->nodes, patch->a);
    compute_u(patch);
    invert_s(patch);
    store(patch, &patches->factors[patches->factor_start[index]]);
}

static Error *factorize_part(void *context, int part, int parts) {
    SCRATCH(scratch);
    const Job *job = context;
    const Patches *patches = job->patches;
    size_t most = patches->nodes_max;
    Patch patch = {.components = patches->components, .seeds = patches->seeds};
    NEW_ZERO(scratch, patch.place, job->k->a.rows);
    NEW(scratch, patch.a, most * most + PANEL_ROWS);
    patch.a += PANEL_ROWS; /* room for extract_a's strays, which keeps the alignment */
    NEW(scratch, patch.bt, most * patch.components * patch.seeds);
    NEW(scratch, patch.u, most * patch.components * patch.seeds);
    Range range = range_part_by_size(patches->factor_start, patches->count, part, parts);
    for (int32_t index = range.begin; index < range.end; index++)
        factorize(job, index, &patch);
    return NULL;
}

static Error *lay_out(Pool *pool, const Matrix *b, Patches *patches) {
    NEW_ZERO(pool, patches->node_start, patches->count + 1);
    NEW_ZERO(pool, patches->factor_start, patches->count + 1);
    int64_t seeds = patches->seeds;
    for (int32_t index = 0; index < patches->count; index++) {
        int64_t m = b->start[index * seeds + 1] - b->start[index * seeds];
        patches->node_start[index + 1] = m;
        patches->factor_start[index + 1] =
            m * (m + 2 * seeds * patches->components) + seeds * seeds;
        patches->nodes_max = m > patches->nodes_max ? (int)m : patches->nodes_max;
    }
    int64_t places = offsets_from_sizes(patches->node_start, patches->count);
    int64_t numbers = offsets_from_sizes(patches->factor_start, patches->count);
    if (places * patches->components >= INT32_MAX)
        return error_input("Vanka's patches hold %lld nodes, too many for its 32-bit indices. Use "
                           "DLSC relaxation, or a coarser mesh",
                           (long long)places);
    patches->parts = threads_parts(numbers / 4);
    NEW(pool, patches->node, places);
    NEW(pool, patches->factors, numbers + PANEL_ROWS);
    memset(&patches->factors[numbers], 0, PANEL_ROWS * sizeof(float));
    NEW_ZERO(pool, patches->workspace, patches->parts * patch_workspace_size(patches));
    return NULL;
}

Error *vanka_patches_create(Pool *pool, const Saddle *k, int seeds, Patches *patches) {
    assert(seeds <= SEEDS_MAX && k->b.columns.ghosts == 0 && !matrix_exists(&k->coupling));
    *patches =
        (Patches){.count = k->b.rows / seeds, .components = saddle_components(k), .seeds = seeds};
    TRY(lay_out(pool, &k->b, patches));
    return threads_run(patches->parts, factorize_part, &(Job){k, patches});
}

int64_t vanka_patches_bytes(const Patches *patches) {
    return patches->factor_start[patches->count] * (int64_t)sizeof(float);
}

int64_t vanka_patches_dense_bytes(const Patches *patches) {
    int64_t numbers = 0;
    for (int32_t index = 0; index < patches->count; index++) {
        int64_t size = patch_nodes(patches, index) * patches->components + patches->seeds;
        numbers += size * size;
    }
    return numbers * (int64_t)sizeof(float);
}
