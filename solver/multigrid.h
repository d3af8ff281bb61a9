/* The levels of a hierarchy, and the V-cycle over them. A level need not have pressures. */
#pragma once

#include "solver/direct.h"
#include "solver/preconditioner.h"
#include "solver/relaxation/relaxation.h"

/* Between one field of two levels. */
typedef struct {
    Sliced p, r;
} FieldTransfer;

typedef struct Level Level;
struct Level {
    const SlicedSaddle *k;
    Relaxation relaxation;
    int repeats;          /* how many more times it is applied on each side */
    int revisits;         /* and how many more times the coarser levels correct it */
    const Direct *direct; /* on the coarsest level, in place of all else */

    Level *coarser; /* NULL on the coarsest */
    FieldTransfer velocity, pressure;
    float velocity_share, pressure_share; /* of the coarse correction, that are taken */
    float *residual, *coarse_b, *coarse_x;

    LevelSummary summary;
};

/* Every function below is collective. */

/* A level with no relaxation yet and nothing below it. `sliced` is made from `k` if it is NULL. */
Error *level_create(Pool *pool, const Saddle *k, const SlicedSaddle *sliced, Level **level);

/* Sets input.sliced itself. */
Error *level_add_relaxation(Pool *pool, Level *level, RelaxationSetup *setup,
                            RelaxationInput input);

/* Makes `level`, whose matrix is `k`, the coarsest. */
Error *level_add_direct(Pool *pool, Level *level, const Saddle *k, bool symmetric);

/* Puts `coarser` below `level`. `pressure` is NULL if they have none. */
Error *level_link(Pool *pool, Level *level, const Interpolation *velocity,
                  const Interpolation *pressure, Level *coarser);

/* One cycle on K x = b from a zero guess: a V, unless levels have revisits. `b` is left as it was.
 */
void multigrid_cycle(const Level *level, float *b, float *x);

/* Appends the summaries of `top` and of the levels below it. */
void multigrid_summarize(const Level *top, Preconditioner *preconditioner);
