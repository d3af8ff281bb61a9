/* Viscosities as the user gives them: [REGION=]LAW. */
#pragma once

#include "base/log.h"
#include "fem/problem.h"
#include "mesh/mesh.h"
#include "problems/expression.h"
#include "problems/statement.h"

/* Finds the mistakes that show without a mesh. `varying` receives a statement that is sure to make
 * the viscosity vary, or NULL. */
Error *viscosities_check(const Statements *statements, const Statement **varying);

/* Collective. Sets the problem's `viscosity`, or its `laws` unless they are all one constant. A
 * statement without a region holds in the regions that have none of their own. */
Error *viscosities_pose(Pool *pool, ExpressionSet *set, const Statements *statements,
                        const Mesh *mesh, const Log *log, Problem *problem);
