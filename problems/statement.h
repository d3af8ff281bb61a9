/* Something that the user said, kept as text with where it was said. */
#pragma once

#include "base/pool.h"

/* Where two statements disagree, the one from the later source holds. */
typedef enum { SOURCE_NONE, SOURCE_BUILT_IN, SOURCE_CASE_FILE, SOURCE_FLAG } Source;

/* A value that can be understood only once there is a mesh. */
typedef struct {
    const char *text;   /* "inlet=flow:5e-6" */
    const char *origin; /* for messages: "--bc" or "pipe.ini:4: bc" */
    Source source;
} Statement;

typedef struct {
    int count;
    Statement *items;
} Statements;

/* The list must live in `pool`. The statement's strings are not copied. */
Error *statements_add(Pool *pool, Statements *list, Statement statement);

/* Consumes `error` and returns it with the statement and its origin before it. NULL stays NULL. */
Error *statement_blame(const Statement *statement, Error *error);
