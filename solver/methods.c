/* A new preconditioner needs a row here. */
#include "solver/methods.h"

enum {
    HIERARCHY = USES_RELAX | USES_PRESSURE_COARSENING,
    DEFECT_CORRECTION = HIERARCHY | USES_ETA | USES_GAMMA,
};

static const Method METHODS[] = {
    {"auto", monolithic_setup, USES_RELAX, .condenses = true},
    {"dc-all", dc_all_setup, .uses = DEFECT_CORRECTION},
    {"dc-skip0", dc_skip0_setup, .uses = DEFECT_CORRECTION},
    {"dc-skip1", dc_skip1_setup, .uses = DEFECT_CORRECTION},
    {"ho-amg", ho_amg_setup, .uses = HIERARCHY},
    {"btp", btp_setup, .uses = 0},
};

const char *solver_name(int index) {
    return index < LENGTH(METHODS) ? METHODS[index].name : NULL;
}

const Method *method_find(const char *name) {
    for (int k = 0; k < LENGTH(METHODS); k++)
        if (setting_is(name, METHODS[k].name))
            return &METHODS[k];
    return NULL;
}
