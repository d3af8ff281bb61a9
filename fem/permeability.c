/* The integral of the velocity along a direction is the work of that direction's load on it. */
#include "fem/permeability.h"

#include <string.h>

#include "fem/load.h"

Error *pushes_create(Pool *pool, const Discrete *discrete, Pushes *pushes) {
    const Lattice lattice = periodic_lattice(&discrete->periodicity);
    *pushes = (Pushes){lattice.count, {discrete}};
    for (int k = 1; k < lattice.count; k++) {
        SCRATCH(scratch);
        Discrete *pushed;
        Load load;
        NEW_COPY(pool, pushed, discrete, 1);
        copy3(lattice.direction[k], pushed->push);
        TRY(load_create(scratch, pushed, NULL, &load));
        TRY(load_into_system(pool, &load, pushed));
        pushes->discrete[k] = pushed;
    }
    return NULL;
}

static double extent_along(const Skin *skin, const Vector direction) {
    double bounds[2] = {-INFINITY, -INFINITY};
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int i = 0; i < skin->element->nodes; i++) {
            Vector x;
            facet_node_place(skin, facet, i, x);
            bounds[0] = fmax(bounds[0], -dot3(x, direction));
            bounds[1] = fmax(bounds[1], dot3(x, direction));
        }
    comm_max(skin->halo.comm, bounds, 2);
    return bounds[0] + bounds[1];
}

static double cell_volume(const Discrete *discrete) {
    Lattice lattice = periodic_lattice(&discrete->periodicity);
    double volume = lattice.measure;
    for (int k = 0; k < discrete->mesh->dim; k++) {
        Vector axis = {0};
        axis[k] = 1;
        if (lattice_add(&lattice, axis))
            volume *= extent_along(&discrete->skin, lattice.direction[lattice.count - 1]);
    }
    return volume;
}

/* The integral of the velocity of `driven` along the force of `along`, times the viscosity. */
static double flow_along(const Discrete *along, const Discrete *driven, const double *solution) {
    const Scales *scales = &along->scales;
    double work = 0;
    for (size_t i = 0; i < saddle_velocity_size(&along->system.k); i++)
        work += along->system.rhs[i] * solution[i];
    comm_sum(along->mesh->comm, &work, 1);
    return work * pow(scales->length, along->mesh->dim - 2) * (scales->viscosity * scales->speed) *
           (scales->viscosity * driven->scales.speed);
}

void pushes_permeability(const Pushes *pushes, double *const solutions[3],
                         double permeability[3][3]) {
    const double volume = cell_volume(pushes->discrete[0]);
    memset(permeability, 0, 3 * sizeof *permeability);
    for (int a = 0; a < pushes->count; a++)
        for (int b = 0; b < pushes->count; b++) {
            const Discrete *along = pushes->discrete[a], *driven = pushes->discrete[b];
            const double entry = flow_along(along, driven, solutions[b]) / volume;
            for (int k = 0; k < 3; k++)
                add3(permeability[k], entry * along->push[k], driven->push);
        }
}
