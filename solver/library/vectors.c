/* Moves the given velocities to the right-hand side, and keeps that in the range of K. */
#include "solver/library/vectors.h"

#include <float.h>
#include <math.h>

#include "base/threads.h"
#include "sparse/dense.h"

/* Interpolated boundary data misses the balance by less than this share of the flow. */
static const double LOPSIDED = 0.01;

static const Comm *comm_of(const Foreign *foreign) {
    return system_comm(&foreign->system);
}

static int32_t callers_rows(const Foreign *foreign, OperandSpace space) {
    return foreign->operands.space[space].owned;
}

static Error *check_finite(const char *name, const double *values, int32_t count) {
    for (int32_t i = 0; values && i < count; i++)
        if (!isfinite(values[i]))
            return error_input("%s[%d] is not finite", name, i);
    return NULL;
}

static Error *check_pair(const Foreign *foreign, const char *names[2], const double *velocities,
                         const double *pressures) {
    Error *fault = check_finite(names[0], velocities, callers_rows(foreign, SPACE_VELOCITY));
    if (!fault)
        fault = check_finite(names[1], pressures, callers_rows(foreign, SPACE_PRESSURE));
    if (comm_of(foreign)->size > 1)
        fault = error_context(fault, "on rank %d", comm_of(foreign)->rank);
    return comm_agree(comm_of(foreign), fault);
}

static void gather(const Numbering *numbering, double scale, const double *callers, double *ours) {
    int width = numbering->layout.width;
#pragma omp parallel for schedule(static) if (threads_parts(numbering->nodes.owned) > 1)
    for (int32_t node = 0; node < numbering->nodes.owned; node++)
        for (int c = 0; c < width; c++) {
            int32_t i = numbering_row(numbering, node, c);
            ours[(size_t)node * width + c] = i >= 0 && callers ? scale * callers[i] : 0;
        }
}

static void scatter(const Numbering *numbering, double scale, const double *ours, double *callers) {
    int width = numbering->layout.width;
#pragma omp parallel for schedule(static) if (threads_parts(numbering->nodes.owned) > 1)
    for (int32_t node = 0; node < numbering->nodes.owned; node++)
        for (int c = 0; c < width; c++)
            if (numbering_row(numbering, node, c) >= 0)
                callers[numbering_row(numbering, node, c)] = scale * ours[(size_t)node * width + c];
}

/* ours = scale (callers - lifting given), renumbered. */
static Error *gather_lifted(const Numbering *numbering, double scale, const double *callers,
                            const Matrix *lifting, const double *given, double *ours) {
    SCRATCH(scratch);
    if (matrix_exists(lifting)) {
        double *lifted;
        NEW_COPY(scratch, lifted, callers, lifting->rows);
        TRY(matrix_add_product(lifting, 1, -1, given, lifted));
        callers = lifted;
    }
    gather(numbering, scale, callers, ours);
    return NULL;
}

static Error *normalize(const Comm *comm, size_t size, Load *load) {
    double largest = 0, *rhs = load->rhs;
#pragma omp parallel for schedule(static) reduction(max : largest) if (threads_parts(size) > 1)
    for (size_t i = 0; i < size; i++)
        largest = fabs(rhs[i]) <= largest ? largest : isfinite(rhs[i]) ? fabs(rhs[i]) : INFINITY;
    comm_max(comm, &largest, 1);
    if (isinf(largest))
        return error_input("the solution would be too large for double precision");
    load->unit = largest >= DBL_MIN ? ldexp(1, ilogb(largest)) : 1;
    double inverse = 1 / load->unit;
#pragma omp parallel for schedule(static) if (threads_parts(size) > 1)
    for (size_t i = 0; i < size; i++)
        rhs[i] *= inverse;
    return NULL;
}

typedef struct {
    double sum, sum_of_sizes, count, unseen_squares;
} PressureSums;

/* Zeroes the pressures that no velocity sees, and in a closed domain the mean of the others.
 * Returns the sums from before. */
static PressureSums remove_free_pressures(const Foreign *foreign, double *p) {
    int32_t count = foreign->system.k.b.rows;
    double sums[4] = {0};
    for (int32_t i = 0; i < count; i++) {
        if (foreign->unseen[i]) {
            sums[3] += p[i] * p[i];
            p[i] = 0;
        } else if (foreign->closed) {
            sums[0] += p[i];
            sums[1] += fabs(p[i]);
            sums[2]++;
        }
    }
    comm_sum(comm_of(foreign), sums, LENGTH(sums));
    for (int32_t i = 0; sums[2] > 0 && i < count; i++)
        p[i] -= foreign->unseen[i] ? 0 : sums[0] / sums[2];
    return (PressureSums){sums[0], sums[1], sums[2], sums[3]};
}

static void balance(const Foreign *foreign, Load *load) {
    const Saddle *k = &foreign->system.k;
    double whole = dense_norm(comm_of(foreign), saddle_size(k), load->rhs);
    PressureSums g = remove_free_pressures(foreign, load->rhs + saddle_velocity_size(k));
    double removed = sqrt(g.unseen_squares + g.sum * g.sum / fmax(g.count, 1));
    load->imbalance = whole > 0 ? removed / whole : 0;
    load->lopsided = fabs(g.sum) > LOPSIDED * g.sum_of_sizes;
}

Error *vectors_load(Pool *pool, const Foreign *foreign, const double *f, const double *g,
                    Load *load) {
    TRY(check_pair(foreign, (const char *[]){"f", "g"}, f, g));
    const UnitRows *rows = &foreign->unit_rows;
    const Saddle *k = &foreign->system.k;
    int32_t velocities = callers_rows(foreign, SPACE_VELOCITY);
    NEW(pool, load->rhs, saddle_size(k));
    NEW(pool, load->given, velocities);
#pragma omp parallel for schedule(static) if (threads_parts(velocities) > 1)
    for (int32_t i = 0; i < velocities; i++)
        load->given[i] = f && rows->given[i] ? f[i] / rows->diagonal[i] : 0;
    TRY(gather_lifted(&foreign->numbering[SPACE_VELOCITY], foreign->alpha, f, &rows->in_a,
                      load->given, load->rhs));
    TRY(gather_lifted(&foreign->numbering[SPACE_PRESSURE], foreign->beta, g, &rows->in_b,
                      load->given, load->rhs + saddle_velocity_size(k)));
    TRY(normalize(comm_of(foreign), saddle_size(k), load));
    balance(foreign, load);
    return NULL;
}

/* The caller's pressure for 1 of the solver's. */
static double pressure_unit(const Foreign *foreign, const Load *load) {
    return load->unit * (foreign->beta / foreign->alpha);
}

Error *vectors_guess(const Foreign *foreign, const Load *load, const double *u, const double *p,
                     double *x) {
    TRY(check_pair(foreign, (const char *[]){"the guess u", "the guess p"}, u, p));
    gather(&foreign->numbering[SPACE_VELOCITY], 1 / load->unit, u, x);
    gather(&foreign->numbering[SPACE_PRESSURE], 1 / pressure_unit(foreign, load), p,
           x + saddle_velocity_size(&foreign->system.k));
    return NULL;
}

void vectors_return(const Foreign *foreign, const Load *load, double *x, double *u, double *p) {
    double *pressures = x + saddle_velocity_size(&foreign->system.k);
    remove_free_pressures(foreign, pressures);
    dense_copy(callers_rows(foreign, SPACE_VELOCITY), load->given, u);
    scatter(&foreign->numbering[SPACE_VELOCITY], load->unit, x, u);
    scatter(&foreign->numbering[SPACE_PRESSURE], pressure_unit(foreign, load), pressures, p);
}
