/* Inexact Uzawa relaxation, after Drzisga, John, Ruede, Wohlmuth and Zulehner (arXiv:1612.01333).
 * One step is
 *
 *     u <- two over-relaxed Gauss-Seidel sweeps on A u = f - B^T p
 *     p <- p + omega W (B u - g)
 *     u <- two more, with the new p
 *
 * Both sweeps run forward: in the order of the slices, a backward sweep would begin with the rows
 * that have just been relaxed. */
#include "base/vector.h"
#include "solver/knob.h"
#include "solver/relaxation/relaxation.h"
#include "solver/relaxation/uzawa_pressure.h"

static const float OVER_RELAXATION = 1.2F;

typedef struct {
    const SlicedSaddle *k;
    int steps[2]; /* for each RelaxSide */
    Sliced w;
    float omega;
    float *momentum, *continuity;
} Uzawa;

static void relax_velocity(const SlicedSaddle *k, float *f, float *u) {
    for (int sweep = 0; sweep < 2; sweep++)
        sliced_sweep(&k->a, OVER_RELAXATION, f, u);
}

static void apply(void *state, RelaxSide side, float *b, float *x) {
    const Uzawa *uzawa = state;
    const SlicedSaddle *k = uzawa->k;
    float *p = x + k->velocity_size, *g = b + k->velocity_size;
    float *f = side == RELAX_BEFORE ? b : uzawa->momentum; /* less B^T p */
    if (side == RELAX_AFTER)
        sliced_product(&k->bt, -1, p, b, f);
    for (int step = 0; step < uzawa->steps[side]; step++) {
        relax_velocity(k, f, x);
        sliced_product(&k->b, -1, x, g, uzawa->continuity);
        sliced_product(&uzawa->w, -uzawa->omega, uzawa->continuity, p, p);
        f = uzawa->momentum;
        sliced_product(&k->bt, -1, p, b, f);
        relax_velocity(k, f, x);
    }
}

/* The step turns unstable when omega times the gain nears 2, and the gain depends on the shape of
 * the cells, so it is measured. The finest level can afford only a rough estimate, from below. */
static Error *choose_omega(const RelaxationInput *input, Uzawa *uzawa) {
    uzawa->omega = (float)input->settings->omega;
    if (uzawa->omega > 0)
        return NULL;
    bool finest = input->depth == 0;
    double gain;
    TRY(uzawa_pressure_gain(uzawa->k, &uzawa->w, relax_velocity,
                            finest ? knob("LIT0", 5) : knob("LIT1", 10), &gain));
    uzawa->omega = gain > 0 ? (float)((finest ? knob("TH0", 1.25) : knob("TH1", 1.45)) / gain) : 0;
    return NULL;
}

Error *uzawa_setup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation) {
    const SlicedSaddle *k = input->sliced;
    Uzawa *uzawa;
    NEW(pool, uzawa, 1);
    *uzawa = (Uzawa){.k = k};
    for (RelaxSide side = RELAX_BEFORE; side <= RELAX_AFTER; side++) /* coarse steps are cheap */
        uzawa->steps[side] = input->depth == 0 ? knob(side ? "POST" : "PRE",
                                                      relaxation_sweeps(input->settings, side))
                                               : knob(input->depth == 1 ? "S1" : "S2",
                                                      relaxation_sweeps(input->settings, side) + 1);
    TRY(vector_new(pool, k->b.rows, &uzawa->continuity));
    TRY(vector_new(pool, k->velocity_size, &uzawa->momentum));
    TRY(uzawa_pressure_create(pool, input->k, input->pressure_mass, &uzawa->w));
    *relaxation = (Relaxation){
        .name = "uzawa", .apply = apply, .state = uzawa, .bytes = sliced_bytes(&uzawa->w)};
    return choose_omega(input, uzawa);
}
