/* Checking, before any work, that each file can be written and overwrites no other. */
#include "apps/destinations.h"

#include "output/export.h"
#include "output/path.h"
#include "output/plot.h"
#include "output/result.h"
#include "output/staged.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *role, *path; /* the path is NULL if there is no such file */
} Place;

static bool is_stdout(const char *path) {
    struct stat file, out;
    return path && strcmp(path, "/dev/null") != 0 && stat(path, &file) == 0 &&
           fstat(STDOUT_FILENO, &out) == 0 && file.st_dev == out.st_dev &&
           file.st_ino == out.st_ino;
}

static int count_on_stdout(const Options *options) {
    return (options->report && strcmp(options->report, "-") == 0) + is_stdout(options->report) +
           is_stdout(options->output) + is_stdout(options->plot);
}

bool destinations_take_stdout(const Options *options) {
    return count_on_stdout(options) > 0;
}

static Error *check_stdout_is_not_shared(const Options *options) {
    if (count_on_stdout(options) <= 1)
        return NULL;
    return error_input("standard output can hold only one of --report, --output and --plot; give "
                       "the others a file");
}

/* Of `place` and the places before it. */
static Error *check_apart(const Place *first, const Place *place) {
    for (const Place *other = first; other < place; other++)
        if (other->path && path_same_file(place->path, other->path))
            return error_input("%s '%s' would overwrite %s '%s'; choose another name", place->role,
                               place->path, other->role, other->path);
    return NULL;
}

static Error *check_all_apart(const Comm *comm, const Options *options, const char *report) {
    const Place places[] = {
        {"the mesh", options->the_case.mesh},
        {"the case file", options->case_file},
        {"--report", report},
        {"--plot", options->plot},
        {"--export-system", options->export_system},
    };
    for (const Place *place = places; place < places + LENGTH(places); place++) {
        if (place->path)
            TRY(comm_agree(comm, check_apart(places, place)));
        if (place->path && options->output)
            TRY(result_check_apart(comm, options->output, place->path));
    }
    return NULL;
}

Error *destinations_check(Pool *pool, const Comm *comm, Options *options, const char **result) {
    const char *report =
        options->report && strcmp(options->report, "-") != 0 ? options->report : NULL;
    *result = NULL;
    TRY(comm_agree(comm, check_stdout_is_not_shared(options)));
    if (!options->output && !options->no_output)
        REQUIRE_MEMORY(options->output = pool_format(pool, "%s.vtu", options->the_case.name));
    if (options->output) {
        TRY(result_name(pool, comm, options->output, result));
        TRY(result_check(comm, options->output));
    }
    if (report)
        TRY(comm_agree(comm, comm->rank == 0 ? staged_check(report) : NULL));
    if (options->plot)
        TRY(plot_check(comm, options->plot));
    if (options->export_system)
        TRY(export_check(comm, options->export_system));
    return check_all_apart(comm, options, report);
}
