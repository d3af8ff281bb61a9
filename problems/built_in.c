/* The paper's six problems. To add one, add a shape (mesh/source.h) and a row here. */
#include "problems/built_in.h"

static const BuiltIn BUILT_INS[] = {
    {.name = "step",
     .alias = "backward-step",
     .description = "2D backward-facing step, structured",
     .shape = SHAPE_STEP,
     .dim = 2,
     .structured = true,
     .dofs = 1e5,
     .conditions = {"inlet=velocity:4*y*(1-y),0", "outlet=outflow"}},
    {.name = "cavity",
     .description = "3D lid-driven cavity, structured",
     .shape = SHAPE_CAVITY,
     .dim = 3,
     .structured = true,
     .dofs = 1e5,
     .conditions = {"lid=velocity:1,0,0"}},
    {.name = "cylinder",
     .description = "2D flow past a cylinder in a channel",
     .shape = SHAPE_CYLINDER,
     .dim = 2,
     .dofs = 1e5,
     .conditions = {"inlet=velocity:4*y*(0.41-y)/0.41^2,0", "outlet=outflow"}},
    {.name = "channel",
     .description = "3D pinched tube",
     .shape = SHAPE_CHANNEL,
     .dim = 3,
     .dofs = 1e5,
     .conditions = {"inlet=velocity:1,0,0", "outlet=outflow"}},
    {.name = "artery",
     .description = "3D carotid bifurcation",
     .shape = SHAPE_ARTERY,
     .dim = 3,
     .dofs = 1.5e5},
    {.name = "airfoil",
     .description = "2D flow past a NACA 0012 on a graded mesh",
     .shape = SHAPE_AIRFOIL,
     .dim = 2,
     .disc = DISC_SV,
     .dofs = 2e5,
     .conditions = {"inlet=velocity:1-(y/8)^2,0", "outlet=outflow"}},
};

const BuiltIn *built_in_at(int index) {
    return index < LENGTH(BUILT_INS) ? &BUILT_INS[index] : NULL;
}

const char *built_in_name(int index) {
    if (index < LENGTH(BUILT_INS))
        return BUILT_INS[index].name;
    index -= LENGTH(BUILT_INS);
    for (int i = 0; i < LENGTH(BUILT_INS); i++)
        if (BUILT_INS[i].alias && index-- == 0)
            return BUILT_INS[i].alias;
    return NULL;
}
