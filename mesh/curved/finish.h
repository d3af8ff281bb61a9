/* From a sketch to the shape that a mesh carries. */
#pragma once

#include "base/log.h"
#include "mesh/curved/sketch.h"

/* Unfolds the sketch, and gives it to its mesh, which lives in `pool` and may gain cells. The mesh
 * is straight if nothing in the sketch is bent. `periodic` is as in MeshArrays. */
Error *sketch_finish(Pool *pool, Sketch *sketch, GroupNames periodic, const Log *log);
