/* Symmetric inexact Uzawa relaxation (Drzisga, John, Ruede, Wohlmuth and Zulehner,
 * arXiv:1612.01333). With D = diag(A) and s = diag(B D^-1 B^T), one step is
 *
 *     u <- Gauss-Seidel on A u = f - B^T p
 *     p <- p + omega (B u - g) / s
 *     u <- Gauss-Seidel again, with the new p
 */
#include "base/vector.h"
#include "solver/knob.h"
#include "solver/relaxation/relaxation.h"
#include <string.h>

typedef struct {
    const SlicedSaddle *k;
    const char *program[2];
    float *weight; /* -omega / s */
    float *momentum, *continuity;
} Uzawa;

static void apply(void *state, RelaxSide side, float *b, float *x) {
    const Uzawa *uzawa = state;
    const SlicedSaddle *k = uzawa->k;
    float *p = x + k->velocity_size, *g = b + k->velocity_size;
    float *rhs = side == RELAX_BEFORE ? b : NULL;
    for (const char *op = uzawa->program[side]; *op; op++) {
        if (*op == 'p') {
            sliced_product(&k->b, 1, -1, x, g, uzawa->continuity);
            vector_scale_add(k->b.rows, uzawa->weight, uzawa->continuity, p, p);
            rhs = NULL;
            continue;
        }
        if (!rhs)
            sliced_product(&k->bt, 1, -1, p, b, rhs = uzawa->momentum);
        sliced_sweep(&k->a, k->components, *op == 'f' ? SWEEP_FORWARD : SWEEP_BACKWARD, rhs, x);
    }
}

static Error *pressure_weights(const Saddle *k, double omega, float *weight) {
    SCRATCH(scratch);
    const Matrix *b = &k->b;
    int width = matrix_width(b);
    double *diagonal;
    NEW(scratch, diagonal, halo_size(&b->columns));
    matrix_diagonal(&k->a, diagonal);
    halo_update(&b->columns, sizeof *diagonal, diagonal);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(b)) > 1)
    for (int32_t i = 0; i < b->rows; i++) {
        double s = 0;
        for (int64_t e = b->start[i]; e < b->start[i + 1]; e++) {
            double squares = 0;
            for (int c = 0; c < width; c++)
                squares += b->value[e * width + c] * b->value[e * width + c];
            s += squares / diagonal[b->column[e]];
        }
        weight[i] = s > 0 ? (float)(-omega / s) : 0;
    }
    return NULL;
}

Error *uzawa_setup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation) {
    const SlicedSaddle *k = input->sliced;
    Uzawa *uzawa;
    NEW(pool, uzawa, 1);
    *uzawa = (Uzawa){.k = k};
    int d = input->depth > 2 ? 2 : input->depth;
    uzawa->program[0] = knob_text(d == 0   ? "PRE0"
                                  : d == 1 ? "PRE1"
                                           : "PRE2",
                                  d == 0 ? "fbpfb" : "fbpfbfbpfb");
    uzawa->program[1] = knob_text(d == 0 ? "POST0" : d == 1 ? "POST1" : "POST2", uzawa->program[0]);
    TRY(vector_new(pool, k->b.rows, &uzawa->weight));
    TRY(vector_new(pool, k->b.rows, &uzawa->continuity));
    TRY(vector_new(pool, k->velocity_size, &uzawa->momentum));
    TRY(pressure_weights(input->k, knob(d ? "OM1" : "OM0", input->settings->omega), uzawa->weight));
    *relaxation = (Relaxation){.name = "uzawa",
                               .apply = apply,
                               .state = uzawa,
                               .bytes = k->b.rows * (int64_t)sizeof(float)};
    return NULL;
}
