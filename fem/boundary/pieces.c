#include "fem/boundary/pieces.h"

#include <stdio.h>

PieceName piece_name(const Skin *skin, int32_t piece) {
    const Mesh *mesh = skin->grid->mesh;
    PieceName name = {"the domain"};
    if (mesh->piece_count == 1)
        return name;

    /* The least vertex in the order of words, which does not depend on the numbering. */
    double corner[3] = {0}, point[3];
    for (int k = 0; k < mesh->dim; k++) {
        double negated = -INFINITY;
        for (int32_t cell = 0; cell < mesh->cell_count; cell++)
            for (int a = 0; a <= mesh->dim && mesh->cell_piece[cell] == piece; a++) {
                const double *x = mesh_vertex(mesh, mesh_cell(mesh, cell)[a]);
                if ((k < 1 || x[0] == corner[0]) && (k < 2 || x[1] == corner[1]))
                    negated = fmax(negated, -x[k]);
            }
        comm_max(mesh->comm, &negated, 1);
        corner[k] = -negated;
    }
    mesh_point_to_user(mesh, corner, point);
    snprintf(name.text, sizeof name.text, "the piece of the domain at (%g, %g, %g)", point[0],
             point[1], point[2]);
    return name;
}

/* Each is a maximum over the facets of a piece. */
enum { HELD, OPEN, HIGHEST_PRESSURE, MINUS_LOWEST_PRESSURE, FINDINGS };

static void survey_facet(const Skin *skin, const Facet *facet, double finding[FINDINGS]) {
    const KindTraits traits = facet_traits(skin, facet);
    const double pressure = condition_pressure(facet_condition(skin, facet));
    if (traits.hold >= HOLD_GIVEN)
        finding[HELD] = 1;
    for (int k = 0; k < skin->element->nodes && traits.open; k++)
        if (hold_leaves_unknown(skin->hold[facet->node[k]])) {
            finding[OPEN] = 1;
            finding[HIGHEST_PRESSURE] = fmax(finding[HIGHEST_PRESSURE], pressure);
            finding[MINUS_LOWEST_PRESSURE] = fmax(finding[MINUS_LOWEST_PRESSURE], -pressure);
        }
}

Error *pieces_create(Pool *pool, const Skin *skin, Piece **pieces) {
    SCRATCH(scratch);
    const Mesh *mesh = skin->grid->mesh;
    double(*findings)[FINDINGS];
    NEW(scratch, findings, mesh->piece_count);
    for (int32_t p = 0; p < mesh->piece_count; p++)
        for (int k = 0; k < FINDINGS; k++)
            findings[p][k] = -INFINITY;
    for (int32_t f = 0; f < skin->facet_count; f++)
        survey_facet(skin, &skin->facets[f], findings[skin->facets[f].piece]);
    comm_max(mesh->comm, *findings, FINDINGS * mesh->piece_count);

    NEW_ZERO(pool, *pieces, mesh->piece_count);
    for (int32_t p = 0; p < mesh->piece_count; p++) {
        const double *found = findings[p];
        Piece *piece = &(*pieces)[p];
        piece->held = found[HELD] > 0;
        piece->closed = found[OPEN] < 0;
        if (!piece->closed)
            piece->datum.level = found[HIGHEST_PRESSURE] / 2 - found[MINUS_LOWEST_PRESSURE] / 2;
    }
    return NULL;
}

Error *pieces_check_drive(const Skin *skin, const double *drive, const Log *log) {
    const int32_t count = skin->grid->mesh->piece_count;
    int32_t idle = 0, first_idle = 0;
    for (int32_t p = count - 1; p >= 0; p--)
        if (drive[p] == 0) {
            idle++;
            first_idle = p;
        }
    if (idle == count)
        return error_input("nothing drives the flow, so the fluid is at rest: give a boundary a "
                           "flow or a velocity (--bc GROUP=flow:1), give two boundaries different "
                           "pressures, or add a --force");
    if (idle == 1)
        log_message(log, LOG_WARNING, "nothing drives the flow in %s; it stays at rest",
                    piece_name(skin, first_idle).text);
    else if (idle > 1)
        log_message(log, LOG_WARNING,
                    "nothing drives the flow in %s, nor in %d more; they stay at rest",
                    piece_name(skin, first_idle).text, idle - 1);
    return NULL;
}
