/* Area, flux, mean pressure and force of each boundary.
 *
 * At a held node the momentum residual is the load of the traction mu du/dn - p n, and sums of it
 * converge much faster than integrals of the stress. On a seam between boundaries it mixes their
 * tractions. There each facet first takes the load of its own, and only the remainder is shared,
 * by area; so the total is conserved, and a flow that the element holds exactly gets exact forces.
 */
#include <string.h>

#include "base/threads.h"
#include "fem/answers/answers.h"
#include "fem/boundary/data.h"

/* Integrals over the facets of a label, with unit-free areas. */
enum { FACETS, AREA, FLUX, PRESSURE, FORCE, SUMS = FORCE + 3 };
typedef double Totals[SUMS];

typedef struct {
    Vector load;
    double held_area;
} Remainder;

typedef struct {
    const Discrete *discrete;
    const Flow *flow;
    Totals *totals;        /* of each label */
    Remainder *remainders; /* at each node of the skin */
    double (*labels)[2];   /* there too: the highest label, and minus the lowest */
} Tally;

static double corner_pressure(const Flow *flow, int32_t cell, int corner) {
    return flow->pressure[(size_t)cell * (flow->mesh->dim + 1) + corner];
}

static void add_plain_figures(const Tally *tally, const Facet *facet) {
    const Skin *skin = &tally->discrete->skin;
    const int dim = tally->flow->mesh->dim;
    double *total = tally->totals[facet->label];
    total[FACETS]++;
    total[AREA] += facet->area;
    for (int i = 0; i < skin->element->nodes; i++) {
        const double *u = &tally->flow->velocity[(size_t)skin->node[facet->node[i]] * dim];
        for (int k = 0; k < dim; k++)
            total[FLUX] += facet->area * skin->mean[i] * u[k] * facet->normal[k];
    }
    for (int a = 0; a < dim; a++)
        total[PRESSURE] +=
            facet->area / dim * corner_pressure(tally->flow, facet->cell, facet->local[a]);
}

static void find_seams(const Tally *tally) {
    const Skin *skin = &tally->discrete->skin;
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        tally->labels[n][0] = tally->labels[n][1] = -INFINITY;
    for (const Facet *f = skin->facets; f < skin->facets + skin->facet_count; f++)
        for (int i = 0; i < skin->element->nodes; i++) {
            double *label = tally->labels[f->node[i]];
            label[0] = f->label > label[0] ? f->label : label[0];
            label[1] = -f->label > label[1] ? -f->label : label[1];
        }
    halo_combine(&skin->halo, HALO_MAX, 2, *tally->labels);
}

static bool on_seam(const Tally *tally, int32_t node) {
    return tally->labels[node][0] != -tally->labels[node][1];
}

/* From this rank's cells. */
static void momentum_residual(const Tally *tally, int32_t skin_node, Vector residual) {
    const Discrete *discrete = tally->discrete;
    const Grid *grid = &discrete->spaces.grid;
    const int dim = grid->mesh->dim;
    const int32_t *start = &grid->around.start[discrete->skin.node[skin_node]];
    const double viscous = discrete->skin.problem->viscosity / grid->length;
    for (int32_t at = start[0]; at < start[1]; at++) {
        Visit visit = grid_visit(grid, dim, at);
        const int32_t *node = grid_cell_nodes(grid, dim, visit.cell);
        Couplings couplings;
        discrete_couplings(discrete, visit, &couplings);
        for (int k = 0; k < dim; k++) {
            double friction = 0, push = 0;
            for (int j = 0; j < nodes_per_cell(dim); j++)
                friction += couplings.a[j] * tally->flow->velocity[(size_t)node[j] * dim + k];
            for (int a = 0; a <= dim; a++)
                push += couplings.b[a][k] * corner_pressure(tally->flow, visit.cell, a);
            residual[k] += viscous * friction + push;
        }
    }
    for (int k = 0; k < dim && discrete->body_load; k++)
        residual[k] -= discrete->body_load[skin_node][k];
}

