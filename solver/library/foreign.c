/* Numbers, scales and translates the caller's system, and finds out what it is like. */
#include "solver/library/foreign.h"

#include <math.h>
#include <string.h>

#include "base/hash.h"
#include "base/threads.h"
#include "solver/library/translate.h"
#include "sparse/dense.h"
#include "sparse/matrix_build.h"

/* Beyond this ratio between A's diagonal entries, its stiff rows would hide the others' residuals.
 */
static const double STIFFNESS_CONTRAST = 1e3;

/* Shares far above rounding, and far below a real outlet or a convection that matters. */
static const double CLOSED = 1e-10, SYMMETRIC = 1e-10;

/* The triangles of Scott-Vogelius, the one discontinuous pressure that the solver knows. */
enum { PRESSURES_OF_CELL = 3 };

/* Rows from which a scale is taken. */
enum { SAMPLE_SIZE = 1024 };

/* A geometric mean, since cells may differ in size by many powers of ten. */
typedef struct {
    double logarithms, count, negative;
} Typical;

static void typical_add(Typical *typical, double value) {
    if (value == 0)
        return;
    typical->logarithms += log(fabs(value));
    typical->count++;
    typical->negative += value < 0;
}

/* Collective. It has the sign of the majority, and is 1 if there was nothing but zeros. */
static double typical_value(const Comm *comm, Typical typical) {
    double sums[] = {typical.logarithms, typical.count, typical.negative};
    comm_sum(comm, sums, LENGTH(sums));
    return sums[1] > 0 ? copysign(exp(sums[0] / sums[1]), sums[1] - 2 * sums[2]) : 1;
}

static int32_t sample_step(int32_t count) {
    return count / SAMPLE_SIZE + 1;
}

static double typical_diagonal(const Matrix *m) {
    Typical typical = {0};
    for (int32_t i = 0; i < m->rows; i += sample_step(m->rows))
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            if (m->column[e] == i)
                typical_add(&typical, m->value[e]);
    return typical_value(m->columns.comm, typical);
}

/* The Euclidean norm, safe from overflow. */
static double row_norm(const Matrix *m, int32_t i) {
    double norm = 0;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        norm = hypot(norm, m->value[e]);
    return norm;
}

/* The typical diagonals of A and of B D^-1 B^T both become 1. */
static void choose_scales(Foreign *self) {
    const Matrix *b = &self->operands.matrix[OPERAND_B];
    const Numbering *velocities = &self->numbering[SPACE_VELOCITY];
    Typical diagonal = {0}, divergence = {0};
    int32_t nodes = velocities->nodes.owned;
    for (int32_t node = 0; node < nodes; node += sample_step(nodes)) {
        int32_t i = numbering_row(velocities, node, __builtin_ctz(velocities->free[node]));
        typical_add(&diagonal, self->unit_rows.diagonal[i]);
    }
    for (int32_t i = 0; i < b->rows; i += sample_step(b->rows))
        typical_add(&divergence, row_norm(b, i));
    self->alpha = 1 / typical_value(b->columns.comm, diagonal);
    self->beta = 1 / typical_value(b->columns.comm, divergence);
}

static double scale_of(const Foreign *self, Operand operand) {
    const Matrix *matrix = self->operands.matrix;
    switch (operand) {
    case OPERAND_LOW_ORDER_A:
        return self->alpha;
    case OPERAND_LOW_ORDER_B:
        return self->beta;
    case OPERAND_PRESSURE_TRANSFER:
        return 1;
    case OPERAND_MIXED_MASS: /* it is only ever used against the vertex mass */
        return matrix_exists(&matrix[OPERAND_VERTEX_MASS]) ? scale_of(self, OPERAND_VERTEX_MASS)
                                                           : 1;
    default:
        return 1 / typical_diagonal(&matrix[operand]);
    }
}

static Error *translate_operand(Pool *pool, const Foreign *self, Operand operand, Matrix *matrix) {
    const Matrix *imported = &self->operands.matrix[operand];
    const Numbering *rows = &self->numbering[OPERAND_KINDS[operand].rows];
    const Numbering *columns = &self->numbering[OPERAND_KINDS[operand].columns];
    double scale = scale_of(self, operand);
    return operand == OPERAND_LOW_ORDER_B
               ? translate_divergence(pool, imported, rows, columns, scale, matrix)
               : translate_shared(pool, imported, rows, columns, scale, matrix, NULL);
}

