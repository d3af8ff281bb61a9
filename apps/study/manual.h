/* The flags of stokes_study, written out for people. */
#pragma once

#include <stdio.h>

void study_print_help(FILE *out);
void study_print_man_page(FILE *out);
