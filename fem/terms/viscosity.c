#include "fem/terms/viscosity.h"

#include "base/threads.h"
#include "fem/boundary/data.h"
#include "fem/terms/points.h"

/* The mean shear rate in a pipe or a channel is about this times its peak speed over its width. */
static const double SHEAR_PER_SPEED = 3;

/* The relative step of the difference that stands for a law's derivative. */
static const double DIFFERENCE_STEP = 1e-7;

/* The search for a shear rate spans so many powers of ten on each side of 1, in so many steps. */
enum { SHEAR_DECADES = 30, BISECTIONS = 12 };

/* The most that a formula's samples may differ within one cell. Where a jump cuts a cell, a few
 * stiff points would lock it, which spoils both the answer and the multigrid cycle. */
static const double CELL_CONTRAST_MAX = 30;

typedef struct {
    const Terms *terms; /* whose own samples are NULL for now */
    Viscosities samples;
    bool tempered; /* not if it depends on the shear, whose derivative Newton's method needs */
} Sampling;

static Error *sample_point(const Terms *terms, int32_t cell, int thread, const double *point,
                           const PointVelocity *u, Viscosity *viscosity) {
    const Skin *skin = terms->skin;
    const double length = skin->grid->length, least = LEAST_SHEAR * terms->typical_shear;
    const double shear = u ? fmax(shear_rate(u->gradient) / length, least) : terms->typical_shear;
    double value;
    TRY(data_viscosity(skin, cell, thread, point, shear, &value));
    *viscosity = (Viscosity){.value = value / terms->reference_viscosity};
    if (terms->newton && shear > least) {
        const double next = viscosity_in_cell(skin->problem, skin->grid->mesh, cell, thread, point,
                                              shear * (1 + DIFFERENCE_STEP));
        const double slope = (next - value) / terms->reference_viscosity / DIFFERENCE_STEP /
                             (shear * length) / (shear * length);
        viscosity->slope = isfinite(slope) ? slope : 0;
    }
    return NULL;
}

/* Draws the samples of a cell towards their geometric mean, as far as CELL_CONTRAST_MAX asks. */
static void temper(const Rule *rule, Viscosity *samples) {
    double least = samples[0].value, most = least, mean_log = 0;
    for (int s = 1; s < rule->count; s++) {
        least = samples[s].value < least ? samples[s].value : least;
        most = samples[s].value > most ? samples[s].value : most;
    }
    if (most <= CELL_CONTRAST_MAX * least)
        return;
    for (int s = 0; s < rule->count; s++)
        mean_log += rule->samples[s].weight * log(samples[s].value);
    const double power = log(CELL_CONTRAST_MAX) / log(most / least);
    for (int s = 0; s < rule->count; s++)
        samples[s].value = exp(mean_log + power * (log(samples[s].value) - mean_log));
}

/* Keeps the samples of each facet in step with those of its cell. */
static void temper_facets(const Skin *skin, const Viscosities *samples) {
    for (size_t k = 0; k < (size_t)skin->facet_count * skin->rule.count; k++) {
        const double mean = samples->cell_mean[skin->facets[k / skin->rule.count].cell];
        double *value = &samples->on_facets[k].value;
        *value = fmin(fmax(*value, mean / CELL_CONTRAST_MAX), mean * CELL_CONTRAST_MAX);
    }
}

INLINE Error *sample_cell(int dim, const Sampling *sampling, int32_t cell, int thread) {
    const Terms *terms = sampling->terms;
    Viscosity *samples = &sampling->samples.in_cells[(size_t)cell * terms->fine.count];
    CellPoints points;
    CellVelocity velocity;
    cell_points(dim, terms, cell, &points);
    gather_velocity(dim, terms, cell, terms->velocity, &velocity);
    for (int s = 0; s < terms->fine.count; s++) {
        const Sample *sample = &terms->fine.samples[s];
        PointVelocity u;
        if (terms->velocity) {
            TermPoint at;
            cell_term_point(dim, &points, s, &at);
            u = velocity_at(dim, &velocity, &at.shapes);
        }
        TRY(sample_point(terms, cell, thread, sample->point, terms->velocity ? &u : NULL,
                         &samples[s]));
    }
    if (sampling->tempered)
        temper(&terms->fine, samples);
    double mean = 0;
    for (int s = 0; s < terms->fine.count; s++)
        mean += terms->fine.samples[s].weight * samples[s].value;
    sampling->samples.cell_mean[cell] = mean;
    return NULL;
}

static Error *sample_facet(const Sampling *sampling, const Facet *facet, int thread) {
    const Terms *terms = sampling->terms;
    const int dim = terms->spaces->grid.mesh->dim, count = terms->skin->rule.count;
    Viscosity *samples = &sampling->samples.on_facets[(facet - terms->skin->facets) * count];
    CellVelocity velocity;
    gather_velocity(dim, terms, facet->cell, terms->velocity, &velocity);
    for (int s = 0; s < count; s++) {
        TermPoint at;
        facet_term_point(dim, terms, facet, s, &at);
        const PointVelocity u = velocity_at(dim, &velocity, &at.shapes);
        TRY(sample_point(terms, facet->cell, thread, at.barycentric, terms->velocity ? &u : NULL,
                         &samples[s]));
    }
    return NULL;
}