/* The load of the computed traction on a held facet, at its nodes on a seam; zero at the others. */
static void seam_load(const Tally *tally, const Facet *facet, Vector load[FACET_NODES_MAX]) {
    const Skin *skin = &tally->discrete->skin;
    bool any = false;
    memset(load, 0, FACET_NODES_MAX * sizeof *load);
    for (int i = 0; i < skin->element->nodes; i++)
        any |= on_seam(tally, facet->node[i]);

    for (int s = 0; s < skin->rule.count && any; s++) {
        const Sample *at = &skin->rule.samples[s];
        Vector gradient[3];
        facet_velocity_gradient(tally->discrete, tally->flow, facet, at->point, at->point,
                                gradient);
        double pressure = 0;
        for (int a = 0; a <= skin->element->dim; a++)
            pressure += at->point[a] * corner_pressure(tally->flow, facet->cell, facet->local[a]);
        for (int k = 0; k < 3; k++) {
            double traction = skin->problem->viscosity * dot3(gradient[k], facet->normal) -
                              pressure * facet->normal[k];
            for (int i = 0; i < skin->element->nodes; i++)
                if (on_seam(tally, facet->node[i]))
                    load[i][k] += facet->area * at->weight * at->basis.value[i] * traction;
        }
    }
}

/* Under a natural condition the traction is given, so such a facet has no share in a remainder. */
static Error *take_own_load(const Tally *tally, const Facet *facet) {
    const Skin *skin = &tally->discrete->skin;
    const bool held = facet_is_held(skin, facet);
    Vector load[FACET_NODES_MAX];
    if (held)
        seam_load(tally, facet, load);
    else
        TRY(data_facet_load(skin, facet, 0, 0, load));
    for (int i = 0; i < skin->element->nodes; i++) {
        Remainder *remainder = &tally->remainders[facet->node[i]];
        remainder->held_area += held ? facet->area : 0;
        for (int k = 0; k < 3; k++) {
            remainder->load[k] -= load[i][k];
            tally->totals[facet->label][FORCE + k] -= load[i][k];
        }
    }
    return NULL;
}

static Error *add_forces(const Tally *tally) {
    const Skin *skin = &tally->discrete->skin;
    const Facet *end = skin->facets + skin->facet_count;
    const int32_t count = halo_size(&skin->halo);
#pragma omp parallel for if (threads_parts(64 * (int64_t)count) > 1)
    for (int32_t n = 0; n < count; n++)
        if (skin->hold[n] != HOLD_NONE)
            momentum_residual(tally, n, tally->remainders[n].load);
    find_seams(tally);
    for (const Facet *f = skin->facets; f < end; f++)
        TRY(take_own_load(tally, f));
    halo_combine(&skin->halo, HALO_SUM, 4, (double *)tally->remainders);

    for (const Facet *f = skin->facets; f < end; f++)
        for (int i = 0; i < skin->element->nodes && facet_is_held(skin, f); i++) {
            const Remainder *remainder = &tally->remainders[f->node[i]];
            for (int k = 0; k < 3; k++)
                tally->totals[f->label][FORCE + k] -=
                    f->area / remainder->held_area * remainder->load[k];
        }
    return NULL;
}

static void sum_labels_into_groups(const Tally *tally, BoundaryFigures *groups) {
    const Boundary *boundary = &tally->flow->mesh->boundary;
    const double unit = skin_area_unit(&tally->discrete->skin);
    for (int label = 0; label < boundary->label_count; label++)
        for (int32_t at = boundary->label_start[label]; at < boundary->label_start[label + 1];
             at++) {
            const double *total = tally->totals[label];
            BoundaryFigures *group = &groups[boundary->label_groups[at]];
            group->facets += (int64_t)total[FACETS];
            group->area += unit * total[AREA];
            group->flux += unit * total[FLUX];
            group->mean_pressure += unit * total[PRESSURE];
            for (int k = 0; k < 3; k++)
                group->force[k] += unit * total[FORCE + k];
        }
    for (int g = 0; g < boundary->group_count; g++)
        if (groups[g].facets > 0)
            groups[g].mean_pressure /= groups[g].area;
}

Error *answer_boundaries(Pool *pool, const Discrete *discrete, Flow *flow) {
    SCRATCH(scratch);
    const Skin *skin = &discrete->skin;
    const Boundary *boundary = &flow->mesh->boundary;
    Tally tally = {.discrete = discrete, .flow = flow};
    NEW_ZERO(scratch, tally.totals, boundary->label_count);
    NEW_ZERO(scratch, tally.remainders, halo_size(&skin->halo));
    NEW(scratch, tally.labels, halo_size(&skin->halo));
    for (int32_t f = 0; f < skin->facet_count; f++)
        add_plain_figures(&tally, &skin->facets[f]);
    TRY(add_forces(&tally));
    comm_sum(flow->mesh->comm, *tally.totals, SUMS * boundary->label_count);

    NEW_ZERO(pool, flow->boundaries, boundary->group_count);
    sum_labels_into_groups(&tally, flow->boundaries);
    return NULL;
}
