#include "output/export.h"

#include <string.h>

#include "base/text.h"
#include "fem/nonlinear.h"
#include "fem/unknowns.h"
#include "output/hdf_matrix.h"
#include "sparse/matrix_combine.h"
#include "sparse/projector.h"

/* In the first, A is the vector Laplacian and K0 is the whole system. A reader that relies on that
 * must not take any other for it. */
enum { VERSION_LAPLACIAN = 1, VERSION_GENERAL = 2 };

/* What is exported: K x = rhs, with the pressure as the user knows it but for a scale. */
typedef struct {
    LinearSystem system;
    double *rhs, *x;
    int version;
} Equations;

/* With the wind and the viscosity of x, and the right-hand side that leaves x its residual. */
static Error *freeze_coefficients(Pool *pool, const Discrete *discrete, Equations *equations) {
    const NonlinearSystem nonlinear = discrete_nonlinear_system(discrete);
    const size_t size = saddle_size(&equations->system.k);
    double *minus_kx;
    NEW(pool, minus_kx, size);
    /* A nonlinear residual does not see the directions that a wall holds, so x may stray in them.
     */
    projector_apply(&equations->system.k.projector, equations->x);
    TRY(nonlinear.residual(nonlinear.source, 1, equations->x, equations->rhs));
    TRY(nonlinear.linearize(nonlinear.source, pool, 1, equations->x, LINEARIZE_PICARD,
                            &equations->system));
    TRY(system_residual(&equations->system, NULL, equations->x, minus_kx));
    for (size_t i = 0; i < size; i++)
        equations->rhs[i] -= minus_kx[i];
    return NULL;
}

/* The solver's pressures leave out a known slope. Adding it to both sides keeps the residual. */
static Error *restore_pressure_rise(const Discrete *discrete, Equations *equations) {
    SCRATCH(scratch);
    const Saddle *k = &equations->system.k;
    double *rise, *pressure = equations->x + saddle_velocity_size(k);
    NEW(scratch, rise, k->b.rows);
    for (int32_t i = 0; i < k->b.rows; i++) {
        rise[i] = unknown_pressure_rise(discrete, i) / unknown_pressure_scale(discrete);
        pressure[i] += rise[i];
    }
    return matrix_add_transposed_product(&k->b, 1, 1, rise, equations->rhs);
}

static Error *pose_equations(Pool *pool, const Discrete *discrete, const double *x,
                             Equations *equations) {
    const LinearSystem *system = discrete_system(discrete);
    *equations = (Equations){.system = *system};
    NEW_COPY(pool, equations->rhs, system->rhs, saddle_size(&system->k));
    NEW_COPY(pool, equations->x, x, saddle_size(&system->k));
    if (discrete_is_nonlinear(discrete))
        TRY(freeze_coefficients(pool, discrete, equations));
    SystemTraits traits = system_traits(&equations->system);
    bool general =
        traits.coupled || traits.has_outlets || traits.convective || traits.viscosity_varies;
    equations->version = general ? VERSION_GENERAL : VERSION_LAPLACIAN;
    return restore_pressure_rise(discrete, equations);
}

static Error *store_saddle(Hdf *hdf, const LinearSystem *system) {
    SCRATCH(scratch);
    const Matrix *terms[] = {&system->k.coupling, &system->remainder};
    Matrix a = system->k.a;
    for (int k = 0; k < LENGTH(terms); k++) {
        const Matrix so_far = a;
        if (matrix_exists(terms[k]))
            TRY(matrix_sum(scratch, &so_far, terms[k], NULL, &a));
    }
    return hdf_store_saddle(hdf, "K0", &a, &system->k.b);
}

/* They stay apart from K0, in which each would be a dense block over its outlet. */
static void store_outlets(Hdf *hdf, const LinearSystem *system) {
    const Matrix *outlets = &system->outlets;
    hdf_store_matrix(hdf, "outlets", outlets, 1);
    hdf_begin(hdf, "resistances", NUMBER_DOUBLE, 1, comm_total(system_comm(system), outlets->rows));
    hdf_put(hdf, system->resistance, outlets->rows);
    hdf_gather(hdf);
}

static Error *store_low_order_saddle(Hdf *hdf, const LinearSystem *system) {
    SCRATCH(scratch);
    Matrix a, b;
    TRY(system_assemble(system, scratch, OPERATOR_ISO_A, &a));
    TRY(system_assemble(system, scratch, OPERATOR_ISO_B, &b));
    return hdf_store_saddle(hdf, "K1", &a, &b);
}

