/* What a system is like, and its true residual. */
#include "sparse/linear_system.h"

#include "sparse/dense.h"

SystemTraits system_traits(const LinearSystem *system) {
    return (SystemTraits){
        .dim = system->dim,
        .ranks = system_comm(system)->size,
        .discontinuous_pressure = system->discontinuous_pressure || system->disc == DISC_SV,
        .low_order = system->low_order || system->disc == DISC_ISO,
        .convective = system->convective,
        .viscosity_varies = system->viscosity_varies,
        .coupled = matrix_exists(&system->k.coupling) || matrix_exists(&system->remainder),
        .has_outlets = matrix_exists(&system->outlets),
    };
}

static Error *subtract_outlet_loads(const LinearSystem *system, const double *u, double *r) {
    SCRATCH(scratch);
    const Matrix *outlets = &system->outlets;
    double *pressure;
    NEW_ZERO(scratch, pressure, outlets->rows);
    TRY(matrix_add_product(outlets, 1, 1, u, pressure));
    for (int32_t i = 0; i < outlets->rows; i++)
        pressure[i] *= system->resistance[i];
    return matrix_add_transposed_product(outlets, 1, -1, pressure, r);
}

Error *system_residual(const LinearSystem *system, const double *rhs, const double *x, double *r) {
    const Saddle *k = &system->k;
    size_t p = saddle_velocity_size(k);
    assert(!matrix_exists(&k->c));
    dense_copy(saddle_size(k), rhs, r);
    TRY(matrix_add_product(&k->a, saddle_components(k), -1, x, r));
    if (matrix_exists(&k->coupling))
        TRY(matrix_add_product(&k->coupling, 1, -1, x, r));
    if (matrix_exists(&system->remainder))
        TRY(matrix_add_product(&system->remainder, 1, -1, x, r));
    if (matrix_exists(&system->outlets))
        TRY(subtract_outlet_loads(system, x, r));
    TRY(matrix_add_transposed_product(&k->b, 1, -1, x + p, r));
    return matrix_add_product(&k->b, 1, -1, x, r + p);
}