static void symmetric_row(const void *context, int32_t i, Row *row) {
    const Matrix *halves = context;
    for (int k = 0; k < 2; k++)
        for (int64_t e = halves[k].start[i]; e < halves[k].start[i + 1]; e++) {
            int64_t global = halo_global_index(&halves[k].columns, halves[k].column[e]);
            int32_t j = halo_local_index(&halves[0].columns, global);
            if (j >= 0)
                *row_entry(row, j, 1) += halves[k].value[e] / 2;
        }
}

/* Convection is skew, but for its share on the boundary. */
static Error *symmetric_part(Pool *pool, const Matrix *a, Matrix *part) {
    SCRATCH(scratch);
    Matrix halves[2] = {*a};
    TRY(matrix_transpose(scratch, a, &halves[1]));
    return matrix_build(pool, &(MatrixRecipe){a->rows, 1, 1, &a->columns, symmetric_row, halves},
                        part);
}

static int pressures_together(const Foreign *self) {
    return self->system.discontinuous_pressure ? PRESSURES_OF_CELL : 1;
}

static Error *assemble(const void *source, Pool *pool, Operator which, Matrix *matrix) {
    const Foreign *self = source;
    *matrix = (Matrix){0};
    if (which == OPERATOR_FULL_B)
        return stand_in_for_full_b(pool, &self->system.k, pressures_together(self), matrix);
    if (which == OPERATOR_DIFFUSION)
        return symmetric_part(pool, &self->system.k.a, matrix);
    for (Operand k = OPERAND_B + 1; k < OPERAND_COUNT; k++)
        if (OPERAND_KINDS[k].serves_as == which && matrix_exists(&self->operands.matrix[k]))
            return translate_operand(pool, self, k, matrix);
    if (which == OPERATOR_PRESSURE_LAPLACIAN && matrix_exists(&self->stand_ins.laplacian))
        return matrix_copy(pool, &self->stand_ins.laplacian, matrix);
    if (which == OPERATOR_PRESSURE_MASS && matrix_exists(&self->stand_ins.mass))
        return matrix_copy(pool, &self->stand_ins.mass, matrix);
    return NULL;
}

static Error *number_pressures(Foreign *self) {
    const Operands *operands = &self->operands;
    const Halo *vertices = &operands->space[SPACE_VERTEX];
    const Matrix *b = &operands->matrix[OPERAND_B];
    bool discontinuous = self->system.discontinuous_pressure;
    if (discontinuous && comm_total(vertices->comm, b->rows % PRESSURES_OF_CELL) > 0)
        return error_input("with a pressure_transfer, B must have three rows for each triangle");
    TRY(numbering_of_pressures(&self->pool, b, &self->numbering[SPACE_VELOCITY],
                               pressures_together(self), &self->numbering[SPACE_PRESSURE]));
    if (discontinuous)
        return numbering_unchanged(&self->pool, vertices->comm, vertices->owned,
                                   &self->numbering[SPACE_VERTEX]);
    self->numbering[SPACE_VERTEX] = self->numbering[SPACE_PRESSURE];
    return NULL;
}

/* An update keeps the numbers while the same velocities are given. */
static Error *number(Foreign *self, const Foreign *before) {
    const Matrix *a = &self->operands.matrix[OPERAND_A], *b = &self->operands.matrix[OPERAND_B];
    const bool *given = self->unit_rows.given;
    self->renumbered =
        !before || comm_total(a->columns.comm, !!memcmp(given, before->unit_rows.given, a->rows));
    if (self->renumbered) {
        TRY(numbering_of_velocities(&self->pool, a, given, layout_find(a, b, self->system.dim),
                                    &self->numbering[SPACE_VELOCITY]));
        return number_pressures(self);
    }
    for (int s = 0; s < SPACE_COUNT; s++)
        TRY(numbering_copy(&self->pool, &before->numbering[s], &self->numbering[s]));
    return NULL;
}

static Error *translate_system(Foreign *self) {
    const Matrix *imported = self->operands.matrix;
    const Numbering *velocities = &self->numbering[SPACE_VELOCITY];
    Saddle *k = &self->system.k;
    TRY(translate_shared(&self->pool, &imported[OPERAND_A], velocities, velocities, self->alpha,
                         &k->a, &k->coupling));
    TRY(translate_divergence(&self->pool, &imported[OPERAND_B], &self->numbering[SPACE_PRESSURE],
                             velocities, self->beta, &k->b));
    self->system.continuity_weight = fabs(self->alpha / self->beta);
    return NULL;
}

