/* FGMRES in the "simpler" form of Walker and Zhou (1994), which orthogonalizes the images K z in
 * place of the Arnoldi basis. The iterates are the same, and no least-squares problem is left. */
#include "solver/inner/krylov.h"

#include <math.h>

#include "sparse/vector.h"

/* Of an image's squared length. If less is left after orthogonalization, it is rounding noise. */
static const double NEW_PART_MIN = 1e-9;

struct Krylov {
    KrylovSystem system;
    float *residual, *direction;
    float **z, **image;
    double *square; /* of each image's length */
};

Error *krylov_create(Pool *pool, KrylovSystem system, int steps_max, Krylov **krylov) {
    Krylov *made;
    NEW(pool, made, 1);
    made->system = system;
    TRY(vector_new(pool, system.size, &made->residual));
    TRY(vector_new(pool, system.size, &made->direction));
    NEW(pool, made->z, steps_max);
    NEW(pool, made->image, steps_max);
    NEW(pool, made->square, steps_max);
    for (int j = 0; j < steps_max; j++) {
        TRY(vector_new(pool, system.size, &made->z[j]));
        TRY(vector_new(pool, system.size, &made->image[j]));
    }
    *krylov = made;
    return NULL;
}

/* Returns false if step j adds nothing. */
static bool orthogonalize(const Krylov *krylov, int j) {
    const KrylovSystem *s = &krylov->system;
    float *z = krylov->z[j], *image = krylov->image[j];
    double removed = 0;
    for (int i = 0; i < j; i++) {
        double h = floats_dot(s->comm, s->size, krylov->image[i], image) / krylov->square[i];
        vector_combine(s->size, 1, image, (float)-h, krylov->image[i], image);
        vector_combine(s->size, 1, z, (float)-h, krylov->z[i], z);
        removed += h * h * krylov->square[i];
    }
    krylov->square[j] = floats_dot(s->comm, s->size, image, image);
    return krylov->square[j] > NEW_PART_MIN * removed + 1e-60;
}

void krylov_relax(const Krylov *krylov, int steps, bool x_is_zero, const float *b, float *x) {
    const KrylovSystem *s = &krylov->system;
    const float *r = x_is_zero ? b : krylov->residual;
    if (!x_is_zero)
        s->product(s->context, -1, x, b, krylov->residual);
    for (int j = 0; j < steps; j++) {
        if (j > 0)
            vector_combine(s->size, (float)(1 / sqrt(krylov->square[j - 1])), krylov->image[j - 1],
                           0, r, krylov->direction);
        s->relax(s->context, j > 0 ? krylov->direction : r, krylov->z[j]);
        s->product(s->context, 1, krylov->z[j], NULL, krylov->image[j]);
        if (!orthogonalize(krylov, j))
            return;
        double length = floats_dot(s->comm, s->size, r, krylov->image[j]) / krylov->square[j];
        vector_combine(s->size, 1, x, (float)length, krylov->z[j], x);
    }
}
