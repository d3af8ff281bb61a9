/* Which cells are kept, and the region of each. */
#pragma once

#include "mesh/read/elements/catalogue.h"

/* Keeps only the cells of the region `wanted`, unless that is NULL, and one of a cell that is
 * listed several times. Each gets the index of its smallest region, or REGION_NONE. */
Error *regions_choose_cells(Pool *pool, const Catalogue *regions, const char *wanted,
                            Simplices *cells, int32_t **cell_region);
