#include "fem/terms/outlets.h"

#include "fem/terms/facet_terms.h"
#include "sparse/matrix_build.h"

typedef struct {
    const Terms *terms;
    int32_t count;
    int32_t *group;
    double *resistance;
} Outlets;

static Error *list_outlets(Pool *pool, Outlets *outlets) {
    SCRATCH(scratch);
    const Skin *skin = outlets->terms->skin;
    const int groups = skin->grid->mesh->boundary.group_count;
    double *resistance; /* zero for a group that governs no facet */
    NEW_ZERO(scratch, resistance, groups);
    FOR_EACH_FACET (facet, skin_facets(skin))
        resistance[facet->group] = terms_resistance(outlets->terms, facet_condition(skin, facet));
    comm_max(skin->halo.comm, resistance, groups);

    NEW(pool, outlets->group, groups);
    NEW(pool, outlets->resistance, groups);
    for (int group = 0; group < groups; group++)
        if (resistance[group] > 0) {
            outlets->group[outlets->count] = group;
            outlets->resistance[outlets->count++] = resistance[group];
        }
    return NULL;
}

static void add_facet(const Terms *terms, const Facet *facet, Row *row) {
    const Skin *skin = terms->skin;
    const int dim = grid_dim(skin->grid);
    for (int i = 0; i < skin->element->nodes; i++) {
        const int32_t node = skin->node[facet->node[i]];
        const int32_t unknown = terms->spaces->velocity.index[node];
        if (unknown < 0)
            continue;
        Vector weight;
        copy3(facet->flux_weight[i], weight);
        constrain(dim, constraint_at(terms->constraints, node), weight, 1);
        double *entry = row_entry(row, unknown, dim);
        for (int k = 0; k < dim; k++)
            entry[k] += weight[k];
    }
}

static void fill_row(const void *context, int32_t index, Row *row) {
    const Outlets *outlets = context;
    FOR_EACH_FACET (facet, skin_facets(outlets->terms->skin))
        if (facet->group == outlets->group[index])
            add_facet(outlets->terms, facet, row);
}

/* Rank 0 owns all the rows, and the others have them as ghosts. */
static Error *number_rows(Pool *pool, const Comm *comm, int32_t count, Halo *rows) {
    Halo owners;
    int64_t *all;
    NEW(pool, all, count);
    for (int32_t i = 0; i < count; i++)
        all[i] = i;
    TRY(halo_create(pool, comm, comm->rank == 0 ? count : 0, &owners));
    return halo_with_ghosts(pool, &owners, all, count, rows);
}

Error *outlets_assemble(Pool *pool, const Terms *terms, Matrix *outlets,
                        const double **resistance) {
    SCRATCH(scratch);
    const Mesh *mesh = terms->spaces->grid.mesh;
    Outlets found = {.terms = terms};
    TRY(list_outlets(pool, &found));
    if (found.count == 0)
        return NULL;
    *resistance = found.resistance;
    Halo rows;
    Matrix partial;
    TRY(number_rows(scratch, mesh->comm, found.count, &rows));
    const MatrixRecipe recipe = {found.count, 1,     mesh->dim, &terms->spaces->velocity.halo,
                                 fill_row,    &found};
    TRY(matrix_build(pool, &recipe, &partial));
    return matrix_collect(pool, &rows, &partial, outlets);
}