static Error *sample_part(void *context, int part, int parts) {
    const Sampling *sampling = context;
    const Skin *skin = sampling->terms->skin;
    const Range cells = range_part(skin->grid->mesh->cell_count, part, parts);
    for (int32_t cell = cells.begin; cell < cells.end; cell++)
        TRY(WITH_DIM(sampling->terms, sample_cell, sampling, cell, part));
    const Range facets = range_part(skin->facet_count, part, parts);
    for (int32_t f = facets.begin; f < facets.end; f++)
        TRY(sample_facet(sampling, &skin->facets[f], part));
    return NULL;
}

static Error *sample_all(Pool *pool, Terms *terms) {
    const Skin *skin = terms->skin;
    const Mesh *mesh = skin->grid->mesh;
    Sampling sampling = {.terms = terms,
                         .tempered = !problem_depends_on_shear(skin->problem, mesh)};
    terms->viscosities = (Viscosities){0};
    NEW(pool, sampling.samples.in_cells, (size_t)mesh->cell_count * terms->fine.count);
    NEW(pool, sampling.samples.on_facets, (size_t)skin->facet_count * skin->rule.count);
    NEW(pool, sampling.samples.cell_mean, mesh->cell_count);
    const int parts = threads_parts(256 * (int64_t)mesh->cell_count);
    TRY(comm_agree(mesh->comm, threads_run(parts, sample_part, &sampling)));
    if (sampling.tempered)
        temper_facets(skin, &sampling.samples);
    terms->viscosities = sampling.samples;
    return NULL;
}

/* The shear rate at which a cell's fluid bears a stress. */
static double shear_under(const Terms *terms, int32_t cell, double stress) {
    const Mesh *mesh = terms->spaces->grid.mesh;
    const double *point = terms->fine.samples[0].point;
    double low = -SHEAR_DECADES, high = SHEAR_DECADES;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2, shear = pow(10, middle);
        const double borne =
            shear * viscosity_in_cell(terms->skin->problem, mesh, cell, 0, point, shear);
        *(borne > 0 && borne < stress ? &low : &high) = middle;
    }
    return pow(10, high);
}

static double typical_shear(const Terms *terms, double speed, double stress) {
    const Grid *grid = &terms->spaces->grid;
    const int32_t cells = grid->mesh->cell_count, stride = cells / 16 + 1;
    double shear = SHEAR_PER_SPEED * speed / grid->length;
    for (int32_t cell = 0; cell < cells && stress > 0; cell += stride)
        shear = fmax(shear, shear_under(terms, cell, stress));
    comm_max(grid->mesh->comm, &shear, 1);
    return shear;
}

double viscosities_mean(const Terms *terms) {
    const Grid *grid = &terms->spaces->grid;
    if (!terms->viscosities.cell_mean)
        return terms->reference_viscosity;
    double sums[2] = {0};
    for (int32_t cell = 0; cell < grid->mesh->cell_count; cell++) {
        const double volume = grid_cell_simplex(grid, cell).measure;
        sums[0] += volume * log(terms->viscosities.cell_mean[cell]);
        sums[1] += volume;
    }
    comm_sum(grid->mesh->comm, sums, 2);
    return terms->reference_viscosity * exp(sums[0] / sums[1]);
}

double viscosities_contrast(const Terms *terms) {
    const Mesh *mesh = terms->spaces->grid.mesh;
    if (!terms->viscosities.cell_mean)
        return 1;
    double most[2] = {0, 0}; /* of the viscosity, and of its inverse */
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        most[0] = fmax(most[0], terms->viscosities.cell_mean[cell]);
        most[1] = fmax(most[1], 1 / terms->viscosities.cell_mean[cell]);
    }
    comm_max(mesh->comm, most, LENGTH(most));
    return most[0] * most[1];
}

static void change_reference(double reference, Terms *terms) {
    const Viscosities *samples = &terms->viscosities;
    const size_t cells = terms->spaces->grid.mesh->cell_count;
    const double factor = terms->reference_viscosity / reference;
    for (size_t k = 0; k < cells * terms->fine.count; k++)
        samples->in_cells[k].value *= factor;
    for (size_t k = 0; k < (size_t)terms->skin->facet_count * terms->skin->rule.count; k++)
        samples->on_facets[k].value *= factor;
    for (size_t cell = 0; cell < cells; cell++)
        samples->cell_mean[cell] *= factor;
    terms->reference_viscosity = reference;
}

Error *viscosities_start(Pool *pool, double speed, double stress, Terms *terms) {
    const Problem *problem = terms->skin->problem;
    if (!problem->laws)
        return NULL;
    if (problem_depends_on_shear(problem, terms->spaces->grid.mesh))
        terms->typical_shear = typical_shear(terms, speed, stress);
    TRY(sample_all(pool, terms));
    change_reference(viscosities_mean(terms), terms);
    return NULL;
}

Error *viscosities_follow(Pool *pool, Terms *terms) {
    const bool follows = problem_depends_on_shear(terms->skin->problem, terms->spaces->grid.mesh);
    return follows ? sample_all(pool, terms) : NULL;
}
