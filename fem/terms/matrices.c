/* Straight cells that have only the plain terms take the tables of form.h. The others are
 * integrated here. The directions that walls hold are taken out of the finished matrices. */
#include "fem/terms/matrices.h"

#include "fem/assembly/assemble.h"
#include "fem/terms/cell_terms.h"
#include "fem/terms/facet_terms.h"
#include "fem/terms/outlets.h"
#include "fem/terms/viscosity.h"
#include "sparse/matrix_build.h"
#include "sparse/projector.h"

/* One matrix: the cells that add to it are those that have one of `terms_wanted`. */
typedef struct {
    const Terms *terms;
    unsigned terms_wanted;
    bool curved_wanted; /* and the curved ones */
} Selection;

static bool takes(const void *context, int32_t cell) {
    const Selection *selection = context;
    return (terms_of_cell(selection->terms, cell) & selection->terms_wanted) ||
           (selection->curved_wanted && mesh_cell_bend(selection->terms->spaces->grid.mesh, cell));
}

static bool takes_any(const Selection *selection) {
    return selection->terms->any & selection->terms_wanted;
}

static void integrate_scalar(const void *context, int32_t cell, ElementRow *rows) {
    const Terms *terms = ((const Selection *)context)->terms;
    cell_add_scalar(terms, cell, rows);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_scalar(terms, facet, rows);
}

static void integrate_divergence(const void *context, int32_t cell, ElementRow *rows) {
    const Terms *terms = ((const Selection *)context)->terms;
    cell_add_divergence(terms, cell, rows);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_divergence(terms, facet, rows);
}

static void integrate_coupling(const void *context, int32_t cell, ElementRow *blocks) {
    const Terms *terms = ((const Selection *)context)->terms;
    cell_add_coupling(terms, cell, blocks);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_coupling(terms, facet, blocks);
}

static void integrate_remainder(const void *context, int32_t cell, ElementRow *blocks) {
    const Terms *terms = ((const Selection *)context)->terms;
    cell_add_remainder(terms, cell, blocks);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_remainder(terms, facet, blocks);
}

static void projector_row(const void *context, int32_t i, Row *row) {
    const Terms *terms = context;
    const int dim = terms->spaces->grid.mesh->dim;
    const Vector *free = constraint_at(terms->constraints, terms->spaces->velocity.node[i]);
    for (int k = 0; k < dim * dim && free; k++)
        row_entry(row, i, dim * dim)[k] = free[k / dim][k % dim];
}

static Error *assemble_projector(Pool *pool, const Terms *terms, Matrix *projector) {
    SCRATCH(scratch);
    const Mesh *mesh = terms->spaces->grid.mesh;
    Halo nodes;
    TRY(halo_create(scratch, mesh->comm, terms->spaces->velocity.halo.owned, &nodes));
    const MatrixRecipe recipe = {nodes.owned, mesh->dim, mesh->dim, &nodes, projector_row, terms};
    return matrix_build(pool, &recipe, projector);
}

Error *matrices_of_constraints(Pool *pool, const Terms *terms, LinearSystem *system) {
    const Spaces *spaces = terms->spaces;
    const Selection selection = {terms, CELL_SEALED, true};
    const FormRecipe recipe = {&spaces->pressure, &spaces->velocity, FORM_DIVERGENCE,
                               .integrator = {takes, integrate_divergence, &selection}};
    TRY(assemble_form(pool, &spaces->grid, recipe, &system->k.b));
    if (terms->any & CELL_SLIPS) {
        TRY(assemble_projector(pool, terms, &system->k.projector));
        TRY(projector_restrict(&system->k.projector, &system->k.b));
    }
    return outlets_assemble(pool, terms, &system->outlets, &system->resistance);
}

static Error *assemble_optional(Pool *pool, Selection selection, ElementIntegral *integrate,
                                Matrix *matrix) {
    const Spaces *spaces = selection.terms->spaces;
    *matrix = (Matrix){0};
    if (!takes_any(&selection))
        return NULL;
    return assemble_blocks(pool, &spaces->grid, &spaces->velocity,
                           (Integrator){takes, integrate, &selection}, matrix);
}

Error *matrices_of_momentum(Pool *pool, const Terms *terms, LinearSystem *system) {
    const Spaces *spaces = terms->spaces;
    system->convective = terms->inertia > 0;
    system->viscosity_varies = terms_in_stress_form(terms);
    system->viscosity_contrast = viscosities_contrast(terms);
    const unsigned inertia = system->convective ? CELL_INERTIA : 0;

    /* Rounding would drop an entry on one side of an unsymmetric matrix and not on the other. */
    const Selection scalar = {terms, CELL_FRICTION | CELL_STRESS_FORM | inertia, true};
    const FormRecipe recipe = {&spaces->velocity, &spaces->velocity, FORM_STIFFNESS,
                               system->convective ? PATTERN_FULL : PATTERN_NONZERO,
                               .integrator = {takes, integrate_scalar, &scalar}};
    TRY(assemble_form(pool, &spaces->grid, recipe, &system->k.a));

    const unsigned coupled = CELL_TRANSPOSED | CELL_GRAD_DIV | CELL_STRESS_FORM;
    TRY(assemble_optional(pool, (Selection){terms, coupled, false}, integrate_coupling,
                          &system->k.coupling));
    const unsigned left = CELL_TRANSPOSED | (inertia ? CELL_BACKFLOW : 0) |
                          (terms->newton ? inertia | CELL_FRICTION : 0);
    TRY(assemble_optional(pool, (Selection){terms, left, false}, integrate_remainder,
                          &system->remainder));
    if (!matrix_exists(&system->k.projector))
        return NULL;
    if (matrix_exists(&system->remainder))
        TRY(projector_restrict(&system->k.projector, &system->remainder));
    return projector_couple(pool, &system->k);
}
