/* Splitting one line into its heading, key, value and comment. */
#include "apps/options/ini.h"

#include "problems/typed.h"

#include <string.h>

static bool is_over(const char *text) {
    return !*text || *text == '#' || *text == ';';
}

/* The bytes before the first of `stops`, a comment or the end. */
static size_t span(const char *text, const char *stops) {
    size_t at = 0;
    while (text[at] && !strchr(stops, text[at])) {
        size_t spaces = typed_spaces(text + at);
        if (spaces > 0 && is_over(text + at + spaces))
            break;
        at += spaces > 0 ? spaces : 1;
    }
    return at;
}

/* Quotes close where the value ends, or before the = that follows a quoted name. `inside` receives
 * their content, or stays NULL if `text` does not start with such a pair. */
static Error *read_quoted(Pool *pool, const char *text, const char **inside, const char **rest) {
    char opening = 0, closing = 0;
    const char *start = text + typed_character(text, &opening);
    if (opening != '"' && opening != '\'')
        return NULL;
    for (const char *c = start; *c; c++) {
        const char *after = c + typed_character(c, &closing);
        after += typed_spaces(after);
        if (closing == opening && (is_over(after) || *after == '=')) {
            REQUIRE_MEMORY(*inside = typed_trim(pool, start, c - start));
            *rest = is_over(after) ? "" : after;
            break;
        }
    }
    return NULL;
}

static Error *read_value(Pool *pool, const char *text, const char **value) {
    const char *quoted = NULL, *rest = text;
    TRY(read_quoted(pool, text + typed_spaces(text), &quoted, &rest));
    REQUIRE_MEMORY(*value = typed_trim(pool, rest, span(rest, "")));
    if (quoted)
        REQUIRE_MEMORY(*value = pool_format(pool, "%s%s", quoted, *value));
    return NULL;
}

Error *ini_read_line(Pool *pool, const char *text, IniLine *line) {
    *line = (IniLine){0};
    for (text += typed_spaces(text); *text == '['; text += typed_spaces(text)) {
        const char *close = strchr(text, ']');
        if (!close)
            return error_input("cannot read the line; write 'key = value' or '[heading]'");
        text = close + 1;
        line->after_heading = true;
    }
    if (is_over(text))
        return NULL;
    size_t length = span(text, "=:");
    const char *key = typed_trim(pool, text, length);
    REQUIRE_MEMORY(key);
    REQUIRE_MEMORY(line->key = typed_plain(pool, key));
    if (text[length] != '=' && text[length] != ':')
        return NULL;
    line->separator = text[length];
    return read_value(pool, text + length + 1, &line->value);
}
