/* Case files: INI files whose keys are the flags' names. Sections are only headings. */
#include "apps/options/setter.h"

#include <ini.h>
#include <string.h>

enum { LINE_BYTES_MAX = 8192 };

typedef struct {
    Setter *setter;
    const char *path;
    const char *rest; /* the text that inih has not had yet */
    int line;
    Error *error;
} CaseFile;

/* Word processors and web pages put these in place of plain characters. */
static void make_plain(char *text) {
    static const struct {
        const char *fancy;
        char plain;
    } SWAPS[] = {{"\u00a0", ' '}, {"\u202f", ' '},  {"\u2212", '-'}, {"\u201c", '"'},
                 {"\u201d", '"'}, {"\u2018", '\''}, {"\u2019", '\''}};
    char *end = text;
    while (*text) {
        int swap = 0;
        while (swap < LENGTH(SWAPS) &&
               strncmp(text, SWAPS[swap].fancy, strlen(SWAPS[swap].fancy)) != 0)
            swap++;
        bool found = swap < LENGTH(SWAPS);
        *end++ = found ? SWAPS[swap].plain : *text;
        text += found ? strlen(SWAPS[swap].fancy) : 1;
    }
    *end = '\0';
}

/* Hands inih a line without its end, or its indentation, which would continue the line before. */
static char *next_line(char *buffer, int size, void *stream) {
    CaseFile *file = stream;
    if (file->error || !*file->rest)
        return NULL;
    file->line++;
    const char *start = file->rest + strspn(file->rest, " \t\f\v");
    size_t length = strcspn(start, "\r\n");
    if (length >= (size_t)size) {
        file->error = error_input("%s:%d: the line is over %d bytes long; shorten it", file->path,
                                  file->line, size - 1);
        return NULL;
    }
    memcpy(buffer, start, length);
    buffer[length] = '\0';
    file->rest = start + length;
    file->rest += strncmp(file->rest, "\r\n", 2) == 0 ? 2 : *file->rest != '\0';
    return buffer;
}

static char *unquoted(Pool *pool, const char *value) {
    size_t length = strlen(value);
    bool quoted = length >= 2 && strchr("\"'", value[0]) && value[length - 1] == value[0];
    return quoted ? words_trim(pool, value + 1, length - 2) : words_trim(pool, value, length);
}

/* A path in a case file starts from that file's folder, and may be written as on Windows. */
static char *beside_case_file(Pool *pool, const char *case_path, char *path) {
    for (char *c = strchr(path, '\\'); c; c = strchr(c, '\\'))
        *c = '/';
    const char *slash = strrchr(case_path, '/');
    if (!slash || !*path || *path == '/' || strcmp(path, "-") == 0)
        return path;
    return pool_format(pool, "%.*s/%s", (int)(slash - case_path), case_path, path);
}

static Error *find_key(const char *key, int *index) {
    *index = setter_find(key + strspn(key, "-"));
    if (*index >= 0 && option_at(*index)->flag_only)
        return error_input("'%s' works only as a flag; remove the line", key);
    if (*index >= 0)
        return NULL;
    const char *keys[NAMES_MAX];
    int count = 0;
    for (int i = 0; option_at(i); i++)
        if (!option_at(i)->flag_only)
            keys[count++] = option_name(i);
    return words_unknown("key", key, keys, count);
}

static Error *apply_key(const CaseFile *file, const char *key, const char *value) {
    Pool *pool = file->setter->pool;
    int index = 0;
    TRY(error_context(find_key(key, &index), "%s:%d", file->path, file->line));
    const Option *option = option_at(index);
    const char *origin = pool_format(pool, "%s:%d: %s", file->path, file->line, option->name);
    REQUIRE_MEMORY(origin);
    char *text = unquoted(pool, value ? value : option->value ? "" : "true");
    REQUIRE_MEMORY(text);
    if (option->endings)
        REQUIRE_MEMORY(text = beside_case_file(pool, file->path, text));
    return setter_set(file->setter, index, (Statement){text, origin, SOURCE_CASE_FILE});
}

static int on_key(void *context, const char *section, const char *key, const char *value) {
    (void)section;
    CaseFile *file = context;
    file->error = apply_key(file, key, value);
    return !file->error;
}

Error *setter_read_case(Setter *setter, const char *path, Text bytes) {
    SCRATCH(scratch);
    Text text;
    TRY(error_context(text_decode_wide(scratch, &bytes), "%s", path));
    TRY(text_decode_legacy(scratch, bytes.bytes, bytes.size, &text));
    if (strlen(text.bytes) != text.size || text.bytes[0] == '$')
        return error_input("%s is not a case file; --case takes an INI file of 'key = value' "
                           "lines, and a mesh goes with --mesh",
                           path);
    make_plain(text.bytes);

    static char comment_marks[] = ";#";
    ini_inline_comment_prefixes = comment_marks;
    ini_allow_no_value = true;
    ini_use_stack = false;
    ini_max_line = ini_initial_alloc = LINE_BYTES_MAX;
    CaseFile file = {.setter = setter, .path = path, .rest = text.bytes};
    int bad_line = ini_parse_stream(next_line, &file, on_key, &file);
    if (file.error || bad_line == 0)
        return file.error;
    if (bad_line < 0)
        return error_out_of_memory();
    return error_input("%s:%d: cannot read the line; write 'key = value' or '[heading]'", path,
                       bad_line);
}
