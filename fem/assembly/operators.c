#include "fem/assembly/operators.h"

#include "fem/assembly/assemble.h"
#include "fem/assembly/interpolation.h"

/* The inverse of a cell's mean viscosity, not the mean of the inverse: a cell that is stiff in part
 * is stiff in A. */
static Error *invert(Pool *pool, int32_t count, const double *viscosity, double **fluidity) {
    NEW(pool, *fluidity, count);
    for (int32_t cell = 0; cell < count; cell++)
        (*fluidity)[cell] = 1 / viscosity[cell];
    return NULL;
}

Error *operator_source(Pool *pool, const Spaces *spaces, const double *viscosity,
                       const void **source) {
    OperatorSource *made;
    NEW(pool, made, 1);
    *made = (OperatorSource){spaces, viscosity};
    *source = made;
    return NULL;
}

Error *assemble_operator(const void *source, Pool *pool, Operator which, Matrix *matrix) {
    SCRATCH(scratch);
    const Spaces *spaces = ((const OperatorSource *)source)->spaces;
    const double *viscosity = ((const OperatorSource *)source)->viscosity;
    const Grid *grid = &spaces->grid;
    const Space *u = &spaces->velocity, *v = &spaces->vertex, *q = &spaces->pressure;
    if (which == OPERATOR_PRESSURE_TRANSFER)
        return assemble_interpolation(pool, grid, q, v, matrix);

    double *fluidity = NULL;
    if (viscosity)
        TRY(invert(scratch, grid->mesh->cell_count, viscosity, &fluidity));
    Space iso = *u;
    iso.element = element_of(FAMILY_ISO, grid->mesh->dim);
    const FormRecipe recipes[] = {
        [OPERATOR_FULL_B] = {q, u, FORM_DIVERGENCE, .pattern = PATTERN_FULL},
        [OPERATOR_ISO_A] = {&iso, &iso, .kind = FORM_STIFFNESS},
        [OPERATOR_ISO_B] = {v, &iso, FORM_DIVERGENCE, .pattern = PATTERN_FULL},
        [OPERATOR_UNSPLIT_A] = {u, u, .kind = FORM_STIFFNESS},
        [OPERATOR_UNSPLIT_B] = {v, u, .kind = FORM_DIVERGENCE},
        [OPERATOR_PRESSURE_LAPLACIAN] = {v, v, FORM_STIFFNESS, .cell_weight = fluidity},
        [OPERATOR_VELOCITY_MASS] = {u, u, .kind = FORM_MASS},
        [OPERATOR_PRESSURE_MASS] = {q, q, FORM_MASS, .cell_weight = fluidity},
        [OPERATOR_VERTEX_MASS] = {v, v, .kind = FORM_MASS},
        [OPERATOR_MIXED_MASS] = {v, q, .kind = FORM_MASS},
        [OPERATOR_DIFFUSION] = {u, u, FORM_STIFFNESS, .cell_weight = viscosity},
    };
    return assemble_form(pool, grid, recipes[which], matrix);
}
