/* Aggregates the rows, cuts the near-kernel vector into a tentative prolongation T, and smooths
 * that with one Jacobi step (Vanek, Mandel and Brezina, 1996). */
#include "solver/coarsening/smoothed_aggregation.h"

#include <math.h>

#include "base/threads.h"
#include "solver/coarsening/aggregation.h"
#include "solver/spectrum.h"
#include "sparse/dense.h"
#include "sparse/matrix_build.h"

const Coarsening PAPER_COARSENING = {.strength = strength_evolution,
                                     .lanczos_steps = LANCZOS_STEPS};

/* With fewer rows than this on a rank, messages cost more than the work that they spread. */
enum { ROWS_PER_RANK_MIN = 400 };

/* 4 / (3 rho) for a filtered matrix, whose rho is a little under 2. */
static const double FILTERED_DAMPING = 0.75;

/* A row follows a neighbour that is STIFFER than itself, and bears PULL_MIN of its diagonal. */
static const double STIFFER = 4, PULL_MIN = 0.03;

/* The tentative prolongation T has one entry in each row: the near-kernel vector, cut into
 * aggregates and normalized. The arrays cover the ghosts of the fine matrix too. */
typedef struct {
    const Matrix *a;
    Halo columns;
    int32_t *column;
    double *value;
    const double *kernel; /* NULL for ones */
    float *strength;
    double *inverse_diagonal;
    double damping;
} Tentative;

/* Groups of neighbouring ranks hand their aggregates to the group's first. The global indices stay
 * as they are. */
static Error *choose_owners(Pool *pool, const Halo *made, Halo *owners) {
    const Comm *comm = made->comm;
    int group = 1;
    while (group < comm->size &&
           halo_global_size(made) * group < (int64_t)ROWS_PER_RANK_MIN * comm->size)
        group *= 2;
    int end = comm->rank + group < comm->size ? comm->rank + group : comm->size;
    int64_t owned = comm->rank % group ? 0 : made->first[end] - made->first[comm->rank];
    return halo_create(pool, comm, (int32_t)owned, owners);
}

static Error *place_columns(Pool *pool, const Halo *made, const int32_t *aggregate_of,
                            Tentative *t) {
    SCRATCH(scratch);
    const Halo *fine = &t->a->columns;
    int64_t *global, first = made->first[made->comm->rank];
    NEW(scratch, global, halo_size(fine));
    for (int32_t i = 0; i < fine->owned; i++)
        global[i] = first + aggregate_of[i];
    halo_update(fine, sizeof *global, global);

    Halo owners;
    TRY(choose_owners(scratch, made, &owners));
    TRY(halo_with_ghosts(pool, &owners, global, halo_size(fine), &t->columns));
#pragma omp parallel for schedule(static) if (threads_parts(fine->owned) > 1)
    for (int32_t i = 0; i < halo_size(fine); i++)
        t->column[i] = halo_local_index(&t->columns, global[i]);
    return NULL;
}

/* `norms`, over the columns of T, becomes the coarse near-kernel vector. */
static void normalize(const double *kernel, Tentative *t, double *norms) {
    for (int32_t i = 0; i < t->a->rows; i++) {
        t->value[i] = kernel ? kernel[i] : 1;
        norms[t->column[i]] += t->value[i] * t->value[i];
    }
    halo_combine(&t->columns, HALO_SUM, 1, norms);
    for (int32_t j = 0; j < halo_size(&t->columns); j++)
        norms[j] = sqrt(norms[j]);
    for (int32_t i = 0; i < t->a->rows; i++)
        t->value[i] /= norms[t->column[i]];
    halo_update(&t->a->columns, sizeof *t->value, t->value);
}

static Error *find_aggregates(Pool *pool, const Field *fine, StrengthMeasure *measure,
                              Tentative *t) {
    SCRATCH(scratch);
    const Matrix *a = &fine->a;
    int32_t *aggregate_of;
    NEW(pool, t->strength, matrix_entries(a));
    NEW(scratch, aggregate_of, a->rows);
    TRY(measure(a, fine->kernel, t->strength));
    int32_t count;
    TRY(aggregate(a, t->strength, aggregate_of, &count));
    Halo made;
    TRY(halo_create(scratch, a->columns.comm, count, &made));
    return place_columns(pool, &made, aggregate_of, t);
}

static Error *choose_damping(Pool *pool, int lanczos_steps, Tentative *t) {
    double radius;
    NEW(pool, t->inverse_diagonal, t->a->rows);
    TRY(jacobi_spectrum(t->a, lanczos_steps, t->inverse_diagonal, &radius));
    t->damping = radius > 0 ? 4. / 3 / radius : 0;
    return NULL;
}

