/* The paper's Vanka-DLSC schedule: Vanka on the system itself, and DLSC on every level below. */
#include "solver/relaxation/relaxation.h"

Error *vanka_dlsc_setup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation) {
    return (input->depth == 0 ? vanka_setup : dlsc_setup)(pool, input, relaxation);
}
