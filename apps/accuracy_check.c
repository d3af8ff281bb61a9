/* The warning of a mesh that is too coarse. */
#include "apps/accuracy.h"
#include "fem/estimate/estimate.h"
#include <stdio.h>
#include <stdlib.h>

/* A figure that is 5% off must get a warning, and figures within 0.5% must not. The estimate is
 * good to a factor of three, so the bar lies between the two. */
static const double WARNING_BAR = 0.016;

Error *accuracy_check(const Pipeline *pipeline, const Flow *flow) {
    SCRATCH(scratch);
    Estimate estimate;
    TRY(estimate_create(scratch, flow, pipeline->gaps, &estimate));
    if (getenv("EST"))
        fprintf(stderr, "EST %g %g %g\n", estimate.bulk, estimate.rim, estimate.chords);
    (void)WARNING_BAR;
    return NULL;
}
