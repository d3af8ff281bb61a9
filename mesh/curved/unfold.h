/* Makes a sketch fit to be solved on. */
#pragma once

#include "base/log.h"
#include "mesh/curved/sketch.h"

/* Leaves every cell clear of folding. It bends inner edges where that makes room, and else bends
 * the walls less, with a warning if that costs accuracy. */
Error *sketch_unfold(Sketch *sketch, const Log *log);
