/* The option table, written out for people and for bash. */
#pragma once

#include <stdio.h>

void manual_print_help(FILE *out);
void manual_print_man_page(FILE *out);
void manual_print_completion(FILE *out);
