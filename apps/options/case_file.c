/* Case files: INI files whose keys are the flags' names. Sections are only headings. */
#include "apps/options/ini.h"
#include "apps/options/setter.h"
#include "problems/choice.h"
#include "problems/typed.h"

#include <string.h>
#include <unistd.h>

enum { LINE_BYTES_MAX = 8191 }; /* room for the longest formula, but not for a file of data */

/* A path in a case file starts from that file's folder, and may be written as on Windows. */
static char *beside_case_file(Pool *pool, const char *case_path, char *path) {
    for (char *c = strchr(path, '\\'); c; c = strchr(c, '\\'))
        *c = '/';
    const char *slash = strrchr(case_path, '/');
    if (!slash || !*path || *path == '/' || strcmp(path, "-") == 0)
        return path;
    return pool_format(pool, "%.*s/%s", (int)(slash - case_path), case_path, path);
}

static Error *read_path(Pool *pool, const char *case_path, char **path) {
    char *plain = typed_plain(pool, *path);
    REQUIRE_MEMORY(plain);
    REQUIRE_MEMORY(plain = beside_case_file(pool, case_path, plain));
    REQUIRE_MEMORY(*path = beside_case_file(pool, case_path, *path));
    if (access(*path, F_OK) != 0 && access(plain, F_OK) == 0)
        *path = plain; /* an editor has curled the apostrophe of a file that exists */
    return NULL;
}

static int option_of(const char *key) {
    return setter_find(key + strspn(key, "-"));
}

static Error *find_key(const char *key, int *index) {
    *index = option_of(key);
    if (*index >= 0 && option_at(*index)->flag_only)
        return error_input("'%s' works only as a flag; remove the line", key);
    if (*index >= 0)
        return NULL;
    const char *keys[NAMES_MAX];
    int count = 0;
    for (int i = 0; option_at(i); i++)
        if (!option_at(i)->flag_only)
            keys[count++] = option_name(i);
    return choice_unknown("key", key, keys, count);
}

/* As in "[Flow] water at 20 C". What may be meant as a key is read as one, so that none is lost. */
static bool is_remark(const IniLine *line) {
    if (!line->after_heading || line->separator == '=' || option_of(line->key) >= 0)
        return false;
    char first_word[OPTION_NAME_BYTES] = "";
    size_t length = strcspn(line->key, " \t");
    if (length < sizeof first_word)
        memcpy(first_word, line->key, length);
    return option_of(first_word) < 0 || !strpbrk(line->key, "0123456789");
}

static Error *apply_line(Setter *setter, const char *path, int number, const char *text) {
    Pool *pool = setter->pool;
    IniLine line;
    TRY(error_context(ini_read_line(pool, text, &line), "%s:%d", path, number));
    if (!line.key || is_remark(&line))
        return NULL;
    int index = 0;
    TRY(error_context(find_key(line.key, &index), "%s:%d", path, number));
    const Option *option = option_at(index);
    const char *origin = pool_format(pool, "%s:%d: %s", path, number, option->name);
    REQUIRE_MEMORY(origin);
    char *value = pool_format(pool, "%s", line.value ? line.value : option->value ? "" : "true");
    REQUIRE_MEMORY(value);
    if (option->endings)
        TRY(read_path(pool, path, &value));
    return setter_set(setter, index, (Statement){value, origin, SOURCE_CASE_FILE});
}

Error *setter_read_case(Setter *setter, const char *path, Text bytes) {
    SCRATCH(scratch);
    TRY(error_context(text_decode_wide(scratch, &bytes), "%s", path));
    if (strlen(bytes.bytes) != bytes.size || bytes.bytes[0] == '$')
        return error_input("%s is not a case file; --case takes an INI file of 'key = value' "
                           "lines, and a mesh goes with --mesh",
                           path);

    const char *rest = bytes.bytes;
    for (int number = 1; *rest; number++) {
        const char *line = rest, *end = line + strcspn(line, "\r\n");
        if (end - line > LINE_BYTES_MAX)
            return error_input("%s:%d: the line is over %d bytes long; shorten it", path, number,
                               LINE_BYTES_MAX);
        rest = end + (strncmp(end, "\r\n", 2) == 0 ? 2 : *end != '\0');
        Text text; /* line by line, as a file may have been through several editors */
        TRY(text_decode_legacy(scratch, line, end - line, &text));
        TRY(apply_line(setter, path, number, text.bytes));
    }
    return NULL;
}
