/* A binary file is a block: a title, a count, and a record for each triangle. Gmsh writes one such
 * block for each group, with its name as the title. */
#include "mesh/read/stl.h"

#include "mesh/read/foreign.h"
#include "mesh/read/scanner.h"
#include "mesh/read/soup_size.h"

enum { TITLE_BYTES = 80, HEADER_BYTES = 84, RECORD_BYTES = 50, NORMAL_BYTES = 12 };

/* Takes the name from the rest of the line. Solids with one name are one solid. */
static Error *find_solid(Pool *pool, Scanner *s, Soup *soup, int *solid) {
    const char *name = NULL;
    TRY(scan_name(pool, s, &name));
    name = *name ? name : "wall";
    for (*solid = 0; *solid < soup->solid_count; ++*solid)
        if (strcmp(soup->solid_names[*solid], name) == 0)
            return NULL;
    TRY(soup_check_size(soup->count, soup->solid_count + 1));
    RESERVE(pool, soup->solid_names, soup->solid_count + 1);
    soup->solid_names[soup->solid_count++] = name;
    return NULL;
}

static Error *make_room(Pool *pool, Soup *soup, size_t more) {
    TRY(soup_check_size(soup->count + (int64_t)more, soup->solid_count));
    RESERVE(pool, soup->corners, 3 * (soup->count + more));
    if (soup->solid_count)
        RESERVE(pool, soup->solid, soup->count + more);
    return NULL;
}

static void scan_corner(Scanner *s, int corner, Soup *soup) {
    double point[3];
    for (int k = 0; k < 3; k++)
        point[k] = scan_coordinate(s, sizeof(float));
    soup->corners[(size_t)3 * soup->count + corner] = vec3_at(point, 0);
}

static size_t stated_count(const char *block) {
    uint32_t count;
    memcpy(&count, block + TITLE_BYTES, sizeof count);
    return le32toh(count);
}

static size_t block_size(size_t count) {
    return HEADER_BYTES + count * RECORD_BYTES;
}

/* How many blocks fill the file exactly, or 0. */
static size_t count_blocks(Text text) {
    size_t at = 0, blocks = 0;
    for (; at + HEADER_BYTES <= text.size; blocks++) {
        if (stated_count(text.bytes + at) == 0 && !text.bytes[at])
            return 0; /* it is padding */
        at += block_size(stated_count(text.bytes + at));
    }
    return at == text.size ? blocks : 0;
}

/* Of a file that is one block. Writers that cannot seek leave the count at zero, others get it
 * wrong, and some pad the file with one byte repeated. */
static Error *count_records(Text text, const Log *log, size_t *count) {
    *count = text.size < HEADER_BYTES ? 1 : stated_count(text.bytes);
    size_t end = block_size(*count);
    if (text.size < end) {
        TRY(foreign_refuse_content(text));
        return error_input("offset %zu: the file is cut off, or is not STL: it is too short for "
                           "its count of triangles; export or copy it again",
                           text.size);
    }
    size_t rest = text.size - end, more = rest / RECORD_BYTES;
    if (more == 0 || memcmp(text.bytes + end, text.bytes + end + 1, rest - 1) == 0)
        return NULL;
    if (rest % RECORD_BYTES)
        return error_input("offset %zu: the file goes on after the %zu triangles that it counts, "
                           "so it is damaged: export it again",
                           end, *count);
    if (*count)
        log_message(log, LOG_WARNING, "the file counts %zu triangles but holds %zu; all are read",
                    *count, *count + more);
    *count += more;
    return NULL;
}

static Error *read_block(Pool *pool, Scanner *s, size_t count, bool named, Soup *soup) {
    int solid = 0;
    if (named)
        TRY(find_solid(pool, &(Scanner){.at = s->at, .end = s->at + strnlen(s->at, TITLE_BYTES)},
                       soup, &solid));
    TRY(make_room(pool, soup, count));
    const char *records = s->at + HEADER_BYTES;
    for (size_t i = 0; i < count; i++, soup->count++) {
        s->at = records + i * RECORD_BYTES + NORMAL_BYTES;
        for (int corner = 0; corner < 3; corner++)
            scan_corner(s, corner, soup);
        TRY(s->error);
        if (named)
            soup->solid[soup->count] = solid;
    }
    s->at = records + count * RECORD_BYTES;
    return NULL;
}

