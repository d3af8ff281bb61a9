#include "output/xml.h"

#include <string.h>

char *xml_escape(Pool *pool, const char *text) {
    static const char special[] = "&<>\"";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    char *escaped = pool_zeros(pool, strlen(text) + 1, sizeof "&quot;");
    for (char *end = escaped; escaped && *text; text++) {
        const char *found = strchr(special, *text);
        if (found)
            end = stpcpy(end, entities[found - special]);
        else
            *end++ = *text;
    }
    return escaped;
}
