/* The true shape of a mesh, which its refinements follow. */
#pragma once

enum { SHAPE_ORDER_MAX = 10 };
