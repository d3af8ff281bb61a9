#include "fem/nonlinear.h"

#include <assert.h>
#include <string.h>

#include "fem/assembly/operators.h"
#include "fem/fields.h"
#include "fem/terms/matrices.h"
#include "fem/terms/residual.h"

static Error *find_residual(const void *source, double share, const double *x, double *r) {
    SCRATCH(scratch);
    const Discrete *discrete = source;
    Terms terms = discrete->terms;
    Fields fields;
    NodalVector sum;
    TRY(fields_create(scratch, discrete, x, &fields));
    TRY(terms_follow(scratch, fields.velocity, share * terms.skin->problem->density, &terms));
    TRY(nodal_vector_create(scratch, &discrete->spaces, &sum));
    TRY(terms_add_residual(&terms, &fields, NULL, &sum));
    nodal_vector_combine(discrete, &sum);
    memcpy(r, discrete->load, saddle_size(&discrete->system.k) * sizeof *r);
    return nodal_vector_add_to_system(discrete, -1 / discrete->scales.speed, &sum, r);
}

static Error *linearize(const void *source, Pool *pool, double share, const double *x,
                        Linearization how, LinearSystem *system) {
    SCRATCH(scratch);
    const Discrete *discrete = source;
    Terms terms = discrete->terms;
    terms.newton = how == LINEARIZE_NEWTON;
    Fields fields;
    TRY(fields_create(scratch, discrete, x, &fields));
    TRY(terms_follow(scratch, fields.velocity, share * terms.skin->problem->density, &terms));

    double *viscosity = NULL;
    if (terms.viscosities.cell_mean)
        NEW_COPY(pool, viscosity, terms.viscosities.cell_mean, discrete->mesh->cell_count);
    *system = discrete->system;
    system->rhs = NULL;
    TRY(operator_source(pool, &discrete->spaces, viscosity, &system->source));
    return matrices_of_momentum(pool, &terms, system);
}

bool discrete_is_nonlinear(const Discrete *discrete) {
    return discrete->load;
}

NonlinearSystem discrete_nonlinear_system(const Discrete *discrete) {
    assert(discrete_is_nonlinear(discrete));
    return (NonlinearSystem){&discrete->system, discrete->skin.problem->density > 0, find_residual,
                             linearize, discrete};
}
