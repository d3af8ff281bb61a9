/* The tables of methods. A new preconditioner or relaxation needs a row here. */
#include "solver/methods.h"

#include <string.h>

enum {
    HIERARCHY = USES_RELAX | USES_PRESSURE_COARSENING,
    DEFECT_CORRECTION = HIERARCHY | USES_ETA | USES_GAMMA,
    DLSC = USES_DLSC_MASS | USES_DLSC_PRESSURE,
};

static const Method METHODS[] = {
    {"auto", monolithic_setup, USES_RELAX, .condenses = true},
    {"dc-all", dc_all_setup, .uses = DEFECT_CORRECTION},
    {"dc-skip0", dc_skip0_setup, .uses = DEFECT_CORRECTION},
    {"dc-skip1", dc_skip1_setup, .uses = DEFECT_CORRECTION},
    {"ho-amg", ho_amg_setup, .uses = HIERARCHY},
    {"btp", btp_setup, .uses = 0},
};

static const RelaxMethod RELAXATIONS[] = {
    {"uzawa", uzawa_setup, .uses = USES_OMEGA},
    {"vanka", vanka_setup, .has_patches = true},
    {"dlsc", dlsc_setup, .uses = DLSC},
    {"vanka-dlsc", vanka_dlsc_setup, DLSC, .has_patches = true},
};

const char *solver_name(int index) {
    return index < LENGTH(METHODS) ? METHODS[index].name : NULL;
}

const char *solver_relax_name(int index) {
    return index < LENGTH(RELAXATIONS) ? RELAXATIONS[index].name : NULL;
}

bool setting_is(const char *setting, const char *name) {
    return setting && strcmp(setting, name) == 0;
}

const Method *method_find(const char *name) {
    for (int k = 0; k < LENGTH(METHODS); k++)
        if (setting_is(name, METHODS[k].name))
            return &METHODS[k];
    return NULL;
}

const RelaxMethod *relax_method_find(const char *name) {
    for (int k = 0; k < LENGTH(RELAXATIONS); k++)
        if (setting_is(name, RELAXATIONS[k].name))
            return &RELAXATIONS[k];
    return NULL;
}
