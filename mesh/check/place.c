/* Finds the centres of cells and faces, and writes points as text. */
#include "mesh/check/place.h"

#include <stdio.h>

void place_centre(const Mesh *mesh, int32_t cell, int face, double centre[3]) {
    int dim = mesh->dim;
    double mean[3] = {0};
    for (int corner = 0; corner <= dim; corner++)
        for (int k = 0; k < dim && corner != face; k++)
            mean[k] += mesh_vertex(mesh, mesh_cell(mesh, cell)[corner])[k];
    for (int k = 0; k < dim; k++)
        mean[k] /= face == WHOLE_CELL ? dim + 1 : dim;
    mesh_point_to_user(mesh, mean, centre);
}

PlaceText place_text(const double point[3]) {
    PlaceText place;
    snprintf(place.text, sizeof place.text, "(%g, %g, %g)", point[0], point[1], point[2]);
    return place;
}

PlaceText place_centre_text(const Mesh *mesh, int32_t cell, int face) {
    double centre[3];
    place_centre(mesh, cell, face, centre);
    return place_text(centre);
}

Error *place_blame(const MeshArrays *arrays, int32_t cell, Error *error) {
    return arrays && arrays->locate ? arrays->locate(arrays->source, cell, error) : error;
}
