/* The user's fields, sampled and integrated. A value that is not finite is an input error that
 * names the expression, the group and the point. `thread` is as for VectorField. Not collective. */
#pragma once

#include "fem/boundary/skin.h"

/* The field of a group's condition at a point in the user's x, y, z. */
Error *data_at_point(const Skin *skin, int group, int thread, const double point[3], Vector value);

/* The same at a barycentric point of a facet. */
Error *data_on_facet(const Skin *skin, const Facet *facet, int thread, const double point[4],
                     Vector value);

/* A load is an integral against each basis function. It is over unit-free areas but has the user's
 * unit of stress. This one is of the traction on a facet with a natural condition, in a fluid whose
 * pressure is measured from `datum`. */
Error *data_facet_load(const Skin *skin, const Facet *facet, double datum, int thread,
                       Vector load[FACET_NODES_MAX]);

/* The load of the body force on a cell. `rule` is for the velocity's element. */
Error *data_cell_load(const Skin *skin, const Rule *rule, int32_t cell, int thread, Vector *load);
