/* Stores values in Options, whichever source they come from. */
#pragma once

#include "apps/options/table.h"

/* Give it the flags first, then the case file. */
typedef struct {
    Pool *pool;
    Options *options;
    Statement given[OPTIONS_MAX]; /* what each option holds now */
} Setter;

/* The option that `name` means in any letter case, with _ or a space for -; -1 if none. */
int setter_find(const char *name);

/* Checks the value, and stores it unless a later source has set this option or its rival. Two
 * different values from one source are an error. The text of a switch is a word for true or false.
 * The statement's strings must last as long as the options. */
Error *setter_set(Setter *setter, int index, Statement value);

/* Applies the keys of a case file, given its bytes. */
Error *setter_read_case(Setter *setter, const char *path, Text bytes);
