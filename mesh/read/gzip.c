#include "mesh/read/gzip.h"

#include <endian.h>
#include <libdeflate.h>
#include <string.h>

/* Deflate cannot pack tighter, so a file that claims more is damaged. */
enum { RATIO_MAX = 1032 };

static bool is_gzip(const char *bytes, size_t size) {
    return size >= 3 && memcmp(bytes, "\x1f\x8b\x08", 3) == 0;
}

/* The last four bytes give the size of the last member, modulo 2^32, unless the file is cut off. */
static size_t guess_size(Text packed) {
    enum { RATIO_USUAL_MAX = 32 };
    uint32_t stated = 0;
    if (packed.size >= sizeof stated)
        memcpy(&stated, packed.bytes + packed.size - sizeof stated, sizeof stated);
    size_t size = le32toh(stated), most = packed.size * RATIO_USUAL_MAX;
    return size < packed.size ? packed.size : size < most ? size : most;
}

/* A file may be several members, one after the other, and may be padded with zeros. */
static Error *unpack_members(Pool *pool, struct libdeflate_decompressor *decompressor, Text packed,
                             Text *plain) {
    size_t room = guess_size(packed), at = 0;
    do {
        RESERVE(pool, plain->bytes, room + TEXT_PADDING);
        size_t taken = 0, made = 0;
        enum libdeflate_result result = libdeflate_gzip_decompress_ex(
            decompressor, packed.bytes + at, packed.size - at, plain->bytes + plain->size,
            room - plain->size, &taken, &made);
        if (result == LIBDEFLATE_INSUFFICIENT_SPACE && room < packed.size * RATIO_MAX) {
            room *= 2;
            continue;
        }
        if (result != LIBDEFLATE_SUCCESS)
            break;
        at += taken;
        plain->size += made;
    } while (is_gzip(packed.bytes + at, packed.size - at));
    while (at < packed.size && !packed.bytes[at])
        at++;
    if (at < packed.size)
        return error_input("the gzip data is damaged or cut off: copy or pack the file again");
    memset(plain->bytes + plain->size, 0, TEXT_PADDING);
    return NULL;
}

Error *gzip_unpack(Pool *pool, Text *text) {
    if (!is_gzip(text->bytes, text->size))
        return NULL;
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    REQUIRE_MEMORY(decompressor);
    Text plain = {0};
    Error *error = unpack_members(pool, decompressor, *text, &plain);
    libdeflate_free_decompressor(decompressor);
    if (!error)
        *text = plain;
    return error;
}
