/* Makes a sketch fit to be solved on. */
#pragma once

#include "mesh/curved/loss.h"
#include "mesh/curved/sketch.h"

/* Leaves every cell clear of folding. It halves and bends inner edges where that makes room, and
 * else bends the walls less, which is a `loss`. The sketch's mesh is still
 * straight, and lives in `pool`. */
Error *sketch_unfold(Pool *pool, Sketch *sketch, ShapeLoss *loss);
