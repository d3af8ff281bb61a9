/* Any bytes as a .msh file. */
#include "element_reader.h"
#include "mesh/read/msh/msh.h"

static Error *parse(Text text, const Log *log, Elements *elements) {
    return msh_parse(text, false, log, elements);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(read_elements(parse, data, size));
    return 0;
}
