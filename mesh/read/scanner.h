/* Takes numbers from part of a mesh file, ASCII or binary. The first error sticks, and every read
 * after it gives zero, so a caller need only check once for each record. */
#pragma once

#include "base/text.h"
#include "base/threads.h"
#include "mesh/read/decimal.h"

typedef struct {
    const char *file;     /* the start of a Text, from which lines and offsets count */
    const char *at, *end; /* in ASCII, `end` is at no blank, and within no number */
    bool binary, swapped; /* swapped: in the other byte order than this machine's */
    bool by_offset;       /* places are named by offset, as the file has binary parts */
    bool nameless;        /* places are not named, as the user has no such file */
    bool fortran;         /* exponents may be written with D */
    int size_bytes;       /* of a binary count */
    Error *error;
} Scanner;

/* For all of `text`, as ASCII. */
static inline Scanner scanner_of_text(Text text) {
    return (Scanner){.file = text.bytes, .at = text.bytes, .end = text.bytes + text.size};
}

/* Consumes `error`, and returns it with the line or offset of `place`. */
Error *scanner_locate(const Scanner *scanner, const char *place, Error *error);

/* Consumes `error`, which is about `place`, and ends the scan. */
void scanner_fail(Scanner *scanner, const char *place, Error *error);

/* Fails, quoting what stands where `wanted` should. */
void scanner_expected(Scanner *scanner, const char *wanted);

static inline bool is_blank(char c) {
    return (unsigned char)(c - 1) < ' ';
}

static inline bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* Where the next value starts. */
static inline const char *scan_place(Scanner *s) {
    while (!s->binary && is_blank(*s->at))
        s->at++;
    return s->at;
}

/* Four or eight bytes. */
static inline uint64_t scan_bits(Scanner *s, int bytes) {
    if (s->end - s->at < bytes) {
        scanner_expected(s, "more data");
        return 0;
    }
    uint32_t narrow;
    uint64_t wide;
    memcpy(&narrow, s->at, sizeof narrow);
    memcpy(&wide, s->at, sizeof wide);
    s->at += bytes;
    if (bytes == 4)
        return s->swapped ? __builtin_bswap32(narrow) : narrow;
    return s->swapped ? __builtin_bswap64(wide) : wide;
}

/* Signed, and of `bytes` bytes if it is binary. */
static inline int64_t scan_integer(Scanner *s, int bytes) {
    if (s->binary)
        return bytes == 4 ? (int32_t)scan_bits(s, 4) : (int64_t)scan_bits(s, 8);
    const char *first = scan_place(s);
    bool negative = *first == '-';
    first += negative;
    uint64_t value = 0;
    const char *end = decimal_digits(first, &value);
    if (end == first || end - first > 18 || !is_blank(*end) || end > s->end) {
        scanner_expected(s, "a whole number");
        return 0;
    }
    s->at = end;
    return negative ? -(int64_t)value : (int64_t)value;
}

/* In ASCII, the line must end here. */
static inline void scan_line_end(Scanner *s) {
    if (s->binary)
        return;
    while (*s->at == ' ' || *s->at == '\t')
        s->at++;
    if (!is_line_end(*s->at))
        scanner_expected(s, "the end of the line");
}

/* Goes to the start of the next line. */
void scan_past_line(Scanner *scanner);

/* Takes `word`, in any letter case, if that comes next. */
bool scan_keyword(Scanner *scanner, const char *word);

/* One that fits an int, as does its negative. */
int scan_int(Scanner *scanner);

double scan_real(Scanner *scanner);

/* The IEEE number of four or eight bytes that has these bits. */
double real_of_bits(uint64_t bits, int bytes);

/* Finite, and of `bytes` bytes if it is binary. */
double scan_coordinate(Scanner *scanner, int bytes);

/* Three finite coordinates. */
void scan_point(Scanner *scanner, double point[3]);

/* The rest of the line, without its quotes, as UTF-8 that is safe to print. */
Error *scan_name(Pool *pool, Scanner *scanner, const char **name);

/* `count` if the rest of the section could hold that many records of `values` numbers. */
int32_t scanner_check_count(Scanner *scanner, int64_t count, int64_t values);

/* A count of such records. */
int32_t scan_count(Scanner *scanner, int64_t values);

/* Reads records of a list that has one on each line, or one every `bytes` bytes. */
typedef void RecordReader(const void *context, Scanner *scanner, Range records);

/* Shares `count` records between threads. If that goes wrong, as it does where lines and records
 * differ, they are read again in one go. */
void scan_records(Scanner *scanner, int32_t count, int bytes, RecordReader *read,
                  const void *context);

/* The error of the scan, if it had one or left anything unread. */
Error *scan_finish(Scanner *scanner);
