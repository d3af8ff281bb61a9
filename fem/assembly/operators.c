/* The matrices that a preconditioner may ask for. */
#include "fem/assembly/assemble.h"

Error *assemble_operator(const void *source, Pool *pool, Operator which, Matrix *matrix) {
    const Spaces *spaces = source;
    const Grid *grid = &spaces->grid;
    const Space *u = &spaces->velocity, *v = &spaces->vertex, *q = &spaces->pressure;
    if (which == OPERATOR_PRESSURE_TRANSFER)
        return assemble_interpolation(pool, grid, q, v, matrix);

    Space iso = *u;
    iso.element = element_of(FAMILY_ISO, grid->mesh->dim);
    const struct {
        const Space *test, *trial;
        FormKind kind;
        Pattern pattern;
    } recipes[] = {
        [OPERATOR_FULL_B] = {q, u, FORM_DIVERGENCE, PATTERN_FULL},
        [OPERATOR_ISO_A] = {&iso, &iso, FORM_STIFFNESS, PATTERN_NONZERO},
        [OPERATOR_ISO_B] = {v, &iso, FORM_DIVERGENCE, PATTERN_FULL},
        [OPERATOR_UNSPLIT_A] = {u, u, FORM_STIFFNESS, PATTERN_NONZERO},
        [OPERATOR_UNSPLIT_B] = {v, u, FORM_DIVERGENCE, PATTERN_NONZERO},
        [OPERATOR_PRESSURE_LAPLACIAN] = {v, v, FORM_STIFFNESS, PATTERN_NONZERO},
        [OPERATOR_VELOCITY_MASS] = {u, u, FORM_MASS, PATTERN_NONZERO},
        [OPERATOR_PRESSURE_MASS] = {q, q, FORM_MASS, PATTERN_NONZERO},
        [OPERATOR_VERTEX_MASS] = {v, v, FORM_MASS, PATTERN_NONZERO},
        [OPERATOR_MIXED_MASS] = {v, q, FORM_MASS, PATTERN_NONZERO},
    };
    return assemble_form(pool, grid, recipes[which].kind, recipes[which].test, recipes[which].trial,
                         recipes[which].pattern, matrix);
}
