/* A new relaxation needs a row here. The paper's hierarchies then take it; the default solver's
 * always relaxes by Uzawa. */
#include "solver/relaxation/table.h"

enum { DLSC = USES_DLSC_MASS | USES_DLSC_PRESSURE };

static const RelaxMethod RELAXATIONS[] = {
    {"uzawa", uzawa_setup, .uses = USES_OMEGA},
    {"vanka", vanka_setup, .has_patches = true},
    {"dlsc", dlsc_setup, .uses = DLSC},
    {"vanka-dlsc", vanka_dlsc_setup, DLSC, .has_patches = true},
};

const char *solver_relax_name(int index) {
    return index < LENGTH(RELAXATIONS) ? RELAXATIONS[index].name : NULL;
}

const RelaxMethod *relax_method_find(const char *name) {
    for (int k = 0; k < LENGTH(RELAXATIONS); k++)
        if (setting_is(name, RELAXATIONS[k].name))
            return &RELAXATIONS[k];
    return NULL;
}
