/* Reading the flags of stokes_study. Those of stokes_solve are kept for its own parser. */
#include "apps/study/request.h"

#include <math.h>
#include <string.h>

#include "apps/options/setter.h"
#include "problems/choice.h"
#include "problems/typed.h"

enum { SCAN_VALUES_MAX = 200 };

static Error *read_range(Pool *pool, const char *text, Texts *values) {
    Texts parts = {0};
    double number[3];
    TRY(texts_split(pool, text, ':', &parts));
    if (parts.count != 3)
        return error_input("'%s' is no range; write FROM:TO:STEP, as in 0.5:1:0.1", text);
    for (int k = 0; k < 3; k++)
        TRY(typed_number(parts.items[k], &number[k]));
    double steps = floor((number[1] - number[0]) / number[2] + 1e-9);
    if (!(steps >= 0 && steps < SCAN_VALUES_MAX))
        return error_input("the range '%s' must hold 1 to %d values; check its step", text,
                           SCAN_VALUES_MAX);
    for (int k = 0; k <= (int)steps; k++)
        TRY(texts_add(pool, values, pool_format(pool, "%.10g", number[0] + k * number[2])));
    return NULL;
}

static const char *scan_key(int index) {
    static const char *const KEYS[] = {"eta",   "eta-u",      "eta-p",       "omega",
                                       "gamma", "pre-sweeps", "post-sweeps", "restart"};
    return index < LENGTH(KEYS) ? KEYS[index] : NULL;
}

static Error *read_scan(Pool *pool, const char *text, Request *request) {
    const char *equals = strchr(text, '=');
    if (!equals)
        return error_input("write KEY=VALUES, as in eta=0.6,0.8,1 or omega=0.4:1:0.1");
    if (request->scan_count == SCANS_MAX)
        return error_input("at most two parameters can be scanned at once");
    const char *key = typed_trim(pool, text, equals - text);
    int index = 0;
    REQUIRE_MEMORY(key);
    TRY(choice_read("parameter", scan_key, key, &index));
    Scan *scan = &request->scans[request->scan_count++];
    scan->key = scan_key(index);
    if (strchr(equals, ':'))
        return read_range(pool, equals + 1, &scan->values);
    return texts_split(pool, equals + 1, ',', &scan->values);
}

/* In the order of OWN_FLAGS. Those up to OUTPUT take a value. */
typedef enum { PROBLEMS, SIZES, METHODS, SCAN, REPEAT, OUTPUT, PAPER, RESUME, VERSION } OwnFlag;

static const char *own_flag(int index) {
    static const char *const OWN_FLAGS[] = {"--problems", "--sizes",  "--methods",
                                            "--scan",     "--repeat", "--output",
                                            "--paper",    "--resume", "--version"};
    return index < LENGTH(OWN_FLAGS) ? OWN_FLAGS[index] : NULL;
}

static Error *store(Pool *pool, OwnFlag flag, const char *value, Request *request) {
    Texts *lists[] = {&request->problems, &request->sizes, &request->methods};
    if (flag <= METHODS)
        return texts_split(pool, value, ',', lists[flag]);
    if (flag == SCAN)
        return read_scan(pool, value, request);
    if (flag == REPEAT && !(text_to_int(value, &request->repeats) && request->repeats > 0))
        return error_input("'%s' is out of range; give a whole number from 1 up", value);
    if (flag == OUTPUT)
        request->name = value;
    request->paper |= flag == PAPER;
    request->resume |= flag == RESUME;
    request->version |= flag == VERSION;
    return NULL;
}

/* Lets through the flags of stokes_solve that mean the same in a study. */
static Error *check_common_flag(const char *flag) {
    static const char *const INSTEAD[][2] = {
        {"problem", "use --problems"},
        {"mesh", "use --problems"},
        {"case", "use --problems"},
        {"dofs", "use --sizes"},
        {"solver", "use --methods"},
        {"relax", "use --methods"},
        {"info", "use stokes_solve"},
        {"report", "the CSV file has the runs"},
        {"plot", "the figures are always drawn"},
        {"accuracy", "use --sizes"},
        {"permeability", "use stokes_solve"},
        {"probe", "use stokes_solve"},
        {"export-system", "use stokes_solve"},
        {"no-output", "no flow is written anyway"},
    };
    int option = setter_find(flag + 2);
    if (option < 0) {
        const char *own[NAMES_MAX];
        return choice_unknown("flag", flag, own, choice_collect(own_flag, own));
    }
    for (int k = 0; k < LENGTH(INSTEAD); k++)
        if (option == setter_find(INSTEAD[k][0]))
            return error_input("%s is not for stokes_study: %s", flag, INSTEAD[k][1]);
    return NULL;
}

/* Reads the word at argv[*at], with its value if the flag is ours, and moves past them. */
static Error *read_word(Pool *pool, int argc, const char *const *argv, int *at, Request *request) {
    const char *word = argv[(*at)++], *equals = strchrnul(word, '=');
    const char *flag = typed_trim(pool, word, equals - word);
    REQUIRE_MEMORY(flag);
    int index = choice_find(own_flag, flag);
    if (index < 0) {
        if (strncmp(flag, "--", 2) == 0)
            TRY(check_common_flag(flag));
        return texts_add(pool, &request->common, word);
    }
    const char *value = *equals ? equals + 1 : "";
    if (index <= OUTPUT && !*equals && *at < argc && strncmp(argv[*at], "--", 2) != 0)
        value = argv[(*at)++];
    if ((index <= OUTPUT) != (*value != 0))
        return error_input("%s %s value; --help has more", flag, *value ? "takes no" : "needs a");
    return error_context(store(pool, (OwnFlag)index, value, request), "%s", flag);
}

Error *request_read(Pool *pool, int argc, const char *const *argv, Request *request) {
    *request = (Request){.name = "study", .repeats = 1};
    for (int at = 1; at < argc; at++)
        request->help |= strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0;
    for (int at = 1; at < argc && !request->help;)
        TRY(read_word(pool, argc, argv, &at, request));
    if (request->problems.count == 0 && !request->paper && !request->help && !request->version)
        return error_input("give --problems LIST or --paper, as in 'stokes_study --problems "
                           "step,cavity'; --help has more");
    return NULL;
}
