/* Reading whole files, their encodings, letter case and file endings. */
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/threads.h"

enum { NOT_UTF8 = -1 };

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

/* Converts to UTF-8. A unit of `unit` bytes that means nothing becomes the replacement mark. */
static Error *decode(Pool *pool, const char *encoding, size_t unit, const char *bytes, size_t size,
                     Text *text) {
    static const char REPLACEMENT[] = {'\xef', '\xbf', '\xbd'};
    size_t left = size / unit * unit, room = size / unit * sizeof REPLACEMENT;
    NEW(pool, text->bytes, room + TEXT_PADDING);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return error_system("this system cannot convert text from %s: save it as UTF-8", encoding);
    char *in = (char *)bytes, *out = text->bytes;
    while (iconv(converter, &in, &left, &out, &room) == (size_t)-1) {
        out = mempcpy(out, REPLACEMENT, sizeof REPLACEMENT);
        room -= sizeof REPLACEMENT;
        in += unit;
        left -= unit;
    }
    iconv_close(converter);
    finish(text, out - text->bytes);
    return NULL;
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

static bool starts_as_utf16(const Text *text, bool big_endian) {
    const unsigned char *bytes = (const unsigned char *)text->bytes;
    int32_t first = utf16_unit(bytes, big_endian), second = utf16_unit(bytes + 2, big_endian);
    return first == 0xfeff || (first > 0 && first < 0x80 && second > 0 && second < 0x100);
}

Error *text_decode_wide(Pool *pool, Text *text) {
    bool big_endian = starts_as_utf16(text, true);
    if (big_endian || starts_as_utf16(text, false))
        TRY(decode(pool, big_endian ? "UTF-16BE" : "UTF-16LE", 2, text->bytes, text->size, text));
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
    TRY(text_copy(pool, bytes, size, text));
    if (is_utf8(text))
        return NULL;
    pool_free(pool, text->bytes);
    return decode(pool, "WINDOWS-1252", 1, bytes, size, text);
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

int text_compare_ignoring_case(const char *a, const char *b) {
    while (*a && *b) {
        int32_t order = take_letter(&a) - take_letter(&b);
        if (order != 0)
            return order;
    }
    return (*a != '\0') - (*b != '\0');
}

bool text_equal_ignoring_case(const char *a, const char *b) {
    return text_compare_ignoring_case(a, b) == 0;
}

const char *text_after_prefix(const char *text, const char *prefix) {
    while (*prefix)
        if (!*text || take_letter(&text) != take_letter(&prefix))
            return NULL;
    return text;
}

bool text_starts_ignoring_case(const char *text, const char *prefix) {
    return text_after_prefix(text, prefix) != NULL;
}

/* The last dot of the file's own name among the first `length` bytes of `path`, or their end. */
static const char *last_ending(const char *path, size_t length) {
    const char *dot = memrchr(path, '.', length);
    return dot && !strchr(dot, '/') ? dot : path + length;
}

bool file_has_ending(const char *path, const char *ending) {
    return text_equal_ignoring_case(last_ending(path, strlen(path)), ending);
}

const char *file_format_ending(const char *path) {
    const char *last = last_ending(path, strlen(path));
    return file_has_ending(path, ".gz") ? last_ending(path, last - path) : last;
}

bool file_has_format(const char *path, const char *ending) {
    const char *rest = text_after_prefix(file_format_ending(path), ending);
    return rest && (!*rest || text_equal_ignoring_case(rest, ".gz"));
}

bool text_to_int(const char *text, int *value) {
    char *end;
    long long number = strtoll(text, &end, 10);
    *value = (int)number;
    return end != text && *end == '\0' && number >= INT_MIN && number <= INT_MAX;
}
