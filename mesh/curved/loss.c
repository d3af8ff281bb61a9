/* Judges walls that were bent less by how far they lie from the true ones, in radii of curvature.
 */
#include "mesh/curved/loss.h"

#include "mesh/check/place.h"

/* A pipe's flux goes as its radius to the fourth, so this mean error of the radius is 0.1% of it.
 */
static const double RADIUS_ERROR_MAX = 2.5e-4;

/* The mean height of a parabolic arc, as a part of its greatest. */
static const double MEAN_HEIGHT = 2.0 / 3;

void loss_add_edge(ShapeLoss *loss, int dim, Vec3 a, Vec3 b, double offset, double gap) {
    const double length = vec3_distance(a, b), curvature = 8 * offset / (length * length);
    const double area = dim == 2 ? length : length * length;
    const double error = area * MEAN_HEIGHT * gap * curvature;
    loss->area += area;
    loss->error += error;
    if (error > loss->worst) {
        loss->worst = error;
        loss->place = vec3_times(0.5, vec3_plus(a, 1, b));
    }
}

Error *loss_report(const Mesh *mesh, const ShapeLoss *loss, const Log *log) {
    SCRATCH(scratch);
    ShapeLoss *of_rank, all = {0};
    NEW(scratch, of_rank, mesh->comm->size);
    comm_gather_all(mesh->comm, loss, sizeof *loss, of_rank);
    for (int rank = 0; rank < mesh->comm->size; rank++) {
        all.area += of_rank[rank].area;
        all.error += of_rank[rank].error;
        if (of_rank[rank].worst > all.worst) {
            all.worst = of_rank[rank].worst;
            all.place = of_rank[rank].place;
        }
    }
    if (all.error == 0)
        return NULL;
    double place[3], user[3];
    vec3_store(place, 0, all.place);
    mesh_point_to_user(mesh, place, user);
    const double error = loss_mean(&all);
    const bool matters = error > RADIUS_ERROR_MAX;
    log_message(log, matters ? LOG_WARNING : LOG_DETAIL,
                "some cells would fold if they followed the true shape, most of all at %s, so the "
                "curved walls miss it by %.2g%% of their radius on average%s",
                place_text(user).text, 100 * error,
                matters ? ". Refining does not mend that: mesh with smaller cells there" : "");
    return NULL;
}
