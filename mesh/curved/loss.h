/* What it costs to bend walls less than their true shape, and the warning about it. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"
#include "mesh/vec3.h"

/* Sums over the curved edges of the walls. {0} is empty. */
typedef struct {
    double area, error; /* the second weighs each edge's gap, in radii of curvature, by area */
    double worst;       /* the largest term of `error`, */
    Vec3 place;         /* and where it is, on the mesh's axes */
} ShapeLoss;

/* The middle of the edge from `a` to `b` should lie `offset` from its chord, and is `gap` short. */
void loss_add_edge(ShapeLoss *loss, int dim, Vec3 a, Vec3 b, double offset, double gap);

static inline double loss_mean(const ShapeLoss *loss) {
    return loss->error > 0 ? loss->error / loss->area : 0;
}

/* Collective. Logs a warning if the loss shows in the figures, and else a detail if there is any.
 */
Error *loss_report(const Mesh *mesh, const ShapeLoss *loss, const Log *log);
