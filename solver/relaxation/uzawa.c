/* Inexact Uzawa relaxation, after Drzisga, John, Ruede, Wohlmuth and Zulehner (arXiv:1612.01333).
 * One step is
 *
 *     u <- two over-relaxed Gauss-Seidel sweeps on A u = f - B^T p
 *     p <- p + omega W (B u - C p - g)
 *     u <- two more, with the new p
 *
 * Both sweeps run forward: in the order of the slices, a backward sweep would begin with the rows
 * that have just been relaxed. With convection they run forward and backward, and are not
 * over-relaxed. */
#include "solver/relaxation/relaxation.h"
#include "solver/relaxation/uzawa_pressure.h"
#include "sparse/vector.h"

static const Sweep DIFFUSIVE_SWEEPS[2] = {{.weight = 1.2F}, {.weight = 1.2F}};
static const Sweep CONVECTIVE_SWEEPS[2] = {{.weight = 1}, {.weight = 1, .backward = true}};

/* The step turns unstable when omega times the gain nears 2. These are what that product is aimed
 * at. The finest level can afford only a rough estimate of the gain, from below. It also sees more
 * than that gain on smooth pressures, unless the mass matrix holds them back. Convection makes the
 * eigenvalues complex, and the estimate rougher still. */
static const double AIM_COARSE = 1.45, AIM_FINEST = 1.25, AIM_FINEST_WITHOUT_MASS = 0.95,
                    AIM_CONVECTIVE = 1;
enum { GAIN_STEPS_FINEST = 5, GAIN_STEPS_COARSE = 10 };

typedef struct {
    const SlicedSaddle *k;
    int steps[2]; /* for each RelaxSide */
    const Sweep *sweeps;
    Sliced w;
    float omega;
    float *momentum, *continuity;
} Uzawa;

static void relax_velocity(const Uzawa *uzawa, float *f, float *u) {
    for (int sweep = 0; sweep < 2; sweep++)
        sliced_saddle_sweep(uzawa->k, uzawa->sweeps[sweep], f, u);
}

static void apply(void *state, RelaxSide side, float *b, float *x) {
    const Uzawa *uzawa = state;
    const SlicedSaddle *k = uzawa->k;
    float *p = x + k->velocity_size, *g = b + k->velocity_size;
    float *f = side == RELAX_BEFORE ? b : uzawa->momentum; /* less B^T p */
    if (side == RELAX_AFTER)
        sliced_product(&k->bt, -1, p, b, f);
    for (int step = 0; step < uzawa->steps[side]; step++) {
        relax_velocity(uzawa, f, x);
        sliced_saddle_continuity(k, -1, x, g, uzawa->continuity);
        sliced_product(&uzawa->w, -uzawa->omega, uzawa->continuity, p, p);
        f = uzawa->momentum;
        sliced_product(&k->bt, -1, p, b, f);
        relax_velocity(uzawa, f, x);
    }
}

static double aim(const RelaxationInput *input) {
    double symmetric = input->depth > 0       ? AIM_COARSE
                       : input->pressure_mass ? AIM_FINEST
                                              : AIM_FINEST_WITHOUT_MASS;
    return input->convective && symmetric > AIM_CONVECTIVE ? AIM_CONVECTIVE : symmetric;
}

/* The gain depends on the shape of the cells, so it is measured. */
static Error *choose_omega(const RelaxationInput *input, Uzawa *uzawa) {
    uzawa->omega = (float)input->settings->omega;
    if (uzawa->omega > 0)
        return NULL;
    double gain;
    TRY(uzawa_pressure_gain(uzawa->k, &uzawa->w, uzawa->sweeps,
                            input->depth == 0 ? GAIN_STEPS_FINEST : GAIN_STEPS_COARSE, &gain));
    uzawa->omega = gain > 0 ? (float)(aim(input) / gain) : 0;
    return NULL;
}

/* Steps cost little on coarse levels, and keep the count from growing with the number of levels.
 * With convection the upwinding limits the cycle, and a second step on the finest gains little. */
static int steps_at(const RelaxationInput *input, RelaxSide side) {
    int asked = relaxation_sweeps(input->settings, side);
    int least = input->depth < 2 ? 2 * input->depth : 4;
    asked = input->convective ? (asked + 1) / 2 : asked;
    return asked > least ? asked : least;
}

Error *uzawa_setup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation) {
    const SlicedSaddle *k = input->sliced;
    Uzawa *uzawa;
    NEW(pool, uzawa, 1);
    *uzawa = (Uzawa){.k = k, .sweeps = input->convective ? CONVECTIVE_SWEEPS : DIFFUSIVE_SWEEPS};
    for (RelaxSide side = RELAX_BEFORE; side <= RELAX_AFTER; side++)
        uzawa->steps[side] = steps_at(input, side);
    TRY(vector_new(pool, k->b.rows, &uzawa->continuity));
    TRY(vector_new(pool, k->velocity_size, &uzawa->momentum));
    TRY(uzawa_pressure_create(pool, input->k, input->pressure_mass, &uzawa->w));
    *relaxation = (Relaxation){
        .name = "uzawa", .apply = apply, .state = uzawa, .bytes = sliced_bytes(&uzawa->w)};
    return choose_omega(input, uzawa);
}
