/* The size of each kind of figure, and the change of the figures from one mesh to another. */
#include "fem/estimate/figures.h"

/* A group is open if its mean normal velocity is above this share of the fluid's mean speed. */
static const double OPEN_SHARE = 1e-4;

/* A kind vanishes if its largest is below this share of what the flow would lead one to expect:
 * the noise of a coarse mesh may be that large. */
static const double VANISHING_SHARE = 1e-2;

/* Far from the centre of the torques, the noise in a force's direction has a long lever. */
static const double LEVER_SHARE = 0.1;

static double distance(const double a[3], const double b[3]) {
    return norm3((double[]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

/* The largest of each kind, in the difference from `others`, or from zero if that is NULL. */
static void measure(const Figures *figures, const BoundaryFigures *others, bool bounded_only,
                    double size[FIGURE_KINDS]) {
    double highest = -INFINITY, lowest = INFINITY;
    for (int kind = 0; kind < FIGURE_KINDS; kind++)
        size[kind] = 0;
    for (int g = 0; g < figures->group_count; g++) {
        const BoundaryFigures *here = &figures->groups[g];
        const BoundaryFigures there = others ? others[g] : (BoundaryFigures){0};
        if (figures->open[g])
            size[FIGURE_FLUX] = fmax(size[FIGURE_FLUX], fabs(here->flux - there.flux));
        if (figures->periodic[g] || (figures->unbounded[g] && bounded_only))
            continue;
        size[FIGURE_FORCE] = fmax(size[FIGURE_FORCE], distance(here->force, there.force));
        size[FIGURE_TORQUE] = fmax(size[FIGURE_TORQUE], distance(here->torque, there.torque));
        if (figures->open[g]) {
            highest = fmax(highest, here->mean_pressure - there.mean_pressure);
            lowest = fmin(lowest, here->mean_pressure - there.mean_pressure);
        }
    }
    size[FIGURE_DROP] = fmax(highest - lowest, 0);
}

static double longest_lever(const Flow *flow) {
    const Mesh *mesh = flow->mesh;
    double longest = 0;
    for (int32_t v = 0; v < mesh->vertex_count; v++) {
        double lever[3] = {0};
        for (int k = 0; k < mesh->dim; k++)
            lever[k] = mesh_vertex(mesh, v)[k] - flow->problem->torque_about[k];
        longest = dot3(lever, lever) > longest ? dot3(lever, lever) : longest;
    }
    comm_max(mesh->comm, &longest, 1);
    return sqrt(longest);
}

Error *figures_create(Pool *pool, const Flow *flow, const EnergyError *energy,
                      const bool *unbounded, Figures *figures) {
    *figures =
        (Figures){.group_count = flow->mesh->boundary.group_count, .groups = flow->boundaries};
    NEW_COPY(pool, figures->unbounded, unbounded, figures->group_count);
    NEW(pool, figures->open, figures->group_count);
    NEW(pool, figures->periodic, figures->group_count);
    double widest = 0;
    for (int g = 0; g < figures->group_count; g++) {
        const BoundaryFigures *group = &figures->groups[g];
        figures->open[g] =
            !group->wall && fabs(group->flux) > OPEN_SHARE * energy->speed * group->area;
        figures->periodic[g] = flow->problem->conditions[g].kind == CONDITION_PERIODIC;
        widest = fmax(widest, figures->open[g] ? group->area : 0);
    }
    double *largest = figures->largest;
    measure(figures, NULL, false, largest);

    figures->moment = largest[FIGURE_FORCE] * energy->size;

    /* A rigid motion has no stress to go by. */
    const double shear_stress = energy->viscosity * energy->speed / energy->size;
    const double least_drag = shear_stress * pow(energy->size, flow->mesh->dim - 1);
    const double drag = energy->speed > 0 ? energy->dissipation / energy->speed : 0;
    const double expected[FIGURE_KINDS] = {
        [FIGURE_DROP] = fmax(energy->stress, shear_stress),
        [FIGURE_FLUX] = energy->speed * widest,
        [FIGURE_FORCE] = fmax(drag, least_drag),
        [FIGURE_TORQUE] = fmax(fmax(figures->moment, least_drag * energy->size),
                               LEVER_SHARE * largest[FIGURE_FORCE] * longest_lever(flow))};
    for (int kind = 0; kind < FIGURE_KINDS; kind++)
        if (largest[kind] < VANISHING_SHARE * expected[kind])
            largest[kind] = 0;
    return NULL;
}

static double worst_share(const Figures *figures, const double size[FIGURE_KINDS]) {
    double worst = 0;
    for (int kind = 0; kind < FIGURE_KINDS; kind++)
        if (figures->largest[kind] > 0)
            worst = fmax(worst, size[kind] / figures->largest[kind]);
    return worst;
}

double figures_change(const Figures *figures, const Figures *other) {
    double change[FIGURE_KINDS];
    measure(figures, other->groups, true, change);
    return worst_share(figures, change);
}

double figures_bounded_share(const Figures *figures) {
    double size[FIGURE_KINDS];
    measure(figures, NULL, true, size);
    return worst_share(figures, size);
}
