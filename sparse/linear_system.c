/* What a system is like, its operators, and its true residual. */
#include "sparse/linear_system.h"

#include "sparse/dense.h"

SystemTraits system_traits(const LinearSystem *system) {
    return (SystemTraits){
        .dim = system->dim,
        .ranks = system_comm(system)->size,
        .discontinuous_pressure = system->discontinuous_pressure,
        .low_order = system->low_order,
        .convective = system->convective,
        .viscosity_varies = system->viscosity_varies,
        .coupled = system_momentum_terms(system).count > 1,
        .has_outlets = matrix_exists(&system->outlets),
    };
}

Error *system_assemble_if_able(const LinearSystem *system, Pool *pool, Operator which,
                               Matrix *matrix) {
    *matrix = (Matrix){0};
    return system->assemble ? system->assemble(system->source, pool, which, matrix) : NULL;
}

Error *system_assemble(const LinearSystem *system, Pool *pool, Operator which, Matrix *matrix) {
    static const char *const names[] = {
        [OPERATOR_FULL_B] = "B with its structural zeros",
        [OPERATOR_ISO_A] = "the low-order A",
        [OPERATOR_ISO_B] = "the low-order B",
        [OPERATOR_UNSPLIT_A] = "A on the unsplit mesh",
        [OPERATOR_UNSPLIT_B] = "B on the unsplit mesh",
        [OPERATOR_PRESSURE_LAPLACIAN] = "the pressure Laplacian",
        [OPERATOR_PRESSURE_TRANSFER] = "the transfer from continuous pressures",
        [OPERATOR_VELOCITY_MASS] = "the velocity mass matrix",
        [OPERATOR_PRESSURE_MASS] = "the pressure mass matrix",
        [OPERATOR_VERTEX_MASS] = "the mass matrix of continuous pressures",
        [OPERATOR_MIXED_MASS] = "the mixed pressure mass matrix",
        [OPERATOR_DIFFUSION] = "the viscous part of A",
    };
    TRY(system_assemble_if_able(system, pool, which, matrix));
    if (matrix_exists(matrix))
        return NULL;
    return error_input("the chosen method needs %s, which was not given", names[which]);
}

Error *system_add_outlet_loads(const LinearSystem *system, double scale, const double *u,
                               double *y) {
    SCRATCH(scratch);
    if (!matrix_exists(&system->outlets))
        return NULL;
    const Matrix *outlets = &system->outlets;
    double *pressure;
    NEW_ZERO(scratch, pressure, outlets->rows);
    TRY(matrix_add_product(outlets, 1, 1, u, pressure));
    for (int32_t i = 0; i < outlets->rows; i++)
        pressure[i] *= system->resistance[i];
    return matrix_add_transposed_product(outlets, 1, scale, pressure, y);
}

MomentumTerms system_momentum_terms(const LinearSystem *system) {
    MomentumTerms terms = {1, {&system->k.a}};
    if (matrix_exists(&system->k.coupling))
        terms.matrix[terms.count++] = &system->k.coupling;
    if (matrix_exists(&system->remainder))
        terms.matrix[terms.count++] = &system->remainder;
    return terms;
}

Error *system_add_momentum(const LinearSystem *system, double scale, const double *u, double *y) {
    const MomentumTerms terms = system_momentum_terms(system);
    for (int t = 0; t < terms.count; t++)
        TRY(matrix_add_product(terms.matrix[t], saddle_components(&system->k), scale, u, y));
    return NULL;
}

Error *system_residual(const LinearSystem *system, const double *rhs, const double *x, double *r) {
    const Saddle *k = &system->k;
    size_t p = saddle_velocity_size(k);
    assert(!matrix_exists(&k->c));
    dense_copy(saddle_size(k), rhs, r);
    TRY(system_add_momentum(system, -1, x, r));
    TRY(system_add_outlet_loads(system, -1, x, r));
    TRY(matrix_add_transposed_product(&k->b, 1, -1, x + p, r));
    return matrix_add_product(&k->b, 1, -1, x, r + p);
}
