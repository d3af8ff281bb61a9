/* Gmsh and the ninety libraries that it needs have some 200,000 symbols to bind, and by default
 * each is sought in every library of the program first. That would be half the time of a small run,
 * so each library is opened by itself, with a search that starts from it. */
#include "mesh/generate/gmsh/library.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* Under a sanitizer or a preloaded allocator, Gmsh must find that malloc and not the C library's.
 */
static bool has_plain_malloc(void) {
    void *c_library = dlopen("libc.so.6", RTLD_LAZY | RTLD_NOLOAD);
    return c_library && dlsym(c_library, "malloc") == dlsym(RTLD_DEFAULT, "malloc");
}

/* A dependency that cannot be opened is left for Gmsh's own loading to find, or to report. */
static void *open_library(void) {
    const int mode = RTLD_LAZY | RTLD_LOCAL | (has_plain_malloc() ? RTLD_DEEPBIND : 0);
    char needed[] = GMSH_DEPENDENCIES; /* in link order, so the most basic is the last */
    for (char *space; (space = strrchr(needed, ' ')); *space = '\0')
        dlopen(space + 1, mode);
    return dlopen(GMSH_LIBRARY_NAME, mode);
}

static void *found(void *address) {
    if (address)
        return address;
    const char *cause = dlerror();
    bool is_missing = strstr(cause, "No such file") || strstr(cause, "symbol");
    gmsh_end(SYSTEM_LINE, "%s; %s", cause,
             is_missing ? "install Gmsh's library, or give a .msh file" : MEMORY_MEND);
}

/* Keeps a script's Exit from running the parent's exit handlers. */
static void on_script_exit(void) {
    gmsh_end(EXIT_LINE, "by the script");
}

void gmsh_start(Gmsh *gmsh) {
    void *library = found(open_library());
#define GMSH_LOAD(name) gmsh->name = (__typeof__(gmsh->name))found(dlsym(library, "gmsh" #name));
    GMSH_FUNCTIONS(GMSH_LOAD)
    const bool read_configuration = false;
#if GMSH_BEFORE_4_9
    gmsh->Initialize(0, NULL, read_configuration, &gmsh->status);
#else
    const bool run_as_application = false;
    gmsh->Initialize(0, NULL, read_configuration, run_as_application, &gmsh->status);
#endif
    atexit(on_script_exit);
    gmsh_script(gmsh, "General.AbortOnError = 1; General.Verbosity = 2; General.NoPopup = 1;"
                      "General.ExpertMode = 1; General.NumThreads = 1;");
}
