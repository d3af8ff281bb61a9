/* Arnoldi's process, with Givens rotations that keep its least-squares problem solved. */
#include "solver/fgmres.h"

#include <math.h>
#include <string.h>

#include "sparse/dense.h"
#include "sparse/vector.h"

/* A step that leaves more of the residual than this has met a mode that the preconditioner misses,
 * which the basis must not forget. */
static const double SLOW_STEP = 0.4;

/* Gram-Schmidt loses orthogonality where it leaves less than this share of a vector's square, as
 * at every step if the preconditioner has one huge mode. A second pass restores it. */
static const double LITTLE_LEFT = 1e-6;

struct Fgmres {
    Pool *pool;
    FgmresSystem system;
    int restart;
    double **v; /* the orthogonal basis; v[j] has the norm length[j], which is near 1 */
    double *length;
    int oldest;        /* the v before it have retired */
    bool keeps_all;    /* since a slow step */
    double *residuals; /* when each v was made */
    double **spare;    /* vectors that no v has now */
    int spare_count;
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
    NEW(pool, f->residuals, most);
    NEW(pool, f->spare, most);
    TRY(vector_new(pool, system.size, &f->rounded));
    *fgmres = f;
    return NULL;
}

static Error *make_room_for_step(Fgmres *f, int j) {
    if (f->spare_count > 0)
        f->v[j + 1] = f->spare[--f->spare_count];
    else
        NEW(f->pool, f->v[j + 1], f->system.size);
    if (f->z[j])
        return NULL;
    NEW(f->pool, f->h[j], j + 2);
    return vector_new(f->pool, f->system.size, &f->z[j]);
}

static void retire_oldest(Fgmres *f) {
    f->spare[f->spare_count++] = f->v[f->oldest++];
}

static void shorten_basis(Fgmres *f, int newest) {
    const double *residuals = f->residuals, now = residuals[newest];
    f->keeps_all |= now > SLOW_STEP * residuals[newest - 1];
    while (!f->keeps_all && f->oldest + 1 < newest &&
           now < f->system.retiring_share * residuals[f->oldest])
        retire_oldest(f);
}

/* A pass of classical Gram-Schmidt on `unit` times v[j + 1], which reads the basis twice and
 * reduces twice. The new norm is foreseen by Pythagoras, so that v[j + 1] is scaled and rounded as
 * it is made; `unit` makes up for the scaling. */
static Error *subtract_basis(Fgmres *f, int j, double *unit, bool *little_left) {
    const FgmresSystem *k = &f->system;
    double *w = f->v[j + 1], *c = f->c;
    const int first = f->oldest, count = j + 1 - first;
    TRY(dense_dots(k->comm, k->size, count + 1, &f->v[first], w, &c[first]));
    const double whole = c[j + 1];
    double left = whole;
    for (int i = first; i <= j; i++) {
        const double along = c[i] / f->length[i];
        f->h[j][i] += *unit * along;
        c[i] = along / f->length[i];
        left -= along * along;
    }
    const double foreseen = sqrt(fmax(left, 1e-16 * whole));
    const double scale = foreseen > 0 ? 1 / foreseen : 1;
    f->length[j + 1] =
        dense_subtract(k->comm, k->size, count, &f->v[first], &c[first], scale, w, f->rounded);
    *unit /= scale;
    *little_left = left < LITTLE_LEFT * whole;
    return NULL;
}

static Error *orthogonalize(Fgmres *f, int j) {
    double unit = 1;
    bool again;
    memset(f->h[j], 0, (j + 1) * sizeof *f->h[j]);
    TRY(subtract_basis(f, j, &unit, &again));
    if (again)
        TRY(subtract_basis(f, j, &unit, &again));
    f->h[j][j + 1] = unit * f->length[j + 1];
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

/* The caller's residual becomes the first vector of the basis. */
static void start_basis(Fgmres *f, double *r) {
    const FgmresSystem *k = &f->system;
    f->v[0] = r;
    f->oldest = 0;
    f->residuals[0] = f->g[0] = dense_norm(k->comm, k->size, r);
    f->length[0] = dense_subtract(k->comm, k->size, 0, NULL, NULL, 1 / f->g[0], r, f->rounded);
}

/* Leaves all the vectors spare, but for the caller's. */
static void end_basis(Fgmres *f, int newest) {
    while (f->oldest <= newest)
        retire_oldest(f);
    int at = 0;
    while (f->spare[at] != f->v[0])
        at++;
    f->spare[at] = f->spare[--f->spare_count];
}

Error *fgmres_cycle(Fgmres *f, double *r, FgmresMonitor *monitor, void *context, double *x,
                    bool *broke_down) {
    const FgmresSystem *k = &f->system;
    int steps = 0, newest = 0;
    start_basis(f, r);
    *broke_down = false;
    for (bool go_on = true; go_on && steps < f->restart;) {
        TRY(make_room_for_step(f, steps));
        newest = steps + 1;
        TRY(k->step(k->context, f->rounded, f->z[steps], f->v[newest]));
        TRY(orthogonalize(f, steps));
        *broke_down = !rotate_column(f, steps);
        if (*broke_down)
            break;
        const double residual = f->residuals[newest] = fabs(f->g[newest]);
        shorten_basis(f, newest);
        go_on = monitor(context, residual) && f->length[newest] > 0 && isfinite(residual);
        steps += isfinite(residual) ? 1 : 0;
    }
    add_correction(f, steps, x);
    end_basis(f, newest);
    return NULL;
}
