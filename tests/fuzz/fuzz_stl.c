/* Any bytes as an .stl file: read it, close it, and remesh it coarsely. */
#include <stdlib.h>

#include "mesh/generate/surface/close.h"
#include "mesh/generate/surface/remesh.h"
#include "mesh/read/stl.h"

static Error *read_surface(const uint8_t *data, size_t size) {
    SCRATCH(scratch);
    Text text;
    Soup soup;
    Surface surface, remeshed;
    const char *format;
    TRY(text_copy(scratch, data, size, &text));
    TRY(stl_read(scratch, text, NULL, &soup, &format));
    TRY(surface_close(scratch, &soup, NULL, &surface, &(Naming){0}));
    if (surface.area > 300 * pow(surface_radius(&surface), 2)) /* it would only be slow */
        return NULL;
    TRY(surface_remesh(scratch, &surface, 3 * surface_radius(&surface), true, &remeshed));
    for (int32_t side = 0; side < 3 * remeshed.triangle_count; side++)
        if (surface_from(&remeshed, surface_twin(&remeshed, side)) != surface_to(&remeshed, side) ||
            !isfinite(vec3_length(surface_tail(&remeshed, side))))
            abort();
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(read_surface(data, size));
    return 0;
}
