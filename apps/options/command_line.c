/* Reading flags, and then the case file that they name. */
#include "apps/options/setter.h"
#include "problems/choice.h"
#include "problems/typed.h"

#include <string.h>

static bool is_long_flag(const char *word) {
    return strncmp(word, "--", 2) == 0;
}

static Error *unknown_flag(Pool *pool, const char *flag) {
    const char *flags[NAMES_MAX];
    int count = choice_collect(option_name, flags);
    const char *nearest = choice_nearest(flags, count, flag + strspn(flag, "-"));
    for (int i = 0; i < count; i++)
        REQUIRE_MEMORY(flags[i] = pool_format(pool, "--%s", flags[i]));
    const char *choices = choice_join(pool, flags, count, ", ");
    REQUIRE_MEMORY(choices);
    if (nearest)
        return error_input("unknown flag '%s'; did you mean '--%s'? The choices are: %s", flag,
                           nearest, choices);
    return error_input("unknown flag '%s'. The choices are: %s", flag, choices);
}

static Error *stray_word(const char *word) {
    if (choice_find(built_in_name, word) >= 0)
        return error_input("'%s' needs a flag before it; write --problem %s", word, word);
    return error_input("'%s' belongs to no flag. A file needs --mesh or --case before it, and a "
                       "value with spaces needs quotes; --help has more",
                       word);
}

/* Reads the flag at argv[*at] with its value, and moves past them. */
static Error *read_flag(Setter *setter, int argc, const char *const *argv, int *at) {
    const char *word = argv[(*at)++];
    if (word[0] != '-')
        return stray_word(word);
    const char *flag = typed_trim(setter->pool, word, strcspn(word, "="));
    REQUIRE_MEMORY(flag);
    int index = is_long_flag(flag) ? setter_find(flag + 2) : -1;
    if (index < 0)
        return unknown_flag(setter->pool, flag);

    const Option *option = option_at(index);
    const char *equals = strchr(word, '=');
    const char *value = equals ? equals + 1 : "true";
    if (option->value && !equals) {
        if (*at == argc || is_long_flag(argv[*at]))
            return error_input("%s needs a value; write %s %s", flag, flag, option->value);
        value = argv[(*at)++];
    }
    return setter_set(setter, index, (Statement){value, flag, SOURCE_FLAG});
}

static bool asks_for_help(int argc, const char *const *argv) {
    for (int at = 1; at < argc; at++)
        if (strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0)
            return true;
    return false;
}

static Source source_of(const Setter *setter, const char *option) {
    return setter->given[setter_find(option)].source;
}

Error *options_read(Pool *pool, int argc, const char *const *argv, Options *options) {
    *options = (Options){.help = asks_for_help(argc, argv)};
    Setter setter = {.pool = pool, .options = options};
    for (int at = 1; at < argc && !options->help;)
        TRY(read_flag(&setter, argc, argv, &at));
    if (!options->case_file || options->help || options->version)
        return NULL;
    Text bytes;
    TRY(text_read_file(pool, options->case_file, &bytes));
    TRY(setter_read_case(&setter, options->case_file, bytes));
    if (options->info && source_of(&setter, "plot") < source_of(&setter, "info"))
        options->plot = NULL; /* the case's picture of the flow is not for its faces to replace */
    return NULL;
}

Error *options_read_case(Pool *pool, const char *path, Text bytes, Options *options) {
    *options = (Options){0};
    Setter setter = {.pool = pool, .options = options};
    return setter_read_case(&setter, path, bytes);
}
