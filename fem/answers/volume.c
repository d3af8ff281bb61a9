/* Integrals over the fluid. They are of unit-free fields, whose squares cannot overflow. */
#include "base/threads.h"
#include "fem/answers/answers.h"
#include "fem/element/products.h"
#include "fem/terms/residual.h"

enum { VOLUME, PRESSURE, DATUM, DIVERGENCE_SQUARED, VELOCITY, SUMS = VELOCITY + 3 };
typedef double Sums[SUMS];

INLINE void integrate_cell(int dim, const Solved *solved, int32_t cell, Sums *of_pieces) {
    const Terms *terms = &solved->discrete->terms;
    const Mesh *mesh = terms->spaces->grid.mesh;
    const Datum *datum = &solved->datums[mesh->cell_piece[cell]];
    const double per_speed = 1 / solved->discrete->scales.speed;
    double pressure[4];
    Sums sums = {0};
    CellPoints points;
    CellVelocity velocity;
    TermPoint at = {0};
    cell_points(dim, terms, cell, &points);
    gather_fields(terms, &solved->fields, cell, &velocity, pressure);
    for (int s = 0; s < points.rule->count; s++) {
        cell_term_point(dim, &points, s, &at);
        const PointVelocity u = velocity_at(dim, &velocity, &at.shapes);
        const double divergence = per_speed * u.divergence;
        sums[VOLUME] += at.weight;
        sums[DIVERGENCE_SQUARED] += at.weight * divergence * divergence;
        add3(&sums[VELOCITY], at.weight, u.value);
        for (int a = 0; a <= dim; a++)
            sums[PRESSURE] += at.weight * at.barycentric[a] * pressure[a];
        if (datum_slopes(datum)) {
            Vector x;
            cell_point(mesh, cell, at.barycentric, x);
            sums[DATUM] += at.weight * datum_at(datum, dim, x);
        }
    }
    for (int k = 0; k < SUMS; k++)
        of_pieces[mesh->cell_piece[cell]][k] += sums[k];
}

WIDE_VECTORS static void integrate_cells(const Solved *solved, Range cells, Sums *of_pieces) {
    for (int32_t cell = cells.begin; cell < cells.end; cell++)
        WITH_DIM(&solved->terms, integrate_cell, solved, cell, of_pieces);
}

static Error *integrate_pieces(Pool *pool, const Solved *solved, Sums **of_pieces) {
    const Mesh *mesh = solved->terms.spaces->grid.mesh;
    const int parts = threads_parts(64 * (int64_t)mesh->cell_count);
    const size_t pieces = mesh->piece_count, stride = pieces + 2; /* threads share no cache line */
    Sums *sums;
    NEW_ZERO(pool, sums, parts * stride);
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++)
        integrate_cells(solved, range_part(mesh->cell_count, part, parts), &sums[part * stride]);
    for (size_t i = stride; i < parts * stride; i++)
        for (int k = 0; k < SUMS; k++)
            sums[i % stride][k] += sums[i][k];
    comm_sum(mesh->comm, *sums, SUMS * mesh->piece_count);
    *of_pieces = sums;
    return NULL;
}

Error *answer_volume(const Solved *solved, Flow *flow) {
    SCRATCH(scratch);
    const Discrete *discrete = solved->discrete;
    const Mesh *mesh = discrete->spaces.grid.mesh;
    Sums *of_pieces, total = {0};
    TRY(integrate_pieces(scratch, solved, &of_pieces));
    for (int32_t p = 0; p < mesh->piece_count; p++) {
        const double *sums = of_pieces[p];
        if (discrete->pieces[p].closed)
            solved->datums[p].level -=
                (sums[DATUM] + terms_stress_unit(&solved->terms) * sums[PRESSURE]) / sums[VOLUME];
        for (int k = 0; k < SUMS; k++)
            total[k] += sums[k];
    }
    const Scales *scales = &discrete->scales;
    flow->volume = total[VOLUME] * pow(scales->length, mesh->dim);
    add3(flow->mean_velocity, 1 / total[VOLUME], &total[VELOCITY]);
    flow->divergence_l2 =
        sqrt(total[DIVERGENCE_SQUARED]) * scales->speed * pow(scales->length, mesh->dim / 2.0 - 1);
    return NULL;
}