/* P = (I - damping D^-1 A) T. */
static void smoothed_row(const void *context, int32_t i, Row *row) {
    const Tentative *t = context;
    const Matrix *a = t->a;
    *row_entry(row, t->column[i], 1) += t->value[i];
    double weight = t->damping * t->inverse_diagonal[i];
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++)
        *row_entry(row, t->column[a->column[e]], 1) -=
            weight * a->value[e] * t->value[a->column[e]];
}

/* A bit for each of up to 64 entries. Going through the bits saves a mispredicted branch an entry.
 */
static uint64_t strong_entries(const Tentative *t, int64_t first, int64_t end) {
    uint64_t bits = 0;
    for (int k = 0; k < 64 && first + k < end; k++)
        bits |= (uint64_t)(t->strength[first + k] > 0) << k;
    return bits;
}

/* The same with the weak entries of A moved onto its diagonal, so that A times the kernel stays as
 * it was. What is left is nearly an M-matrix, whose spectral radius needs no estimate. */
static void filtered_row(const void *context, int32_t i, Row *row) {
    const Tentative *t = context;
    const Matrix *a = t->a;
    double sum = 0;
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++)
        sum += a->value[e] * (t->kernel ? t->kernel[a->column[e]] : 1);

    double strong = 0;
    for (int64_t first = a->start[i]; first < a->start[i + 1]; first += 64)
        for (uint64_t bits = strong_entries(t, first, a->start[i + 1]); bits; bits &= bits - 1) {
            int64_t e = first + __builtin_ctzll(bits);
            int32_t j = a->column[e];
            strong -= a->value[e] * (t->kernel ? t->kernel[j] : 1);
            *row_entry(row, t->column[j], 1) -= a->value[e] * t->value[j];
        }

    double own = t->kernel ? t->kernel[i] : 1, diagonal = (sum + strong) / own;
    double weight = strong > 0 ? t->damping * own / (sum > 0 ? sum + strong : strong) : 0;
    for (int32_t k = 0; k < row->count; k++)
        row->value[row->column[k]] *= weight;
    *row_entry(row, t->column[i], 1) += (1 - weight * diagonal) * t->value[i];
}

/* No aggregate crosses a jump in the coefficient, but the soft side must still be interpolated from
 * the stiff side, or the coarse functions would tear there. */
static Error *follow_stiff_neighbours(Tentative *t) {
    SCRATCH(scratch);
    const Matrix *a = t->a;
    double *stiffness;
    NEW(scratch, stiffness, halo_size(&a->columns));
    matrix_diagonal(a, stiffness);
    halo_update(&a->columns, sizeof *stiffness, stiffness);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(a)) > 1)
    for (int32_t i = 0; i < a->rows; i++)
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            int32_t j = a->column[e];
            double ratio = t->kernel ? t->kernel[j] / t->kernel[i] : 1;
            if (stiffness[j] * ratio * ratio > STIFFER * stiffness[i] &&
                -a->value[e] * ratio > PULL_MIN * stiffness[i])
                t->strength[e] = 1;
        }
    return NULL;
}

static Error *smooth(Pool *pool, const Field *fine, const Coarsening *how, Tentative *t,
                     Matrix *p) {
    SCRATCH(scratch);
    const Matrix *a = &fine->a;
    if (!how->filtered) {
        TRY(choose_damping(scratch, how->lanczos_steps, t));
        return matrix_build(pool, &(MatrixRecipe){a->rows, 1, 1, &t->columns, smoothed_row, t}, p);
    }
    if (fine->kernel) {
        double *with_ghosts;
        NEW(scratch, with_ghosts, halo_size(&a->columns));
        dense_copy(a->rows, fine->kernel, with_ghosts);
        halo_update(&a->columns, sizeof *with_ghosts, with_ghosts);
        t->kernel = with_ghosts;
    }
    if (how->has_jumps)
        TRY(follow_stiff_neighbours(t));
    t->damping = FILTERED_DAMPING;
    return matrix_build(pool, &(MatrixRecipe){a->rows, 1, 1, &t->columns, filtered_row, t}, p);
}

Error *smoothed_aggregation(Pool *pool, const Field *fine, const Coarsening *how,
                            Interpolation *interpolation, Field *coarse) {
    SCRATCH(scratch);
    const Matrix *a = &fine->a;
    Tentative t = {.a = a};
    NEW(pool, t.column, halo_size(&a->columns));
    TRY(find_aggregates(scratch, fine, how->strength, &t));
    double *coarse_kernel;
    NEW_ZERO(pool, coarse_kernel, halo_size(&t.columns));
    NEW(scratch, t.value, halo_size(&a->columns));
    normalize(fine->kernel, &t, coarse_kernel);
    TRY(smooth(pool, fine, how, &t, &interpolation->p));
    pool_clear(scratch);
    TRY(matrix_transpose(pool, &interpolation->p, &interpolation->r));
    coarse->kernel = coarse_kernel;
    coarse->aggregate_of = t.column;
    return matrix_triple_product(pool, &interpolation->r, a, &interpolation->p, &coarse->a);
}
