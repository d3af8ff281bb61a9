/* Any bytes as a .gz file. What comes out must be a Text, with its zeros behind it. */
#include <stdlib.h>

#include "mesh/read/gzip.h"

static Error *unpack(const uint8_t *data, size_t size) {
    SCRATCH(scratch);
    Text text;
    TRY(text_copy(scratch, data, size, &text));
    TRY(gzip_unpack(scratch, &text));
    for (int i = 0; i < TEXT_PADDING; i++)
        if (text.bytes[text.size + i])
            abort();
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(unpack(data, size));
    return 0;
}
