#include "mesh/read/scanner.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>

#define MEND "the file is damaged or cut off; export or copy it again"

Error *scanner_locate(const Scanner *scanner, const char *place, Error *error) {
    if (scanner->nameless)
        return error;
    if (scanner->by_offset)
        return error_context(error, "offset %td", place - scanner->file);
    size_t line = 1;
    for (const char *at = scanner->file; at < place; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return error_context(error, "line %zu", line);
}

void scanner_fail(Scanner *scanner, const char *place, Error *error) {
    if (scanner->error)
        error_free(error);
    else
        scanner->error = scanner_locate(scanner, place, error);
    scanner->at = scanner->end;
}

void scanner_expected(Scanner *s, const char *wanted) {
    if (s->error)
        return;
    const char *at = s->at;
    if (s->binary || !*at) {
        scanner_fail(s, at, error_input("expected %s: " MEND, wanted));
        return;
    }
    char found[32] = "";
    for (int i = 0; i + 1 < LENGTH(found) && at[i] && !is_blank(at[i]); i++)
        found[i] = at[i] > ' ' && at[i] <= '~' ? at[i] : '?';
    const char *mend =
        strchr(found, ',') ? "write numbers with a decimal point and no commas" : MEND;
    scanner_fail(s, at, error_input("expected %s, found \"%s\": %s", wanted, found, mend));
}

int scan_int(Scanner *s) {
    const char *place = scan_place(s);
    int64_t value = scan_integer(s, 4);
    if (value >= -INT_MAX && value <= INT_MAX)
        return (int)value;
    scanner_fail(s, place, error_input("%" PRId64 " is out of range: " MEND, value));
    return 0;
}

void scan_past_line(Scanner *s) {
    while (s->at < s->end && !is_line_end(*s->at))
        s->at++;
    s->at += s->at < s->end && *s->at == '\r';
    s->at += s->at < s->end && *s->at == '\n';
}

bool scan_keyword(Scanner *s, const char *word) {
    size_t length = strlen(word);
    const char *after =
        strncmp(scan_place(s), word, length) == 0 ? s->at + length : text_after_prefix(s->at, word);
    if (!after || (unsigned char)*after > ' ')
        return false;
    s->at = after;
    return true;
}

double real_of_bits(uint64_t bits, int bytes) {
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    union {
        uint64_t bits;
        double value;
    } wide = {bits};
    return bytes == 4 ? narrow.value : wide.value;
}

/* Reads again a number whose exponent starts with the D at `letter`. */
static const char *fortran_real(const char *text, const char *letter, double *value) {
    enum { LENGTH_MAX = 60 };
    char copy[LENGTH_MAX + TEXT_PADDING] = "";
    if (letter - text >= LENGTH_MAX)
        return text;
    for (int i = 0; i < LENGTH_MAX && text[i] > ' '; i++)
        copy[i] = text + i == letter ? 'e' : text[i];
    return text + (decimal_real(copy, value) - copy);
}

double scan_real(Scanner *s) {
    if (s->binary)
        return real_of_bits(scan_bits(s, 8), 8);
    double value = 0;
    const char *end = decimal_real(scan_place(s), &value);
    if (s->fortran && (*end == 'D' || *end == 'd'))
        end = fortran_real(s->at, end, &value);
    if (end == s->at || !is_blank(*end) || end > s->end) {
        scanner_expected(s, "a number");
        return 0;
    }
    s->at = end;
    return value;
}

double scan_coordinate(Scanner *s, int bytes) {
    const char *place = scan_place(s);
    double value = s->binary ? real_of_bits(scan_bits(s, bytes), bytes) : scan_real(s);
    if (!isfinite(value))
        scanner_fail(s, place,
                     error_input("a coordinate is not finite (%g): mend the geometry and export "
                                 "it again",
                                 value));
    return value;
}

void scan_point(Scanner *s, double point[3]) {
    for (int k = 0; k < 3; k++)
        point[k] = scan_coordinate(s, 8);
}

static void trim(const char **begin, const char **end) {
    while (*begin < *end && is_blank(**begin))
        ++*begin;
    while (*begin < *end && is_blank((*end)[-1]))
        --*end;
}

Error *scan_name(Pool *pool, Scanner *s, const char **name) {
    const char *begin = s->at;
    while (s->at < s->end && !is_line_end(*s->at))
        s->at++;
    const char *end = s->at;
    trim(&begin, &end);
    if (end - begin >= 2 && *begin == '"' && end[-1] == '"') {
        begin++;
        end--;
        trim(&begin, &end);
    }
    Text text;
    TRY(text_decode_legacy(pool, begin, end - begin, &text));
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)text.bytes[i] < ' ')
            text.bytes[i] = ' ';
    *name = text.bytes;
    return NULL;
}

int32_t scanner_check_count(Scanner *s, int64_t count, int64_t values) {
    int64_t room = (s->end - s->at) / (values * (s->binary ? 4 : 2));
    if (count >= 0 && count <= room && count < INT32_MAX)
        return (int32_t)count;
    scanner_fail(s, s->at,
                 error_input("the count %" PRId64 " is %s: " MEND, count,
                             count < 0      ? "negative"
                             : count > room ? "larger than the file can hold"
                                            : "more than can be indexed"));
    return 0;
}

int32_t scan_count(Scanner *s, int64_t values) {
    return scanner_check_count(s, scan_integer(s, s->size_bytes), values);
}

/* Where the record `count` after the one at `at` should start, or the end of the section. */
static const char *skip_records(const Scanner *s, const char *at, int32_t count, int bytes) {
    enum { CHUNK = 128 };
    if (s->binary)
        return (int64_t)count * bytes < s->end - at ? at + (int64_t)count * bytes : s->end;
    for (; count > CHUNK && s->end - at > CHUNK; at += CHUNK) {
        uint8_t lines = 0;
        for (int i = 0; i < CHUNK; i++)
            lines += at[i] == '\n';
        count -= lines;
    }
    for (; at < s->end && (count > 0 || is_blank(*at)); at++)
        count -= *at == '\n';
    return at;
}

static bool scan_in_parts(Scanner *s, int32_t count, int bytes, RecordReader *read,
                          const void *context, int parts) {
    const char *start[THREADS_MAX + 1];
    start[0] = scan_place(s);
    for (int part = 1; part < parts; part++) {
        Range before = range_part(count, part - 1, parts);
        start[part] = skip_records(s, start[part - 1], before.end - before.begin, bytes);
    }
    bool done = true;
#pragma omp parallel for schedule(static) reduction(&& : done)
    for (int part = 0; part < parts; part++) {
        Scanner piece = *s;
        piece.at = start[part];
        read(context, &piece, range_part(count, part, parts));
        if (part == parts - 1)
            start[parts] = piece.at;
        done = done && !piece.error && (part == parts - 1 || scan_place(&piece) == start[part + 1]);
        error_free(piece.error);
    }
    if (done)
        s->at = start[parts];
    return done;
}

void scan_records(Scanner *s, int32_t count, int bytes, RecordReader *read, const void *context) {
    int parts = s->error ? 1 : threads_parts(count);
    if (parts == 1 || !scan_in_parts(s, count, bytes, read, context, parts))
        read(context, s, (Range){0, count});
}

Error *scan_finish(Scanner *s) {
    while (s->at < s->end && is_blank(*s->at))
        s->at++;
    if (s->at < s->end)
        scanner_expected(s, "the end of the section, by its counts");
    return s->error;
}
