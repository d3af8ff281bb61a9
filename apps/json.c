/* JSON values from ours, and writing them out. */
#include "apps/json.h"

#include "base/text.h"
#include "output/staged.h"

#include <errno.h>
#include <math.h>
#include <string.h>

json_t *json_of_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_of_text(const char *bytes) {
    if (!bytes)
        return json_null();
    SCRATCH(scratch);
    Text text = {0};
    Error *error = text_decode_legacy(scratch, bytes, strlen(bytes), &text);
    json_t *json = error ? NULL : json_string(text.bytes);
    error_free(error);
    return json;
}

json_t *json_with_item(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *json_with_members(json_t *object, json_t *members) {
    if (json_object_update_new(object, members) == 0)
        return object;
    json_decref(object);
    return NULL;
}

json_t *json_with_member(json_t *object, const char *key, json_t *value) {
    json_auto_t *name = json_of_text(key);
    if (json_object_set_new(object, json_string_value(name), value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

json_t *json_of_numbers(const double *values, int count) {
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        array = json_with_item(array, json_of_number(values[i]));
    return array;
}

Error *json_save(const char *path, const json_t *json) {
    size_t size = json_dumpb(json, NULL, 0, JSON_INDENT(2));
    REQUIRE_MEMORY(size);
    SCRATCH(scratch);
    char *text = NULL;
    NEW(scratch, text, size + 1);
    REQUIRE_MEMORY(json_dumpb(json, text, size, JSON_INDENT(2)));
    text[size++] = '\n';

    if (strcmp(path, "-") != 0)
        return staged_save(path, text, size);
    if (fwrite(text, 1, size, stdout) != size || fflush(stdout) != 0)
        return error_system("cannot write the report to standard output: %s", strerror(errno));
    return NULL;
}