static Error *store_operators(Hdf *hdf, const LinearSystem *system) {
    static const struct {
        const char *name;
        Operator which;
    } operators[] = {
        {"A_p", OPERATOR_PRESSURE_LAPLACIAN}, {"M_u", OPERATOR_VELOCITY_MASS},
        {"M_p", OPERATOR_PRESSURE_MASS},      {"M_p1", OPERATOR_VERTEX_MASS},
        {"M_mixed", OPERATOR_MIXED_MASS},     {"P_p", OPERATOR_PRESSURE_TRANSFER},
    };
    for (int k = 0; k < LENGTH(operators); k++) {
        SCRATCH(scratch);
        Matrix matrix;
        TRY(system_assemble(system, scratch, operators[k].which, &matrix));
        bool on_velocities = operators[k].which == OPERATOR_VELOCITY_MASS;
        hdf_store_matrix(hdf, operators[k].name, &matrix, on_velocities ? system->dim : 1);
    }
    return NULL;
}

/* The velocities of all ranks, and then their pressures. */
static void store_vector(Hdf *hdf, const char *name, const Saddle *k, const double *vector) {
    int64_t velocities = (int64_t)saddle_velocity_size(k);
    hdf_begin(hdf, name, NUMBER_DOUBLE, 1, comm_total(k->a.columns.comm, velocities + k->b.rows));
    hdf_put(hdf, vector, velocities);
    hdf_gather(hdf);
    hdf_put(hdf, vector + velocities, k->b.rows);
    hdf_gather(hdf);
}

static void store_points(Hdf *hdf, const char *name, const Discrete *discrete, UnknownKind kind,
                         const Matrix *equations) {
    hdf_begin(hdf, name, NUMBER_DOUBLE, 3, comm_total(equations->columns.comm, equations->rows));
    for (int32_t index = 0; index < equations->rows; index++) {
        double point[3];
        unknown_point(discrete, kind, index, point);
        hdf_put(hdf, point, 1);
    }
    hdf_gather(hdf);
}

static void store_scales(Hdf *hdf, const Discrete *discrete) {
    const Scales scales = discrete_scales(discrete);
    const double pressure = unknown_pressure_scale(discrete);
    hdf_set_numbers(hdf, "/", "length_scale", NUMBER_DOUBLE, &scales.length, 1);
    hdf_set_numbers(hdf, "/", "speed_scale", NUMBER_DOUBLE, &scales.speed, 1);
    hdf_set_numbers(hdf, "/", "pressure_scale", NUMBER_DOUBLE, &pressure, 1);
}

static Error *store_system(Hdf *hdf, const Discrete *discrete, const double *x, bool solved) {
    SCRATCH(scratch);
    Equations equations;
    TRY(pose_equations(scratch, discrete, x, &equations));
    const LinearSystem *system = &equations.system;
    int64_t velocities = halo_global_size(&system->k.a.columns) * system->dim;
    hdf_set_format(hdf, "stokes_solve system", equations.version, system->dim,
                   discrete_discretization(discrete));
    hdf_set_numbers(hdf, "/", "velocity_unknowns", NUMBER_INT64, &velocities, 1);
    store_scales(hdf, discrete);
    store_points(hdf, "velocity_points", discrete, UNKNOWN_VELOCITY, &system->k.a);
    store_points(hdf, "pressure_points", discrete, UNKNOWN_PRESSURE, &system->k.b);
    store_vector(hdf, "rhs", &system->k, equations.rhs);
    if (solved)
        store_vector(hdf, "solution", &system->k, equations.x);
    TRY(store_saddle(hdf, system));
    if (matrix_exists(&system->outlets))
        store_outlets(hdf, system);
    if (equations.version == VERSION_LAPLACIAN)
        TRY(store_low_order_saddle(hdf, system));
    return store_operators(hdf, system);
}

Error *export_check(const Comm *comm, const char *path) {
    if (!file_has_ending(path, ".h5") && !file_has_ending(path, ".hdf5"))
        return error_input("the system is exported as HDF5, so end the name %s in .h5", path);
    return comm_agree(comm, comm->rank == 0 ? hdf_check(path) : NULL);
}

Error *export_write(const char *path, const Discrete *discrete, const double *x, bool solved) {
    SCRATCH(scratch);
    const Comm *comm = system_comm(discrete_system(discrete));
    StagedFile file = {0};
    Hdf *hdf;
    Error *error = hdf_open(scratch, comm, path, &file, &hdf);
    if (error)
        return staged_finish(comm, &file, 1, error);
    error = store_system(hdf, discrete, x, solved);
    if (!error)
        return staged_finish(comm, &file, 1, hdf_close(hdf));
    /* Memory ran out on this rank alone, and the others are waiting for it somewhere else. */
    return staged_finish(comm_self(), &file, 1, error_first(error, hdf_close(hdf)));
}
