/* Arnoldi's process, with Givens rotations that keep its least-squares problem solved. */
#include "solver/fgmres.h"

#include <math.h>

#include "sparse/dense.h"
#include "sparse/vector.h"

struct Fgmres {
    Pool *pool;
    FgmresSystem system;
    int restart;
    double **v; /* the orthogonal basis; v[j] has the norm length[j], which is near 1 */
    double *length;
    float *rounded; /* the newest v */
    float **z;      /* the preconditioned basis */
    double **h;     /* the columns of the Hessenberg matrix, rotated to triangular form */
    double *cosine, *sine;
    double *g; /* the rotated right-hand side */
    double *c; /* workspace for coefficients */
};

Error *fgmres_create(Pool *pool, FgmresSystem system, int restart, Fgmres **fgmres) {
    Fgmres *f;
    NEW(pool, f, 1);
    *f = (Fgmres){.pool = pool, .system = system, .restart = restart};
    size_t most = (size_t)restart + 1;
    NEW_ZERO(pool, f->v, most);
    NEW_ZERO(pool, f->z, most);
    NEW_ZERO(pool, f->h, most);
    NEW(pool, f->length, most);
    NEW(pool, f->cosine, most);
    NEW(pool, f->sine, most);
    NEW(pool, f->g, most);
    NEW(pool, f->c, most);
    NEW(pool, f->v[0], system.size);
    TRY(vector_new(pool, system.size, &f->rounded));
    *fgmres = f;
    return NULL;
}

static Error *make_room_for_step(Fgmres *f, int j) {
    if (f->z[j])
        return NULL;
    NEW(f->pool, f->v[j + 1], f->system.size);
    NEW(f->pool, f->h[j], j + 2);
    return vector_new(f->pool, f->system.size, &f->z[j]);
}

/* Classical Gram-Schmidt, which reads the basis twice and reduces twice. The new vector's norm is
 * foreseen by Pythagoras, so that it is scaled and rounded in the pass that makes it. */
static Error *orthogonalize(Fgmres *f, int j) {
    const FgmresSystem *k = &f->system;
    double *w = f->v[j + 1], *h = f->h[j];
    TRY(dense_dots(k->comm, k->size, j + 2, f->v, w, h));
    double remaining = h[j + 1];
    for (int i = 0; i <= j; i++) {
        h[i] /= f->length[i];
        f->c[i] = h[i] / f->length[i];
        remaining -= h[i] * h[i];
    }
    double foreseen = sqrt(fmax(remaining, 1e-16 * h[j + 1]));
    double scale = foreseen > 0 ? 1 / foreseen : 1;
    f->length[j + 1] = dense_subtract(k->comm, k->size, j + 1, f->v, f->c, scale, w, f->rounded);
    h[j + 1] = f->length[j + 1] / scale;
    return NULL;
}

/* Returns false if the column depends on those before it. */
static bool rotate_column(Fgmres *f, int j) {
    double *h = f->h[j];
    for (int i = 0; i < j; i++) {
        double upper = f->cosine[i] * h[i] + f->sine[i] * h[i + 1];
        h[i + 1] = f->cosine[i] * h[i + 1] - f->sine[i] * h[i];
        h[i] = upper;
    }
    double pivot = hypot(h[j], h[j + 1]);
    if (pivot == 0)
        return false;
    f->cosine[j] = h[j] / pivot;
    f->sine[j] = h[j + 1] / pivot;
    h[j] = pivot;
    f->g[j + 1] = -f->sine[j] * f->g[j];
    f->g[j] *= f->cosine[j];
    return true;
}

static void add_correction(Fgmres *f, int steps, double *x) {
    for (int i = steps - 1; i >= 0; i--) {
        f->c[i] = f->g[i];
        for (int j = i + 1; j < steps; j++)
            f->c[i] -= f->h[j][i] * f->c[j];
        f->c[i] /= f->h[i][i];
    }
    dense_add_floats(f->system.size, steps, f->z, f->c, x);
}

Error *fgmres_cycle(Fgmres *f, const double *r, FgmresMonitor *monitor, void *context, double *x,
                    bool *broke_down) {
    const FgmresSystem *k = &f->system;
    dense_copy(k->size, r, f->v[0]);
    f->g[0] = dense_norm(k->comm, k->size, r);
    f->length[0] =
        dense_subtract(k->comm, k->size, 0, NULL, NULL, 1 / f->g[0], f->v[0], f->rounded);

    int steps = 0;
    *broke_down = false;
    for (bool go_on = true; go_on && steps < f->restart;) {
        TRY(make_room_for_step(f, steps));
        TRY(k->step(k->context, f->rounded, f->z[steps], f->v[steps + 1]));
        TRY(orthogonalize(f, steps));
        *broke_down = !rotate_column(f, steps);
        if (*broke_down)
            break;
        double residual = fabs(f->g[steps + 1]);
        go_on = monitor(context, residual) && f->length[steps + 1] > 0;
        steps += isfinite(residual) ? 1 : 0;
    }
    add_correction(f, steps, x);
    return NULL;
}
