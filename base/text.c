#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/threads.h"

enum { REPLACEMENT = 0xfffd, NOT_UTF8 = -1 };

static void finish(Text *text, size_t size) {
    text->size = size;
    memset(text->bytes + size, 0, TEXT_PADDING);
}

static Error *cannot_read(const char *path, int cause) {
    ErrorKind kind = cause == EIO || cause == ENOMEM ? ERROR_SYSTEM : ERROR_INPUT;
    return error_certain(error_new(kind, "cannot read %s: %s", path, strerror(cause)));
}

typedef struct {
    int file;
    const char *path;
    Text text;
} Reading;

static Error *read_part(void *context, int part, int parts) {
    const Reading *job = context;
    size_t at = job->text.size * part / parts, end = job->text.size * (part + 1) / parts;
    while (at < end) {
        ssize_t got = pread(job->file, job->text.bytes + at, end - at, (off_t)at);
        if (got == 0)
            return error_input("%s shrank while it was read: wait until it is written", job->path);
        if (got < 0 && errno != EINTR)
            return cannot_read(job->path, errno);
        at += got > 0 ? got : 0;
    }
    return NULL;
}

static Error *read_stream(Pool *pool, Reading *job) {
    enum { CHUNK = 1 << 16 };
    for (;;) {
        RESERVE(pool, job->text.bytes, job->text.size + CHUNK + TEXT_PADDING);
        ssize_t got = read(job->file, job->text.bytes + job->text.size, CHUNK);
        if (got == 0)
            return NULL;
        if (got < 0 && errno != EINTR)
            return cannot_read(job->path, errno);
        job->text.size += got > 0 ? got : 0;
    }
}

static Error *read_open_file(Pool *pool, Reading *job) {
    struct stat status;
    if (fstat(job->file, &status) != 0)
        return cannot_read(job->path, errno);
    if (!S_ISREG(status.st_mode) || status.st_size == 0)
        return read_stream(pool, job);
    job->text.size = (size_t)status.st_size;
    NEW(pool, job->text.bytes, job->text.size + TEXT_PADDING);
    return threads_run(threads_parts(status.st_size / 64), read_part, job);
}

Error *text_read_file(Pool *pool, const char *path, Text *text) {
    Reading job = {.file = open(path, O_RDONLY | O_CLOEXEC), .path = path};
    if (job.file < 0)
        return cannot_read(path, errno);
    Error *error = read_open_file(pool, &job);
    close(job.file);
    TRY(error);
    *text = job.text;
    finish(text, text->size);
    return NULL;
}

Error *text_copy(Pool *pool, const void *bytes, size_t size, Text *text) {
    NEW(pool, text->bytes, size + TEXT_PADDING);
    memcpy(text->bytes, bytes, size);
    finish(text, size);
    return NULL;
}

static char *put_utf8(char *out, int32_t code) {
    static const unsigned char LEADS[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(LEADS[more] | code >> (6 * more));
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> (6 * more) & 0x3f));
    return out;
}

