/* Finding a name in a list, or the nearest one by the Damerau-Levenshtein distance. */
#include "problems/choice.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { WORD_MAX = 48 }; /* longer words are compared by their beginning */

int choice_find(NameList *names, const char *word) {
    for (int i = 0; names(i); i++)
        if (text_equal_ignoring_case(names(i), word))
            return i;
    return -1;
}

int choice_find_among(const char *const *names, int count, const char *word) {
    int found = -1;
    for (int i = 0; i < count; i++) {
        if (strcmp(names[i], word) == 0)
            return i;
        if (found < 0 && text_equal_ignoring_case(names[i], word))
            found = i;
    }
    return found;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* How many letters must be added, dropped, changed or swapped to turn a into b. */
static int edit_distance(const char *a, int rows, const char *b, int columns) {
    int d[WORD_MAX + 1][WORD_MAX + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1,
                            d[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[rows][columns];
}

const char *choice_nearest(const char *const *names, int count, const char *word) {
    int length = (int)strnlen(word, WORD_MAX);
    const char *nearest = NULL;
    int best = 1 + length / 3; /* with more than a third wrong, it is another word */
    for (int i = 0; i < count; i++) {
        int name_length = (int)strnlen(names[i], WORD_MAX);
        int common = least(length, name_length);
        int distance = edit_distance(word, length, names[i], name_length);
        if (common >= 3 && (text_starts_ignoring_case(word, names[i]) ||
                            text_starts_ignoring_case(names[i], word)))
            distance = least(distance, 1); /* cut short, or spelt out */
        if (distance < best) {
            best = distance;
            nearest = names[i];
        }
    }
    return nearest;
}

char *choice_join(Pool *pool, const char *const *names, int count, const char *separator) {
    size_t size = 1;
    for (int i = 0; i < count; i++)
        size += strlen(names[i]) + strlen(separator);
    char *text = pool_zeros(pool, size, 1);
    char *end = text;
    for (int i = 0; text && i < count; i++)
        end = stpcpy(stpcpy(end, i ? separator : ""), names[i]);
    return text;
}

Error *choice_unknown(const char *what, const char *word, const char *const *names, int count) {
    SCRATCH(scratch);
    const char *choices = choice_join(scratch, names, count, ", ");
    REQUIRE_MEMORY(choices);
    const char *nearest = choice_nearest(names, count, word);
    if (nearest)
        return error_input("unknown %s '%s'; did you mean '%s'? The choices are: %s", what, word,
                           nearest, choices);
    return error_input("unknown %s '%s'. The choices are: %s", what, word, choices);
}

int choice_collect(NameList *names, const char *array[NAMES_MAX]) {
    int count = 0;
    for (; count < NAMES_MAX && names(count); count++)
        array[count] = names(count);
    return count;
}

Error *choice_read(const char *what, NameList *names, const char *word, int *index) {
    *index = choice_find(names, word);
    if (*index >= 0)
        return NULL;
    const char *array[NAMES_MAX];
    int count = choice_collect(names, array);
    return choice_unknown(what, word, array, count);
}
