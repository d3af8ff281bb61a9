/* The program that solves one case. */
#include "apps/command.h"
#include "apps/program.h"

int main(int argc, char **argv) {
    return program_main(command_run, argc, argv);
}