/* Compares a x with a^T x for one random x. */
static Error *find_convection(const Matrix *a, bool *convective) {
    SCRATCH(scratch);
    double *x, *y;
    NEW(scratch, x, a->rows);
    NEW_ZERO(scratch, y, a->rows);
    for (int32_t i = 0; i < a->rows; i++)
        x[i] = hash_to_real(hash_mix(halo_global_index(&a->columns, i)));
    TRY(matrix_add_product(a, 1, 1, x, y));
    double whole = dense_norm(a->columns.comm, a->rows, y);
    TRY(matrix_add_transposed_product(a, 1, -1, x, y));
    *convective = dense_norm(a->columns.comm, a->rows, y) > SYMMETRIC * whole;
    return NULL;
}

/* A constant pressure is free if B^T takes it to nothing. */
static Error *find_free_pressures(Foreign *self) {
    SCRATCH(scratch);
    const Matrix *b = &self->system.k.b;
    const Comm *comm = b->columns.comm;
    size_t velocities = saddle_velocity_size(&self->system.k), width = matrix_width(b);
    double *ones, *force;
    NEW(&self->pool, self->unseen, b->rows);
    NEW(scratch, ones, b->rows);
    NEW_ZERO(scratch, force, velocities);
    for (int32_t i = 0; i < b->rows; i++) {
        size_t at = b->start[i] * width, end = b->start[i + 1] * width;
        while (at < end && b->value[at] == 0)
            at++;
        self->unseen[i] = at == end;
        ones[i] = 1;
    }
    TRY(matrix_add_transposed_product(b, 1, 1, ones, force));
    self->closed = dense_norm(comm, velocities, force) <=
                   CLOSED * dense_norm(comm, matrix_entries(b) * width, b->value);
    return NULL;
}

static bool stiffness_varies(const Foreign *self) {
    const UnitRows *rows = &self->unit_rows;
    const Halo *velocities = &self->operands.space[SPACE_VELOCITY];
    double most[2] = {0, 0}; /* of the diagonal's entries, and of their inverses */
    for (int32_t i = 0; i < velocities->owned; i++) {
        double size = fabs(rows->diagonal[i]);
        most[0] = !rows->given[i] && size > most[0] ? size : most[0];
        most[1] = !rows->given[i] && size * most[1] < 1 ? 1 / size : most[1];
    }
    comm_max(velocities->comm, most, LENGTH(most));
    return most[0] * most[1] > STIFFNESS_CONTRAST;
}

static Error *prepare_default_method(Foreign *self) {
    const Matrix *given = self->operands.matrix;
    if (self->system.discontinuous_pressure)
        return error_input("with a pressure_transfer the pressures are discontinuous, and the "
                           "default solver would need the cells: set the solver to dc-all or btp");
    self->system.viscosity_varies = stiffness_varies(self);
    if (matrix_exists(&given[OPERAND_PRESSURE_MASS]) &&
        matrix_exists(&given[OPERAND_PRESSURE_LAPLACIAN]))
        return NULL;
    return stand_ins_for_pressures(&self->pool, &self->system.k, &self->stand_ins);
}

Error *foreign_create(OperandList list, int components, const Foreign *before, Foreign *foreign) {
    SCRATCH(brief);
    Operands *operands = &foreign->operands;
    list.before = before ? &before->operands : NULL;
    TRY(operands_import(&foreign->pool, brief, &list, operands));
    foreign->system =
        (LinearSystem){.dim = components,
                       .discontinuous_pressure = halo_global_size(&operands->space[SPACE_VERTEX]) !=
                                                 halo_global_size(&operands->space[SPACE_PRESSURE]),
                       .assemble = assemble,
                       .source = foreign};
    TRY(unit_rows_find(&foreign->pool, &operands->matrix[OPERAND_A], &operands->matrix[OPERAND_B],
                       &foreign->unit_rows));
    TRY(number(foreign, before));
    choose_scales(foreign);
    TRY(translate_system(foreign));
    pool_clear(brief);
    operands->matrix[OPERAND_A] = operands->matrix[OPERAND_B] = (Matrix){0};
    TRY(find_convection(&foreign->system.k.a, &foreign->system.convective));
    TRY(find_free_pressures(foreign));
    return list.for_default_method ? prepare_default_method(foreign) : NULL;
}
