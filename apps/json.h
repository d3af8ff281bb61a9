/* Building JSON with Jansson. Its constructors return NULL when out of memory, and these functions,
 * like its packing, consume their arguments and fail on a NULL. So json_save alone need check. */
#pragma once

#include "base/error.h"

#include <jansson.h>

/* null for NaN and infinity, which JSON lacks. */
json_t *json_of_number(double value);
json_t *json_of_numbers(const double *values, int count);

/* From any encoding, as file names and flags come in; null for NULL. */
json_t *json_of_text(const char *bytes);

/* Each returns its first argument, or releases it and returns NULL. */
json_t *json_with_item(json_t *array, json_t *item);
json_t *json_with_member(json_t *object, const char *key, json_t *value);
json_t *json_with_members(json_t *object, json_t *members);

/* The path "-" is standard output. */
Error *json_save(const char *path, const json_t *json);