/* Advances by at least one byte, and never over a zero that follows it. */
static int32_t take_utf8(const char **at) {
    static const int32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    int32_t code = (unsigned char)*(*at)++;
    if (code < 0x80)
        return code;
    if (code < 0xc0 || code >= 0xf8)
        return NOT_UTF8;
    int more = 1 + (code >= 0xe0) + (code >= 0xf0);
    code &= 0x3f >> more;
    for (int i = 0; i < more; i++) {
        if ((**at & 0xc0) != 0x80)
            return NOT_UTF8;
        code = code << 6 | (*(*at)++ & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code < 0xe000;
    return code < SMALLEST[more] || code > 0x10ffff || surrogate ? NOT_UTF8 : code;
}

static int32_t utf16_unit(const unsigned char *at, bool big_endian) {
    return at[!big_endian] << 8 | at[big_endian];
}

static Error *decode_utf16(Pool *pool, bool big_endian, Text *text) {
    const unsigned char *at = (const unsigned char *)text->bytes, *end = at + text->size / 2 * 2;
    NEW(pool, text->bytes, text->size / 2 * 3 + TEXT_PADDING);
    char *out = text->bytes;
    for (; at < end; at += 2) {
        int32_t code = utf16_unit(at, big_endian), next = utf16_unit(at + 2, big_endian);
        if (code >> 10 == 0x36 && next >> 10 == 0x37 && at + 2 < end) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += 2;
        }
        out = put_utf8(out, code >= 0xd800 && code < 0xe000 ? REPLACEMENT : code);
    }
    finish(text, out - text->bytes);
    return NULL;
}

static bool starts_as_utf16(const Text *text, bool big_endian) {
    const unsigned char *bytes = (const unsigned char *)text->bytes;
    int32_t first = utf16_unit(bytes, big_endian), second = utf16_unit(bytes + 2, big_endian);
    return first == 0xfeff || (first > 0 && first < 0x80 && second > 0 && second < 0x100);
}

Error *text_decode_wide(Pool *pool, Text *text) {
    bool big_endian = starts_as_utf16(text, true);
    if (big_endian || starts_as_utf16(text, false))
        TRY(decode_utf16(pool, big_endian, text));
    if (memcmp(text->bytes, "\xef\xbb\xbf", 3) == 0) {
        text->bytes += 3;
        text->size -= 3;
    }
    return NULL;
}

static bool is_utf8(const Text *text) {
    for (const char *at = text->bytes; at < text->bytes + text->size;)
        if (take_utf8(&at) == NOT_UTF8)
            return false;
    return true;
}

Error *text_decode_legacy(Pool *pool, const char *bytes, size_t size, Text *text) {
    /* Where Windows-1252 differs from Latin-1: 0x80 to 0x9f. */
    static const uint16_t WINDOWS[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    TRY(text_copy(pool, bytes, size, text));
    if (is_utf8(text))
        return NULL;
    pool_free(pool, text->bytes);
    NEW(pool, text->bytes, 3 * size + TEXT_PADDING);
    char *out = text->bytes;
    for (size_t i = 0; i < size; i++) {
        int32_t code = (unsigned char)bytes[i];
        out = put_utf8(out, code >= 0x80 && code < 0xa0 ? WINDOWS[code - 0x80] : code);
    }
    finish(text, out - text->bytes);
    return NULL;
}

Error *text_read_utf8(Pool *pool, const char *path, Text *text) {
    SCRATCH(scratch);
    Text raw = {0};
    TRY(text_read_file(scratch, path, &raw));
    TRY(text_decode_wide(scratch, &raw));
    return text_decode_legacy(pool, raw.bytes, raw.size, text);
}

/* By table rather than towlower, whose answer depends on the locale. */
static int32_t lower_case(int32_t code) {
    static const struct {
        int32_t first, last, step, shift;
    } CAPITALS[] = {{'A', 'Z', 1, 32},     {0xc0, 0xd6, 1, 32},   {0xd8, 0xde, 1, 32},
                    {0x100, 0x136, 2, 1},  {0x139, 0x147, 2, 1},  {0x14a, 0x176, 2, 1},
                    {0x179, 0x17d, 2, 1},  {0x391, 0x3ab, 1, 32}, {0x400, 0x40f, 1, 80},
                    {0x410, 0x42f, 1, 32}, {0x3c2, 0x3c2, 1, 1}};
    for (int i = 0; i < LENGTH(CAPITALS); i++)
        if (code >= CAPITALS[i].first && code <= CAPITALS[i].last &&
            (code - CAPITALS[i].first) % CAPITALS[i].step == 0)
            return code + CAPITALS[i].shift;
    return code;
}

/* A byte that is not UTF-8 counts as Latin-1, as a legacy terminal would have meant it. */
static int32_t take_letter(const char **at) {
    const char *start = *at;
    int32_t code = take_utf8(at);
    if (code == NOT_UTF8) {
        code = (unsigned char)*start;
        *at = start + 1;
    }
    return lower_case(code);
}

bool text_equal_ignoring_case(const char *a, const char *b) {
    while (*a && *b)
        if (take_letter(&a) != take_letter(&b))
            return false;
    return *a == *b;
}

bool text_to_int(const char *text, int *value) {
    char *end;
    long long number = strtoll(text, &end, 10);
    *value = (int)number;
    return end != text && *end == '\0' && number >= INT_MIN && number <= INT_MAX;
}
