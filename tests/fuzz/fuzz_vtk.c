/* Any bytes as a .vtu or .vtp file. */
#include "element_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(read_elements(vtk_parse, data, size));
    return 0;
}
