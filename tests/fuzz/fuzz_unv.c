/* Any bytes as a .unv file. */
#include "element_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(read_elements(unv_parse, data, size));
    return 0;
}
