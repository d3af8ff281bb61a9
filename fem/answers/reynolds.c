#include "fem/reynolds.h"

#include <stdio.h>

#include "fem/fields.h"
#include "fem/terms/residual.h"
#include "fem/terms/viscosity.h"

/* A group is an inlet if its mean speed inward is this share of the fastest in the fluid. */
static const double LEAST_INLET_SPEED = 1e-3;

/* Backflow is worth a warning from this share of the outlet's flux. */
static const double NOTABLE_BACKFLOW = 1e-3;

/* Where the Reynolds number of a cell, on its size and its mean speed, is above this, Galerkin's
 * method may wiggle. A quadratic cell is two linear ones, and developed flow is harmless. */
static const double COARSE_CELL = 40;

/* Integrals over each group, with unit-free areas. */
enum { AREA, LEAVING, ENTERING, SUMS };
typedef double Passage[SUMS];

typedef struct {
    Fields fields;
    Terms terms;
    Passage *passages;
} Survey;

static Error *survey_create(Pool *pool, const Discrete *discrete, const double *x, Survey *survey) {
    const Skin *skin = &discrete->skin;
    const int groups = discrete->mesh->boundary.group_count;
    survey->terms = discrete->terms;
    TRY(fields_create(pool, discrete, x, &survey->fields));
    TRY(terms_follow(pool, survey->fields.velocity, skin->problem->density, &survey->terms));
    NEW_ZERO(pool, survey->passages, groups);
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        const double flux = facet_passing_flux(skin, facet, survey->fields.velocity);
        survey->passages[facet->group][AREA] += facet->area;
        survey->passages[facet->group][flux > 0 ? LEAVING : ENTERING] += fabs(flux);
    }
    comm_sum(skin->halo.comm, *survey->passages, SUMS * groups);
    return NULL;
}

static double speed_at(const Survey *survey, int32_t node) {
    const int dim = survey->terms.spaces->grid.mesh->dim;
    const double *u = &survey->fields.velocity[(size_t)node * dim];
    return norm3((Vector){u[0], u[1], dim == 3 ? u[2] : 0});
}

static double fastest_speed(const Survey *survey) {
    const Halo *nodes = &survey->terms.spaces->grid.nodes.halo;
    double fastest = 0;
    for (int32_t n = 0; n < nodes->owned; n++)
        fastest = fmax(fastest, speed_at(survey, n));
    comm_max(nodes->comm, &fastest, 1);
    return fastest;
}

static double inflow(const Passage passage) {
    return passage[ENTERING] - passage[LEAVING];
}

/* The group with the most inflow, or -1 if none is an inlet. */
static int largest_inlet(const Survey *survey, double fastest) {
    int largest = -1;
    for (int g = 0; g < survey->terms.spaces->grid.mesh->boundary.group_count; g++) {
        const double *passage = survey->passages[g];
        if (inflow(passage) > LEAST_INLET_SPEED * fastest * passage[AREA] &&
            (largest < 0 || inflow(passage) > inflow(survey->passages[largest])))
            largest = g;
    }
    return largest;
}

Error *reynolds_measure(const Discrete *discrete, const double *x, Reynolds *reynolds) {
    SCRATCH(scratch);
    const Mesh *mesh = discrete->mesh;
    Survey survey;
    TRY(survey_create(scratch, discrete, x, &survey));
    const double viscosity = viscosities_mean(&survey.terms);
    double speed = fastest_speed(&survey), length = discrete->scales.length;
    const int inlet = largest_inlet(&survey, speed);
    char mean[48] = "";
    if (terms_in_stress_form(&survey.terms))
        snprintf(mean, sizeof mean, ", and the mean viscosity %.3g", viscosity);
    if (inlet >= 0) {
        const double area = survey.passages[inlet][AREA];
        speed = inflow(survey.passages[inlet]) / area;
        length *= mesh->dim == 2 ? area : sqrt(4 * area / M_PI);
        snprintf(reynolds->basis, sizeof reynolds->basis,
                 "the mean speed %.3g and the %s %.3g of '%.100s'%s", speed,
                 mesh->dim == 2 ? "width" : "diameter", length, mesh->boundary.groups[inlet].name,
                 mean);
    } else {
        snprintf(reynolds->basis, sizeof reynolds->basis,
                 "the highest speed %.3g and the domain's width %.3g%s", speed, length, mean);
    }
    reynolds->number = discrete->skin.problem->density * speed * length / viscosity;
    return NULL;
}

static void warn_of_backflow(const Survey *survey, const Log *log) {
    const Skin *skin = survey->terms.skin;
    const Boundary *boundary = &skin->grid->mesh->boundary;
    for (int g = 0; g < boundary->group_count; g++) {
        const double *passage = survey->passages[g];
        if (traits_of(&skin->problem->conditions[g]).pressured && inflow(passage) < 0 &&
            passage[ENTERING] > NOTABLE_BACKFLOW * passage[LEAVING])
            log_message(log, LOG_WARNING,
                        "fluid flows back in through the outlet '%s', %.2g%% of what leaves. It is "
                        "damped there, so the flow nearby is not the real one: move the outlet "
                        "downstream, past the eddy",
                        boundary->groups[g].name, 100 * passage[ENTERING] / passage[LEAVING]);
    }
}

static double cell_reynolds(const Survey *survey, int32_t cell) {
    const Terms *terms = &survey->terms;
    const Grid *grid = &terms->spaces->grid;
    const int dim = grid->mesh->dim;
    double speed = 0;
    for (int i = 0; i < nodes_per_cell(dim); i++)
        speed += speed_at(survey, grid_cell_nodes(grid, dim, cell)[i]) / nodes_per_cell(dim);
    const double measure = grid_cell_simplex(grid, cell).measure;
    const double size = dim == 2 ? sqrt(2 * measure) : cbrt(6 * measure);
    const double *viscosity = terms->viscosities.cell_mean;
    return terms->inertia * speed * size / (viscosity ? viscosity[cell] : 1);
}

static void warn_of_coarse_cells(const Survey *survey, const Log *log) {
    const Mesh *mesh = survey->terms.spaces->grid.mesh;
    double highest = 0;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        highest = fmax(highest, cell_reynolds(survey, cell));
    comm_max(mesh->comm, &highest, 1);
    if (highest > COARSE_CELL)
        log_message(log, LOG_WARNING,
                    "the cells are too coarse for this Reynolds number: that of one cell reaches "
                    "%.0f, and above %.0f the velocity may wiggle. Use --accuracy, --refine or "
                    "more --dofs",
                    highest, COARSE_CELL);
}

Error *reynolds_warn(const Discrete *discrete, const double *x, const Log *log) {
    SCRATCH(scratch);
    Survey survey;
    TRY(survey_create(scratch, discrete, x, &survey));
    warn_of_backflow(&survey, log);
    warn_of_coarse_cells(&survey, log);
    return NULL;
}
