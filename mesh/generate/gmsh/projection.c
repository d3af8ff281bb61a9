/* Gauss-Newton steps from the parameters of a node nearby. Gmsh's own search for the nearest point
 * scans the whole surface, in milliseconds for a spline, and is only the last resort. */
#include "mesh/generate/gmsh/projection.h"

#include <string.h>

enum { STEPS_MAX = 20 };

/* As shares of the element's size: the step that ends the iteration, the last step that is still
 * accepted, and how far from the point its projection may be. */
static const double CONVERGED = 1e-9, SETTLED = 0.02, NEAR = 0.6;

/* Takes over an array of Gmsh's, which has no values if the call failed. */
static bool take(Gmsh *gmsh, double *array, size_t length, double *values, size_t count) {
    bool is_whole = gmsh->status == 0 && length == count;
    if (is_whole)
        memcpy(values, array, count * sizeof *values);
    gmsh->Free(array);
    return is_whole;
}

static void read_nodes(Chart *chart) {
    const int dim = chart->entity.dim;
    const bool with_border = false, with_parameters = true;
    size_t *tags, count = 0, length = 0, last = 0;
    double *points, *parameters;
    GMSH(chart->gmsh, ModelMeshGetNodes, &tags, &count, &points, &length, &parameters, &length, dim,
         chart->entity.tag, with_border, with_parameters);
    if (count == 0 || length != dim * count)
        return;
    chart->first_node = tags[0];
    for (size_t i = 0; i < count; i++) {
        chart->first_node = tags[i] < chart->first_node ? tags[i] : chart->first_node;
        last = tags[i] > last ? tags[i] : last;
    }
    chart->node_count = last - chart->first_node + 1;
    chart->nodes = gmsh_allocate(chart->node_count, sizeof *chart->nodes);
    for (size_t i = 0; i < chart->node_count; i++)
        chart->nodes[i].at[0] = NAN;
    for (size_t i = 0; i < count; i++)
        memcpy(&chart->nodes[tags[i] - chart->first_node], &parameters[dim * i],
               dim * sizeof *parameters);
}

bool chart_open(Gmsh *gmsh, Entity entity, Chart *chart) {
    *chart = (Chart){.gmsh = gmsh, .entity = entity};
    if (gmsh_is_type(gmsh, entity, entity.dim == 1 ? "Line" : "Plane") ||
        gmsh_is_type(gmsh, entity, "Boundary layer"))
        return false;
    read_nodes(chart);
    chart->is_faceted = gmsh_is_type(gmsh, entity, "Discrete");
    if (chart->node_count == 0 && chart->is_faceted)
        return false;
    double *low = NULL, *high = NULL;
    size_t length = 0;
    GMSH(gmsh, ModelGetParametrizationBounds, entity.dim, entity.tag, &low, &length, &high,
         &length);
    return take(gmsh, low, length, chart->low.at, entity.dim) &&
           take(gmsh, high, length, chart->high.at, entity.dim);
}

/* In two steps, as Gmsh 4.8 returns zeros for the parameters of the nearest point. */
static bool search_nearest(const Chart *chart, Vec3 point, Parameters *found) {
    const Entity entity = chart->entity;
    double x[3], *nearest = NULL, *parameters = NULL;
    size_t length = 0, parameter_count = 0;
    vec3_store(x, 0, point);
    GMSH(chart->gmsh, ModelGetClosestPoint, entity.dim, entity.tag, x, 3, &nearest, &length,
         &parameters, &parameter_count);
    chart->gmsh->Free(parameters);
    if (!take(chart->gmsh, nearest, length, x, 3))
        return false;
    parameters = NULL;
    GMSH(chart->gmsh, ModelGetParametrization, entity.dim, entity.tag, x, 3, &parameters, &length);
    return take(chart->gmsh, parameters, length, found->at, entity.dim);
}

Parameters chart_start(const Chart *chart, const size_t *node_tags, int count, Vec3 centre) {
    for (int k = 0; k < count; k++) {
        size_t node = node_tags[k] - chart->first_node;
        if (node < chart->node_count && !isnan(chart->nodes[node].at[0]))
            return chart->nodes[node];
    }
    Parameters start = chart->low;
    search_nearest(chart, centre, &start);
    return start;
}

static bool evaluate(const Chart *chart, Parameters p, Vec3 *point, Vec3 tangent[2]) {
    const Entity entity = chart->entity;
    double *array = NULL, value[3], derivative[6] = {0};
    size_t length = 0;
    GMSH(chart->gmsh, ModelGetValue, entity.dim, entity.tag, p.at, entity.dim, &array, &length);
    if (!take(chart->gmsh, array, length, value, 3))
        return false;
    array = NULL;
    GMSH(chart->gmsh, ModelGetDerivative, entity.dim, entity.tag, p.at, entity.dim, &array,
         &length);
    if (!take(chart->gmsh, array, length, derivative, 3 * (size_t)entity.dim))
        return false;
    *point = vec3_at(value, 0);
    for (int k = 0; k < 2; k++)
        tangent[k] = vec3_at(derivative, k);
    return true;
}

/* The change of parameters that comes nearest to `gap`, and how far it moves the point. That is not
 * finite where the tangents are parallel or zero. */
static double solve_step(int dim, const Vec3 tangent[2], Vec3 gap, double change[2]) {
    double uu = vec3_dot(tangent[0], tangent[0]), uv = vec3_dot(tangent[0], tangent[1]);
    double vv = dim == 2 ? vec3_dot(tangent[1], tangent[1]) : 1;
    double u = vec3_dot(tangent[0], gap), v = vec3_dot(tangent[1], gap);
    change[0] = (vv * u - uv * v) / (uu * vv - uv * uv);
    change[1] = (uu * v - uv * u) / (uu * vv - uv * uv);
    return vec3_length(vec3_plus(vec3_times(change[0], tangent[0]), change[1], tangent[1]));
}

static bool descend(const Chart *chart, Parameters p, double size, Vec3 target, Vec3 *point) {
    double step = INFINITY;
    for (int count = 0; count < STEPS_MAX && step > CONVERGED * size; count++) {
        Vec3 tangent[2];
        double change[2];
        if (!evaluate(chart, p, point, tangent))
            return false;
        if (vec3_distance(target, *point) <= CONVERGED * size)
            return true;
        step = solve_step(chart->entity.dim, tangent, vec3_minus(target, *point), change);
        for (int k = 0; k < 2; k++) {
            double next = p.at[k] + change[k] * fmin(1, size / step);
            p.at[k] = fmin(fmax(next, chart->low.at[k]), chart->high.at[k]);
        }
    }
    return step < SETTLED * size && vec3_distance(target, *point) < NEAR * size;
}

/* The steps may circle at a kink of a merged surface, where the search's own result must do. */
static bool project_afresh(const Chart *chart, double size, Vec3 target, Vec3 *point) {
    Parameters nearest = {0};
    Vec3 tangent[2];
    if (!search_nearest(chart, target, &nearest))
        return false;
    if (descend(chart, nearest, size, target, point))
        return true;
    return chart->is_faceted && evaluate(chart, nearest, point, tangent) &&
           vec3_distance(target, *point) < NEAR * size;
}

bool chart_project(const Chart *chart, Parameters start, double size, Vec3 *point) {
    Vec3 found;
    if (!descend(chart, start, size, *point, &found) &&
        !project_afresh(chart, size, *point, &found))
        return false;
    *point = found;
    return true;
}
