/* Straight cells that have only the plain terms take the tables of form.h. The others are
 * integrated here, and their element matrices are projected as linear_system.h's Projector says. */
#include "fem/terms/matrices.h"

#include "fem/assembly/assemble.h"
#include "fem/terms/cell_terms.h"
#include "fem/terms/facet_terms.h"
#include "fem/terms/outlets.h"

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

static const Vector *projector_of(const Terms *terms, int32_t cell, int local) {
    const Grid *grid = &terms->spaces->grid;
    return constraint_at(terms->constraints, grid_cell_nodes(grid, grid->mesh->dim, cell)[local]);
}

static void project_blocks(const Terms *terms, int32_t cell, ElementRow *blocks) {
    const int dim = terms->spaces->grid.mesh->dim, nodes = nodes_per_cell(dim);
    for (int n = 0; n < nodes && terms_of_cell(terms, cell) & CELL_SLIPS; n++) {
        const Vector *projector = projector_of(terms, cell, n);
        for (int j = 0; j < nodes && projector; j++)
            for (int l = 0; l < dim; l++)
                constrain(dim, projector, &blocks[n * dim * dim + l][j], dim * CELL_NODES_MAX);
        for (int i = 0; i < nodes && projector; i++)
            for (int k = 0; k < dim; k++)
                constrain(dim, projector, &blocks[(i * dim + k) * dim][n], CELL_NODES_MAX);
    }
}

static void integrate_scalar(const void *context, int32_t cell, ElementRow *rows) {
    const Terms *terms = ((const Selection *)context)->terms;
    cell_add_scalar(terms, cell, rows);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_scalar(terms, facet, rows);
}

static void integrate_divergence(const void *context, int32_t cell, ElementRow *rows) {
    const Terms *terms = ((const Selection *)context)->terms;
    const int dim = terms->spaces->grid.mesh->dim;
    cell_add_divergence(terms, cell, rows);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_divergence(terms, facet, rows);
    for (int j = 0; j < nodes_per_cell(dim); j++)
        for (int a = 0; a <= dim; a++)
            constrain(dim, projector_of(terms, cell, j), &rows[a * dim][j], CELL_NODES_MAX);
}

/* Adds scale (scalar (x) I). */
static void add_to_components(int dim, double scale, const ElementRow *scalar, ElementRow *blocks) {
    for (int i = 0; i < nodes_per_cell(dim); i++)
        for (int k = 0; k < dim; k++)
            add_to_row(dim, scale, scalar[i], blocks[(i * dim + k) * dim + k]);
}

/* Turns the coupling C into Pi (a + C) Pi + (I - Pi) diag(a) - a. */
static void constrain_coupling(const Selection *selection, int32_t cell, ElementRow *blocks) {
    const Terms *terms = selection->terms;
    const int dim = terms->spaces->grid.mesh->dim;
    ElementRow scalar[CELL_NODES_MAX] = {{0}};
    integrate_scalar(selection, cell, scalar);
    add_to_components(dim, 1, scalar, blocks);
    project_blocks(terms, cell, blocks);
    add_to_components(dim, -1, scalar, blocks);
    for (int i = 0; i < nodes_per_cell(dim); i++) {
        const Vector *projector = projector_of(terms, cell, i);
        for (int k = 0; k < dim && projector; k++)
            for (int l = 0; l < dim; l++)
                blocks[(i * dim + k) * dim + l][i] += scalar[i][i] * ((k == l) - projector[k][l]);
    }
}

static void integrate_coupling(const void *context, int32_t cell, ElementRow *blocks) {
    const Terms *terms = ((const Selection *)context)->terms;
    cell_add_coupling(terms, cell, blocks);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_coupling(terms, facet, blocks);
    if (terms_of_cell(terms, cell) & CELL_SLIPS)
        constrain_coupling(context, cell, blocks);
}

static void integrate_remainder(const void *context, int32_t cell, ElementRow *blocks) {
    const Terms *terms = ((const Selection *)context)->terms;
    cell_add_remainder(terms, cell, blocks);
    FOR_EACH_FACET (facet, skin_facets_of(terms->skin, cell))
        facet_add_remainder(terms, facet, blocks);
    project_blocks(terms, cell, blocks);
}

static Error *list_projectors(Pool *pool, const Terms *terms, Projector *projector) {
    const Skin *skin = terms->skin;
    const int dim = skin->grid->mesh->dim;
    int32_t count = 0, *node;
    double *blocks;
    NEW(pool, node, skin->halo.owned);
    NEW(pool, blocks, (size_t)skin->halo.owned * dim * dim);
    for (int32_t n = 0; n < skin->halo.owned; n++) {
        if (skin->hold[n] != HOLD_SLIP)
            continue;
        for (int c = 0; c < dim * dim; c++)
            blocks[(size_t)count * dim * dim + c] = terms->constraints->free[n][c / dim][c % dim];
        node[count++] = terms->spaces->velocity.index[skin->node[n]];
    }
    *projector = (Projector){count, node, blocks};
    return NULL;
}

Error *matrices_of_constraints(Pool *pool, const Terms *terms, LinearSystem *system) {
    const Spaces *spaces = terms->spaces;
    const Selection selection = {terms, CELL_SLIPS | CELL_SEALED, true};
    const FormRecipe recipe = {&spaces->pressure, &spaces->velocity, FORM_DIVERGENCE,
                               .integrator = {takes, integrate_divergence, &selection}};
    TRY(assemble_form(pool, &spaces->grid, recipe, &system->k.b));
    if (terms->any & CELL_SLIPS)
        TRY(list_projectors(pool, terms, &system->projector));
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
    const unsigned inertia = system->convective ? CELL_INERTIA : 0;

    /* Rounding would drop an entry on one side of an unsymmetric matrix and not on the other. */
    const Selection scalar = {terms, CELL_FRICTION | CELL_STRESS_FORM | inertia, true};
    const FormRecipe recipe = {&spaces->velocity, &spaces->velocity, FORM_STIFFNESS,
                               system->convective ? PATTERN_FULL : PATTERN_NONZERO,
                               .integrator = {takes, integrate_scalar, &scalar}};
    TRY(assemble_form(pool, &spaces->grid, recipe, &system->k.a));

    const unsigned coupled = CELL_SLIPS | CELL_TRANSPOSED | CELL_GRAD_DIV | CELL_STRESS_FORM;
    TRY(assemble_optional(pool, (Selection){terms, coupled, false}, integrate_coupling,
                          &system->k.coupling));
    const unsigned left = CELL_TRANSPOSED | (inertia ? CELL_BACKFLOW : 0) |
                          (terms->newton ? inertia | CELL_FRICTION : 0);
    return assemble_optional(pool, (Selection){terms, left, false}, integrate_remainder,
                             &system->remainder);
}
