/* The bash completion of stokes_solve, from the option table. */
#include "apps/options/manual.h"
#include "apps/options/table.h"

static void print_value_completion(FILE *out, const Option *option) {
    fprintf(out, "    --%s)\n", option->name);
    if (option->choices) {
        fputs("        mapfile -t COMPREPLY < <(compgen -W '", out);
        for (int k = 0; option->choices(k); k++)
            fprintf(out, "%s%s", k ? " " : "", option->choices(k));
        fputs("' -- \"$word\")\n", out);
    } else if (option->endings) {
        fprintf(out, "        _stokes_solve_files '%s' \"$word\"\n", option->endings);
    }
    fputs("        ;;\n", out);
}

void manual_print_completion(FILE *out) {
    fputs("# bash completion for stokes_solve, made from its option table\n"
          "# shellcheck shell=bash\n"
          "_stokes_solve_files() {\n"
          "    compopt -o filenames 2>/dev/null\n"
          "    mapfile -t COMPREPLY < <({ compgen -d -- \"$2\"\n"
          "        compgen -f -- \"$2\" | grep -iE \"\\.($1)\\$\"; })\n"
          "}\n\n"
          "_stokes_solve() {\n"
          "    local word=$2\n"
          "    COMPREPLY=()\n"
          "    case $3 in\n",
          out);
    for (int i = 0; option_at(i); i++)
        if (option_at(i)->value)
            print_value_completion(out, option_at(i));
    fputs("    *)\n        mapfile -t COMPREPLY < <(compgen -W '", out);
    for (int i = 0; option_at(i); i++)
        fprintf(out, "%s--%s", i ? " " : "", option_name(i));
    fputs("' -- \"$word\")\n        ;;\n    esac\n}\n\ncomplete -F _stokes_solve stokes_solve\n",
          out);
}
