/* A step of the build: prints a man page or the bash completion. */
#include "apps/options/manual.h"
#include "apps/study/manual.h"

#include <string.h>

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "man") == 0)
        manual_print_man_page(stdout);
    else if (argc == 2 && strcmp(argv[1], "study-man") == 0)
        study_print_man_page(stdout);
    else if (argc == 2 && strcmp(argv[1], "bash") == 0)
        manual_print_completion(stdout);
    else
        return fputs("Usage: stokes_manual man|study-man|bash\n", stderr), 2;
    return fflush(stdout) != 0;
}