static Error *read_binary(Pool *pool, Text text, const Log *log, Soup *soup) {
    Scanner s = scanner_of_text(text);
    s.binary = s.by_offset = true;
    s.swapped = htole32(1) != 1;
    if (count_blocks(text) > 1) {
        while (s.at < s.end)
            TRY(read_block(pool, &s, stated_count(s.at), true, soup));
        return NULL;
    }
    size_t count = 0;
    TRY(count_records(text, log, &count));
    return read_block(pool, &s, count, false, soup);
}

/* Also if a name follows with no blank. */
static bool take_prefix(Scanner *s, const char *word) {
    const char *after = text_after_prefix(scan_place(s), word);
    s->at = after ? after : s->at;
    return after != NULL;
}

static void need_word(Scanner *s, const char *word) {
    if (!scan_keyword(s, word))
        scanner_expected(s, word);
}

/* "endloop", say, or "end loop". */
static void need_end(Scanner *s, const char *closing) {
    Scanner ahead = *s;
    if (take_prefix(&ahead, "end") && take_prefix(&ahead, closing + strlen("end")))
        *s = ahead;
    else
        scanner_expected(s, closing);
}

static void skip_colour(Scanner *s) {
    if (scan_keyword(s, "color"))
        scan_past_line(s);
}

static Error *read_facet(Pool *pool, Scanner *s, int solid, Soup *soup) {
    while (s->at < s->end && !scan_keyword(s, "outer")) /* normals are often absent or "1.#QNAN" */
        while (s->at < s->end && !is_blank(*s->at))
            s->at++;
    need_word(s, "loop");
    TRY(s->error);
    TRY(make_room(pool, soup, 1));
    for (int corner = 0; corner < 3; corner++) {
        need_word(s, "vertex");
        scan_corner(s, corner, soup);
    }
    soup->solid[soup->count++] = solid;
    need_end(s, "endloop");
    skip_colour(s);
    need_end(s, "endfacet");
    return s->error;
}

static Error *read_ascii(Pool *pool, Scanner *s, Soup *soup) {
    while (take_prefix(s, "solid")) {
        int solid = 0;
        TRY(find_solid(pool, s, soup, &solid));
        for (skip_colour(s); scan_keyword(s, "facet"); skip_colour(s))
            TRY(read_facet(pool, s, solid, soup));
        need_end(s, "endsolid");
        TRY(s->error);
        scan_past_line(s);
    }
    if (scan_place(s) < s->end)
        scanner_expected(s, "solid");
    return s->error;
}

/* A binary file may start with "solid" too, but it always has a zero, if only in its count. Text
 * has a stray one at most where a writer copied the end of a C string. */
static bool is_ascii(Text text) {
    Scanner s = scanner_of_text(text);
    if (!take_prefix(&s, "solid"))
        return false;
    if (strlen(text.bytes) == text.size)
        return true;
    const char *body = text.bytes + (text.size > HEADER_BYTES ? HEADER_BYTES : text.size);
    return memmem(body, s.end - body, "vertex", 6) || memmem(body, s.end - body, "VERTEX", 6);
}

static Error *blank_zeros(Pool *pool, Text *text) {
    if (strlen(text->bytes) == text->size)
        return NULL;
    TRY(text_copy(pool, text->bytes, text->size, text));
    for (size_t i = 0; i < text->size; i++)
        text->bytes[i] = text->bytes[i] ? text->bytes[i] : ' ';
    return NULL;
}

Error *stl_read(Pool *pool, Text text, const Log *log, Soup *soup, const char **format) {
    *soup = (Soup){0};
    SCRATCH(scratch);
    Text plain = text;
    TRY(text_decode_wide(scratch, &plain));
    bool ascii = is_ascii(plain);
    *format = ascii ? "STL ASCII" : "STL binary";
    if (!ascii)
        return read_binary(pool, text, log, soup);
    TRY(blank_zeros(scratch, &plain));
    Scanner s = scanner_of_text(plain);
    return read_ascii(pool, &s, soup);
}
