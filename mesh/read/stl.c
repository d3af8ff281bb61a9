#include "mesh/read/stl.h"

#include <strings.h>

#include "mesh/read/scanner.h"

enum { HEADER_BYTES = 84, RECORD_BYTES = 50, TRIANGLES_MAX = INT32_MAX / 16, SOLIDS_MAX = 1000 };

static uint32_t little_endian_at(const char *bytes) {
    uint32_t value;
    memcpy(&value, bytes, sizeof value);
    return le32toh(value);
}

static Error *add_corner(Pool *pool, Soup *soup, int corner, const double point[3]) {
    if (soup->count == TRIANGLES_MAX)
        return error_input("the surface has more than %d triangles: simplify it", TRIANGLES_MAX);
    RESERVE(pool, soup->corners, (size_t)3 * (soup->count + 1));
    soup->corners[(size_t)3 * soup->count + corner] = vec3_at(point, 0);
    soup->count += corner == 2;
    return NULL;
}

/* Writers that cannot seek leave the count at zero, and some pad the file with one byte repeated.
 */
static Error *count_records(Text text, size_t *count) {
    *count = text.size < HEADER_BYTES ? 1 : little_endian_at(text.bytes + HEADER_BYTES - 4);
    if (*count == 0 && (text.size - HEADER_BYTES) % RECORD_BYTES == 0)
        *count = (text.size - HEADER_BYTES) / RECORD_BYTES;
    size_t end = HEADER_BYTES + *count * RECORD_BYTES;
    if (text.size < end)
        return error_input("offset %zu: the file is cut off, or is not STL: it is too short for "
                           "its count of triangles; export or copy it again",
                           text.size);
    size_t rest = text.size - end;
    if (rest >= RECORD_BYTES && memcmp(text.bytes + end, text.bytes + end + 1, rest - 1) != 0)
        return error_input("offset %zu: the file goes on after the %zu triangles that it counts, "
                           "so it is damaged or is several files joined: export it again",
                           end, *count);
    return NULL;
}

static Error *read_binary(Pool *pool, Text text, Soup *soup) {
    size_t count = 0;
    TRY(count_records(text, &count));
    for (size_t i = 0; i < 3 * count; i++) {
        size_t offset = HEADER_BYTES + i / 3 * RECORD_BYTES + 12 * (1 + i % 3);
        double point[3];
        for (int k = 0; k < 3; k++) {
            uint32_t bits = little_endian_at(text.bytes + offset + 4 * k);
            float value;
            memcpy(&value, &bits, sizeof value);
            if (!isfinite(value))
                return error_input("offset %zu: a coordinate is not finite: mend the surface and "
                                   "export it again",
                                   offset);
            point[k] = value;
        }
        TRY(add_corner(pool, soup, (int)(i % 3), point));
    }
    return NULL;
}

static bool take_word(Scanner *s, const char *word) {
    size_t length = strlen(word);
    if (strncasecmp(scan_place(s), word, length) != 0 || (unsigned char)s->at[length] > ' ')
        return false;
    s->at += length;
    return true;
}

static void need_word(Scanner *s, const char *word) {
    if (!take_word(s, word))
        scanner_expected(s, word);
}

/* Solids with one name are one solid. */
static Error *find_solid(Pool *pool, Soup *soup, const char *name, int *solid) {
    for (*solid = 0; *solid < soup->solid_count; ++*solid)
        if (strcmp(soup->solid_names[*solid], name) == 0)
            return NULL;
    if (soup->solid_count == SOLIDS_MAX)
        return error_input("the file has more than %d named solids: merge them", SOLIDS_MAX);
    RESERVE(pool, soup->solid_names, soup->solid_count + 1);
    soup->solid_names[soup->solid_count++] = name;
    return NULL;
}

static Error *read_facet(Pool *pool, Scanner *s, int solid, Soup *soup) {
    while (s->at < s->end && !take_word(s, "outer")) /* normals are often absent or "1.#QNAN" */
        while (s->at < s->end && !is_blank(*s->at))
            s->at++;
    need_word(s, "loop");
    RESERVE(pool, soup->solid, soup->count + 1);
    soup->solid[soup->count] = solid;
    for (int corner = 0; corner < 3; corner++) {
        double point[3];
        need_word(s, "vertex");
        scan_point(s, point);
        TRY(s->error);
        TRY(add_corner(pool, soup, corner, point));
    }
    need_word(s, "endloop");
    need_word(s, "endfacet");
    return s->error;
}

static Error *read_ascii(Pool *pool, Scanner *s, Soup *soup) {
    while (take_word(s, "solid")) {
        const char *name = NULL;
        int solid = 0;
        TRY(scan_name(pool, s, &name));
        TRY(find_solid(pool, soup, *name ? name : "wall", &solid));
        while (take_word(s, "facet"))
            TRY(read_facet(pool, s, solid, soup));
        need_word(s, "endsolid");
        TRY(s->error);
        TRY(scan_name(pool, s, &name));
    }
    if (scan_place(s) < s->end)
        scanner_expected(s, "solid");
    return s->error;
}

Error *stl_read(Pool *pool, Text text, Soup *soup, const char **format) {
    *soup = (Soup){0};
    Text plain = text;
    TRY(text_decode_wide(pool, &plain));
    Scanner s = {.file = plain.bytes, .at = plain.bytes, .end = plain.bytes + plain.size};
    /* A binary file may start with "solid" too, but it always has a zero, if only in its count. */
    bool ascii = strncasecmp(scan_place(&s), "solid", 5) == 0 && strlen(plain.bytes) == plain.size;
    *format = ascii ? "STL ASCII" : "STL binary";
    return ascii ? read_ascii(pool, &s, soup) : read_binary(pool, text, soup);
}
