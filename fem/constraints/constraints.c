#include "fem/constraints/constraints.h"

#include <string.h>

static Error *free_all(Pool *pool, const Skin *skin, Constraints *constraints) {
    NEW_ZERO(pool, constraints->free, halo_size(&skin->halo));
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        for (int k = 0; k < skin->grid->mesh->dim; k++)
            constraints->free[n][k][k] = 1;
    return NULL;
}

Error *constraints_hold(Pool *pool, Skin *skin, int32_t node, const Vector direction,
                        Constraints *constraints) {
    if (!constraints->free)
        TRY(free_all(pool, skin, constraints));
    Vector *free = constraints->free[node];
    for (int k = 0; k < 3; k++)
        add3(free[k], -direction[k], direction);
    const long directions_left = lround(free[0][0] + free[1][1] + free[2][2]);
    skin->hold[node] = directions_left > 0 ? HOLD_SLIP : HOLD_CORNER;
    return NULL;
}

Error *constraints_finish(Pool *pool, const Skin *skin, Constraints *constraints) {
    int64_t slipping = 0;
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        slipping += skin->hold[n] == HOLD_SLIP;
    if (comm_total(skin->halo.comm, slipping) == 0)
        return NULL;
    const int32_t count = halo_size(&skin->grid->nodes.halo);
    NEW(pool, constraints->skin_node, count);
    memset(constraints->skin_node, -1, count * sizeof *constraints->skin_node);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        if (skin->hold[n] == HOLD_SLIP)
            constraints->skin_node[skin->node[n]] = n;
    return NULL;
}
