/* Lists of statements, and errors that quote one. */
#include "problems/statement.h"

Error *statements_add(Pool *pool, Statements *list, Statement statement) {
    Statement *items = list->items;
    RESERVE(pool, items, list->count + 1);
    items[list->count++] = statement;
    list->items = items;
    return NULL;
}

Error *statement_blame(const Statement *statement, Error *error) {
    return error_context(error, "%s '%s'", statement->origin, statement->text);
}
