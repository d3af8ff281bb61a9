/* The program that compares solvers. */
#include "apps/program.h"
#include "apps/study/study.h"

int main(int argc, char **argv) {
    return program_main(study_run, argc, argv);
}
