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
        [OPERATOR_FULL_B] = {FORM_DIVERGENCE, q, u, .pattern = PATTERN_FULL},
        [OPERATOR_ISO_A] = {FORM_STIFFNESS, &iso, .trial = &iso},
        [OPERATOR_ISO_B] = {FORM_DIVERGENCE, v, &iso, .pattern = PATTERN_FULL},
        [OPERATOR_UNSPLIT_A] = {FORM_STIFFNESS, u, .trial = u},
        [OPERATOR_UNSPLIT_B] = {FORM_DIVERGENCE, v, .trial = u},
        [OPERATOR_PRESSURE_LAPLACIAN] = {FORM_STIFFNESS, v, v, .cell_weight = fluidity},
        [OPERATOR_VELOCITY_MASS] = {FORM_MASS, u, .trial = u},
        [OPERATOR_PRESSURE_MASS] = {FORM_MASS, q, q, .cell_weight = fluidity},
        [OPERATOR_VERTEX_MASS] = {FORM_MASS, v, .trial = v},
        [OPERATOR_MIXED_MASS] = {FORM_MASS, v, .trial = q},
        [OPERATOR_DIFFUSION] = {FORM_STIFFNESS, u, u, .cell_weight = viscosity},
    };
    return assemble_form(pool, grid, recipes[which], matrix);
}
