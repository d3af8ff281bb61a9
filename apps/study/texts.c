/* Growing, splitting and searching lists of strings. */
#include "apps/study/texts.h"

#include "problems/typed.h"

#include <string.h>

Error *texts_add(Pool *pool, Texts *texts, const char *text) {
    const char **items = texts->items;
    REQUIRE_MEMORY(text);
    RESERVE(pool, items, texts->count + 1);
    items[texts->count++] = text;
    texts->items = items;
    return NULL;
}

Error *texts_split(Pool *pool, const char *text, char separator, Texts *texts) {
    for (const char *part = text;; part++) {
        size_t length = strcspn(part, (char[]){separator, '\0'});
        TRY(texts_add(pool, texts, typed_trim(pool, part, length)));
        if (!*texts->items[texts->count - 1])
            return error_input("'%s' has an empty part; check each '%c'", text, separator);
        part += length;
        if (!*part)
            return NULL;
    }
}

int texts_find(const Texts *texts, const char *text) {
    for (int i = 0; i < texts->count; i++)
        if (strcmp(texts->items[i], text) == 0)
            return i;
    return -1;
}
