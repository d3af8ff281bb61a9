#include "fem/terms/residual.h"

#include "fem/terms/cell_terms.h"
#include "fem/terms/facet_terms.h"
#include "fem/terms/viscosity.h"

typedef struct {
    const Terms *terms;
    const Fields *fields;
    const double *flux; /* of the fields, out of each group */
} Evaluation;

Error *terms_follow(Pool *pool, const double *velocity, double density, Terms *terms) {
    double *flux;
    NEW(pool, flux, terms->spaces->grid.mesh->boundary.group_count);
    terms_measure_fluxes(terms, velocity, flux);
    terms->velocity = velocity;
    terms->flux = flux;
    terms->inertia = density / terms_stress_unit(terms);
    return viscosities_follow(pool, terms);
}

void gather_fields(const Terms *terms, const Fields *fields, int32_t cell, CellVelocity *velocity,
                   double pressure[4]) {
    const Spaces *spaces = terms->spaces;
    const int dim = spaces->grid.mesh->dim;
    gather_velocity(dim, terms, cell, fields->velocity, velocity);
    for (int a = 0; a < 4; a++)
        pressure[a] =
            fields->pressure && a <= dim
                ? fields->pressure[space_unknown(&spaces->grid, &spaces->pressure, dim, cell, a)]
                : 0;
}

static Error *integrate_residual(const void *context, int32_t cell, int thread,
                                 CellVector *vector) {
    (void)thread;
    const Evaluation *evaluation = context;
    const Terms *terms = evaluation->terms;
    CellVelocity u;
    double pressure[4];
    gather_fields(terms, evaluation->fields, cell, &u, pressure);
    cell_add_residual(terms, cell, &u, pressure, vector);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell)) {
        facet_add_transposed(terms, facet, facet_traits(terms->skin, facet).traction, &u, vector);
        facet_add_response(terms, facet, &u, evaluation->flux[facet->group], vector);
        facet_add_seal(terms, facet, &u, pressure, vector);
    }
    return NULL;
}

Error *terms_add_residual(const Terms *terms, const Fields *fields, const bool *chosen,
                          const NodalVector *sum) {
    SCRATCH(scratch);
    double *flux;
    NEW(scratch, flux, terms->spaces->grid.mesh->boundary.group_count);
    terms_measure_fluxes(terms, fields->velocity, flux);
    return assemble_vector(terms->spaces, chosen, integrate_residual,
                           &(Evaluation){terms, fields, flux}, sum);
}
