#include "mesh/read/vtk/numbers.h"

#include "mesh/read/scanner.h"
#include "mesh/read/vtk/bytes.h"

typedef struct {
    const char *name;
    enum { SIGNED, UNSIGNED, REAL } kind;
    int bytes;
} VtkType;

static const VtkType TYPES[] = {
    {"Int8", SIGNED, 1},     {"Int16", SIGNED, 2},    {"Int32", SIGNED, 4},
    {"Int64", SIGNED, 8},    {"UInt8", UNSIGNED, 1},  {"UInt16", UNSIGNED, 2},
    {"UInt32", UNSIGNED, 4}, {"UInt64", UNSIGNED, 8}, {"Float32", REAL, 4},
    {"Float64", REAL, 8},
};

static const VtkType *find_type(const VtkArray *array) {
    for (int i = 0; i < LENGTH(TYPES); i++)
        if (strcmp(TYPES[i].name, array->type) == 0)
            return &TYPES[i];
    return NULL;
}

bool vtk_holds_numbers(const VtkArray *array) {
    return find_type(array) != NULL;
}

static double number_of_bits(VtkType type, uint64_t bits) {
    int spare = 64 - 8 * type.bytes;
    if (type.kind == REAL)
        return real_of_bits(bits, type.bytes);
    return type.kind == SIGNED ? (double)((int64_t)(bits << spare) >> spare) : (double)bits;
}

static Error *read_binary(Pool *pool, const VtkDocument *document, const VtkArray *array,
                          int64_t count, double **numbers) {
    SCRATCH(scratch);
    VtkType type = *find_type(array);
    const uint8_t *bytes = NULL;
    if (count)
        TRY(vtk_read_bytes(scratch, document, array, (size_t)count * type.bytes, &bytes));
    NEW(pool, *numbers, count);
    bool big_endian = vtk_is_big_endian(document);
    for (int64_t i = 0; i < count; i++)
        (*numbers)[i] =
            number_of_bits(type, vtk_unsigned(bytes + i * type.bytes, type.bytes, big_endian));
    return NULL;
}

static Error *read_ascii(Pool *pool, const VtkArray *array, int64_t count, double **numbers) {
    Scanner s = scanner_of_text(array->content);
    s.nameless = true;
    scanner_check_count(&s, count, 1);
    TRY(s.error);
    NEW(pool, *numbers, count);
    for (int64_t i = 0; i < count && !s.error; i++)
        (*numbers)[i] = scan_real(&s);
    return scan_finish(&s);
}

Error *vtk_blame(const VtkArray *array, Error *error) {
    return error_context(error, "line %zu: the array \"%.60s\"", array->line, array->name);
}

Error *vtk_read_numbers(Pool *pool, const VtkDocument *document, const VtkArray *array,
                        int64_t count, double **numbers) {
    if (!vtk_holds_numbers(array))
        return vtk_blame(array, error_input("its type \"%.30s\" is not one of numbers: the file is "
                                            "damaged; export it again",
                                            array->type));
    bool binary = strcmp(array->format, "binary") == 0 || strcmp(array->format, "appended") == 0;
    return vtk_blame(array, binary ? read_binary(pool, document, array, count, numbers)
                                   : read_ascii(pool, array, count, numbers));
}
