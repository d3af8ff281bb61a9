#include "fem/element/element.h"

#include <pthread.h>
#include <string.h>

#include "mesh/refine/uniform.h"

static void place_nodes(Element *element) {
    const int dim = element->dim;
    if (element->family == FAMILY_P0) {
        for (int a = 0; a <= dim; a++)
            element->position[0][a] = 1.0 / (dim + 1);
        element->nodes = 1;
        return;
    }
    for (int a = 0; a <= dim; a++)
        element->position[element->nodes++][a] = 1;
    for (int e = 0; e < edges_per_cell(dim) && element->family != FAMILY_P1; e++) {
        double *position = element->position[element->nodes++];
        position[CELL_EDGES[e][0]] = position[CELL_EDGES[e][1]] = 0.5;
    }
}

static const int *child_nodes(int dim, int child) {
    static const int HALVES[2][2] = {{0, 2}, {2, 1}};
    return dim == 1 ? HALVES[child] : refine_child_nodes(dim, child);
}

static Part make_part(const Element *element, int index) {
    const int dim = element->dim;
    Part part = {0};
    for (int k = 0; k <= dim; k++) {
        if (element->family == FAMILY_ISO) {
            part.node[k] = child_nodes(dim, index)[k];
            memcpy(part.corner[k], element->position[part.node[k]], sizeof part.corner[k]);
        } else {
            part.node[k] = k;
            part.corner[k][k] = 1;
        }
        for (int a = 0; a < 4; a++)
            part.centre[a] += part.corner[k][a] / (dim + 1);
    }
    double edge[3][3] = {{0}};
    for (int k = 0; k < dim; k++)
        for (int a = 0; a < dim; a++)
            edge[k][a] = part.corner[k + 1][a + 1] - part.corner[0][a + 1];
    part.coordinates = simplex_from_edges(dim, edge);
    return part;
}

static Element elements[FAMILY_ISO + 1][3];

static void make_elements(void) {
    for (Family family = FAMILY_P0; family <= FAMILY_ISO; family++)
        for (int dim = 1; dim <= 3; dim++) {
            Element *element = &elements[family][dim - 1];
            *element = (Element){.family = family, .dim = dim};
            element->part_count = family == FAMILY_ISO ? 1 << dim : 1;
            place_nodes(element);
            for (int index = 0; index < element->part_count; index++)
                element->parts[index] = make_part(element, index);
        }
}

const Element *element_of(Family family, int dim) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_elements);
    return &elements[family][dim - 1];
}

static double part_coordinate(const Part *part, int dim, int corner, const double *point) {
    double coordinate = corner == 0;
    for (int a = 0; a < dim; a++)
        coordinate +=
            part->coordinates.gradient[corner][a] * (point[a + 1] - part->corner[0][a + 1]);
    return coordinate;
}

static const Part *part_holding(const Element *element, const double *point) {
    const Part *best = element->parts;
    double best_depth = -INFINITY;
    for (int index = 0; index < element->part_count && element->part_count > 1; index++) {
        double depth = INFINITY;
        for (int k = 0; k <= element->dim; k++)
            depth = fmin(depth, part_coordinate(&element->parts[index], element->dim, k, point));
        if (depth > best_depth) {
            best_depth = depth;
            best = &element->parts[index];
        }
    }
    return best;
}

static void evaluate_linear(const Part *part, int dim, const double *point, Basis *basis) {
    for (int k = 0; k <= dim; k++) {
        basis->value[part->node[k]] = part_coordinate(part, dim, k, point);
        for (int a = 0; a < dim; a++)
            basis->slope[a + 1][part->node[k]] = part->coordinates.gradient[k][a];
    }
}

static void evaluate_quadratic(int dim, const double *point, Basis *basis) {
    for (int a = 0; a <= dim; a++) {
        basis->value[a] = point[a] * (2 * point[a] - 1);
        basis->slope[a][a] = 4 * point[a] - 1;
    }
    for (int e = 0; e < edges_per_cell(dim); e++) {
        int node = dim + 1 + e, a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        basis->value[node] = 4 * point[a] * point[b];
        basis->slope[a][node] = 4 * point[b];
        basis->slope[b][node] = 4 * point[a];
    }
}

void element_evaluate(const Element *element, const double *inside, const double *point,
                      Basis *basis) {
    memset(basis, 0, sizeof *basis);
    if (element->family == FAMILY_P0)
        basis->value[0] = 1;
    else if (element->family == FAMILY_P2)
        evaluate_quadratic(element->dim, point, basis);
    else
        evaluate_linear(part_holding(element, inside), element->dim, point, basis);
}
