/* Any bytes as a .mesh or .meshb file. */
#include "element_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(read_elements(medit_parse, data, size));
    return 0;
}
