/* Inexact Uzawa relaxation, after Drzisga, John, Ruede, Wohlmuth and Zulehner (arXiv:1612.01333).
 * One step is
 *
 *     u <- a few Gauss-Seidel sweeps on A u = f - B^T p
 *     p <- p + omega W (B u - C p - g)
 *
 * After the coarse correction, two more sweeps follow the last step. Before it they would gain next
 * to nothing, and without them the residual needs no product with B or B^T. */
#include "solver/relaxation/relaxation.h"
#include "solver/relaxation/uzawa_pressure.h"
#include "sparse/vector.h"

/* They take turns. Without convection both run forward: in the order of the slices, a backward
 * sweep would begin with the rows that have just been relaxed. */
static const Sweep DIFFUSIVE_SWEEPS[2] = {{.weight = 1.3F}, {.weight = 1.3F}};
static const Sweep CONVECTIVE_SWEEPS[2] = {{.weight = 1}, {.weight = 1, .backward = true}};

/* A second step overshoots unless the velocities have had longer to follow the first. */
enum { FIRST_SWEEPS = 2, LATER_SWEEPS = 3, CLOSING_SWEEPS = 2 };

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
    float *momentum;   /* f - B^T p, between calls too */
    float *continuity; /* g - B u + C p before the latest step */
    bool u_has_moved;  /* since then */
} Uzawa;

static void relax_velocity(const Uzawa *uzawa, int sweeps, float *f, float *u) {
    for (int sweep = 0; sweep < sweeps; sweep++)
        sliced_saddle_sweep(uzawa->k, uzawa->sweeps[sweep % 2], f, u);
}

static void apply(void *state, RelaxSide side, float *b, float *x) {
    Uzawa *uzawa = state;
    const SlicedSaddle *k = uzawa->k;
    float *p = x + k->velocity_size, *g = b + k->velocity_size;
    float *f = side == RELAX_BEFORE ? b : uzawa->momentum;
    if (side == RELAX_AFTER)
        sliced_product(&k->bt, -1, p, b, f);
    for (int step = 0; step < uzawa->steps[side]; step++) {
        relax_velocity(uzawa, step == 0 ? FIRST_SWEEPS : LATER_SWEEPS, f, x);
        sliced_saddle_continuity(k, -1, x, g, uzawa->continuity);
        sliced_product(&uzawa->w, -uzawa->omega, uzawa->continuity, p, p);
        f = uzawa->momentum;
        sliced_product(&k->bt, -1, p, b, f);
    }
    uzawa->u_has_moved = side == RELAX_AFTER;
    if (uzawa->u_has_moved)
        relax_velocity(uzawa, CLOSING_SWEEPS, f, x);
}

static void find_residual(const void *state, const float *b, const float *x, float *r) {
    const Uzawa *uzawa = state;
    const SlicedSaddle *k = uzawa->k;
    const size_t p = k->velocity_size;
    sliced_saddle_momentum(k, -1, x, uzawa->momentum, r);
    if (uzawa->u_has_moved || k->has_c)
        sliced_saddle_continuity(k, -1, x, b + p, r + p);
    else
        vector_copy(k->size - p, uzawa->continuity, r + p);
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

/* Steps cost little on coarse levels, and keep the count from growing with the number of levels;
 * there half as many will do before the correction. With convection the upwinding limits the cycle,
 * and a second step on the finest gains little. */
static int steps_at(const RelaxationInput *input, RelaxSide side) {
    int asked = relaxation_sweeps(input->settings, side);
    int least = input->depth < 2 ? 2 * input->depth : 4;
    asked = input->convective ? (asked + 1) / 2 : asked;
    int steps = asked > least ? asked : least;
    return input->depth > 0 && side == RELAX_BEFORE ? (steps + 1) / 2 : steps;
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
    *relaxation = (Relaxation){.name = "uzawa",
                               .apply = apply,
                               .residual = find_residual,
                               .state = uzawa,
                               .bytes = sliced_bytes(&uzawa->w)};
    return choose_omega(input, uzawa);
}
