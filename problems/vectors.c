/* From the user's components to those on the mesh's axes. */
#include "problems/vectors.h"

#include "base/threads.h"

#include <math.h>

#define DECIMAL_HINT "Separate them with commas, and write a decimal point, not a decimal comma"

/* Relative; enough for a plane whose place the file holds in single precision. */
static const double PLANE_TOLERANCE = 1e-6;

typedef struct {
    const Expression *expression;
    int dim;
    int component[3]; /* of the expression, for each of the mesh's axes */
} Field;

const char *vector_axes(const Mesh *mesh) {
    static const char *const PLANE_ACROSS[] = {"yz", "xz", "xy"};
    return mesh->dim == 3 ? "xyz" : PLANE_ACROSS[mesh->frame.axis[2]];
}

static Error *check_any_count(int count) {
    if (count == 2 || count == 3)
        return NULL;
    return error_input("this takes 2 components in 2D or 3 in 3D, and has %d. " DECIMAL_HINT,
                       count);
}

static Error *wrong_count(const Mesh *mesh, int count) {
    return error_input("the mesh is %dD, so this takes %d components, and it has %d. " DECIMAL_HINT,
                       mesh->dim, mesh->dim, count);
}

Error *vector_check(const char *text) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Expression *expression = NULL;
    TRY(expression_compile(scratch, set, text, 1, &expression));
    return check_any_count(expression_count(expression));
}

Error *point_check(const char *text) {
    double point[3];
    int count = 0;
    TRY(expression_constants(text, 3, point, &count));
    return check_any_count(count);
}

static void evaluate_field(void *context, int thread, const double point[3], double *value) {
    const Field *field = context;
    const double *given = expression_evaluate(field->expression, thread, point);
    for (int k = 0; k < field->dim; k++)
        value[k] = given[field->component[k]];
}

/* Collective. */
static Error *check_in_plane(const Mesh *mesh, const Expression *expression) {
    int across = mesh->frame.axis[2];
    double leaves = 0;
    for (int32_t vertex = 0; vertex < mesh->vertex_count && leaves == 0; vertex++) {
        double point[3];
        mesh_point_to_user(mesh, mesh_vertex(mesh, vertex), point);
        leaves = fabs(expression_evaluate(expression, 0, point)[across]) > 0;
    }
    comm_max(mesh->comm, &leaves, 1);
    if (leaves > 0)
        return error_input("the mesh lies in the %s plane, so the %c component must be 0",
                           vector_axes(mesh), "xyz"[across]);
    return NULL;
}

Error *vector_compile(Pool *pool, ExpressionSet *set, const Mesh *mesh, const char *text,
                      VectorField *field) {
    Expression *expression = NULL;
    TRY(expression_compile(pool, set, text, threads_count(), &expression));
    int count = expression_count(expression);
    if (count != mesh->dim) {
        /* In the xy plane, "1,5,0" is most likely (1.5, 0) with a decimal comma. */
        if (count != 3 || mesh->frame.axis[2] == 2)
            return wrong_count(mesh, count);
        TRY(check_in_plane(mesh, expression));
    }
    Field *context = NULL;
    NEW(pool, context, 1);
    *context = (Field){.expression = expression, .dim = mesh->dim};
    for (int k = 0; k < mesh->dim; k++)
        context->component[k] = count == 3 ? mesh->frame.axis[k] : k;
    *field = (VectorField){evaluate_field, context, text};
    return NULL;
}

Error *point_read(const Mesh *mesh, const char *text, double point[3]) {
    double given[3] = {0};
    int count = 0;
    TRY(expression_constants(text, 3, given, &count));
    if (count != mesh->dim && count != 3)
        return wrong_count(mesh, count);
    const Frame *frame = &mesh->frame;
    if (count > mesh->dim &&
        fabs(given[frame->axis[2]] - frame->offset) > PLANE_TOLERANCE * fabs(frame->offset))
        return error_input("the point is outside the mesh, which lies in the plane %c = %g; "
                           "give just the two coordinates in that plane",
                           "xyz"[frame->axis[2]], frame -> offset);
    for (int k = 0; k < 3; k++)
        point[k] = k < mesh->dim ? given[count == 3 ? frame->axis[k] : k] : 0;
    return NULL;
}
