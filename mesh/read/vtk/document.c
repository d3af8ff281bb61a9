/* Expat reads as far as AppendedData, whose raw bytes are no XML. */
#include "mesh/read/vtk/document.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

/* Recent Expat prefers new 64-bit calls for positions, which older ones lack. Where long has 64
 * bits, the old calls do as well. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static const struct {
    const char *element, *count; /* the attribute of Piece */
} PARENTS[PARENT_OTHER] = {{"Points", "NumberOfPoints"}, {"CellData", ""},
                           {"Cells", "NumberOfCells"},   {"Verts", "NumberOfVerts"},
                           {"Lines", "NumberOfLines"},   {"Polys", "NumberOfPolys"},
                           {"Strips", "NumberOfStrips"}};

/* VTKFile, the dataset, Piece, a parent, DataArray. */
enum { DEPTH_FILE = 1, DEPTH_PIECE = 3, DEPTH_PARENT, DEPTH_ARRAY };

typedef struct {
    Pool *pool;
    XML_Parser parser;
    Text text;
    VtkDocument *document;
    int depth;
    VtkParent parent;
    bool in_array;
    Error *error;
} Reading;

static const char *attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return "";
}

static Error *keep_text(Reading *reading, const char **attributes, const char *name,
                        const char **kept) {
    REQUIRE_MEMORY(*kept = pool_format(reading->pool, "%s", attribute(attributes, name)));
    return NULL;
}

/* Leaves `count` alone if the attribute is missing. */
static Error *keep_count(const char **attributes, const char *name, int64_t most, int64_t *count) {
    const char *text = attribute(attributes, name);
    char *end;
    if (!*text)
        return NULL;
    *count = strtoll(text, &end, 10);
    if (end[strspn(end, " ")] || *count < 0 || *count > most)
        return error_input("%s is \"%.30s\", which is no count that can be indexed: the file is "
                           "damaged or too large",
                           name, text);
    return NULL;
}

static Error *open_file(Reading *reading, const char *element, const char **attributes) {
    VtkDocument *document = reading->document;
    if (strcmp(element, "VTKFile") != 0)
        return error_input("this is XML that starts with <%.30s>, and no VTK file: check the file "
                           "and its ending",
                           element);
    TRY(keep_text(reading, attributes, "type", &document->type));
    TRY(keep_text(reading, attributes, "byte_order", &document->byte_order));
    TRY(keep_text(reading, attributes, "header_type", &document->header_type));
    return keep_text(reading, attributes, "compressor", &document->compressor);
}

static Error *open_piece(VtkDocument *document, const char **attributes) {
    document->piece_count++;
    for (VtkParent parent = 0; parent < PARENT_OTHER; parent++)
        TRY(keep_count(attributes, PARENTS[parent].count, INT32_MAX, &document->count[parent]));
    return NULL;
}

static Error *open_array(Reading *reading, const char **attributes) {
    VtkArray array = {.parent = reading->parent,
                      .components = 1,
                      .line = XML_GetCurrentLineNumber(reading->parser)};
    TRY(keep_text(reading, attributes, "Name", &array.name));
    TRY(keep_text(reading, attributes, "type", &array.type));
    TRY(keep_text(reading, attributes, "format", &array.format));
    TRY(keep_count(attributes, "NumberOfComponents", INT32_MAX, &array.components));
    TRY(keep_count(attributes, "offset", INT64_MAX, &array.offset));
    TRY(text_copy(reading->pool, "", 0, &array.content));
    VtkDocument *document = reading->document;
    RESERVE(reading->pool, document->arrays, document->array_count + 1);
    document->arrays[document->array_count++] = array;
    reading->in_array = true;
    return NULL;
}

static Error *open_appended(Reading *reading, const char **attributes) {
    VtkDocument *document = reading->document;
    const char *at = reading->text.bytes + XML_GetCurrentByteIndex(reading->parser) +
                     XML_GetCurrentByteCount(reading->parser);
    at += strspn(at, " \t\r\n");
    document->appended = *at == '_' ? at + 1 : at;
    document->appended_raw = strcmp(attribute(attributes, "encoding"), "raw") == 0;
    XML_StopParser(reading->parser, XML_FALSE);
    return NULL;
}

static Error *open_element(Reading *reading, const char *element, const char **attributes) {
    if (reading->depth == DEPTH_FILE)
        return open_file(reading, element, attributes);
    if (strcmp(element, "AppendedData") == 0)
        return open_appended(reading, attributes);
    if (reading->depth == DEPTH_PIECE && strcmp(element, "Piece") == 0)
        return open_piece(reading->document, attributes);
    if (reading->depth == DEPTH_PARENT)
        for (reading->parent = 0; reading->parent < PARENT_OTHER; reading->parent++)
            if (strcmp(element, PARENTS[reading->parent].element) == 0)
                break;
    if (reading->depth == DEPTH_ARRAY && reading->parent != PARENT_OTHER &&
        strcmp(element, "DataArray") == 0)
        return open_array(reading, attributes);
    return NULL;
}

static Error *add_content(Reading *reading, const char *text, size_t size) {
    Text *content = &reading->document->arrays[reading->document->array_count - 1].content;
    RESERVE(reading->pool, content->bytes, content->size + size + TEXT_PADDING);
    memcpy(content->bytes + content->size, text, size);
    content->size += size;
    memset(content->bytes + content->size, 0, TEXT_PADDING);
    return NULL;
}

static void stop_on(Reading *reading, Error *error) {
    if (!error)
        return;
    reading->error = error_first(
        reading->error,
        error_context(error, "line %zu", (size_t)XML_GetCurrentLineNumber(reading->parser)));
    XML_StopParser(reading->parser, XML_FALSE);
}

static void on_start(void *context, const char *element, const char **attributes) {
    Reading *reading = context;
    reading->depth++;
    stop_on(reading, open_element(reading, element, attributes));
}

static void on_text(void *context, const char *text, int size) {
    Reading *reading = context;
    if (reading->in_array && reading->depth == DEPTH_ARRAY)
        stop_on(reading, add_content(reading, text, size));
}

static void on_end(void *context, const char *element) {
    (void)element;
    Reading *reading = context;
    on_text(context, " ", 1); /* a Scanner wants a blank after the last number */
    reading->in_array &= reading->depth-- != DEPTH_ARRAY;
}

/* Its entities could grow without bound, and VTK never writes one. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public;
    if (has_subset)
        stop_on(context, error_input("a DOCTYPE with declarations is not read: remove it"));
}

static Error *feed_parser(Reading *reading) {
    enum { CHUNK = 1 << 20 };
    for (size_t at = 0;; at += CHUNK) {
        bool last = reading->text.size - at <= CHUNK;
        int size = last ? (int)(reading->text.size - at) : CHUNK;
        if (XML_Parse(reading->parser, reading->text.bytes + at, size, last) != XML_STATUS_OK)
            break;
        if (last)
            return NULL;
    }
    enum XML_Error code = XML_GetErrorCode(reading->parser);
    if (code == XML_ERROR_ABORTED)
        return reading->error;
    if (code == XML_ERROR_NO_MEMORY)
        return error_out_of_memory();
    return error_input("line %zu: the XML is damaged or cut off (%s): export or copy it again",
                       (size_t)XML_GetCurrentLineNumber(reading->parser), XML_ErrorString(code));
}

Error *vtk_read_document(Pool *pool, Text text, VtkDocument *document) {
    *document = (VtkDocument){.end = text.bytes + text.size};
    /* Any bytes are valid in this encoding, and all that we look for is ASCII. */
    Reading reading = {pool, XML_ParserCreate("ISO-8859-1"), text, .document = document};
    REQUIRE_MEMORY(reading.parser);
    XML_SetUserData(reading.parser, &reading);
    XML_SetElementHandler(reading.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reading.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reading.parser, on_doctype);
    Error *error = feed_parser(&reading);
    XML_ParserFree(reading.parser);
    return error;
}

const VtkArray *vtk_find_array(const VtkDocument *document, VtkParent parent, const char *name) {
    for (int i = 0; i < document->array_count; i++)
        if (document->arrays[i].parent == parent &&
            (!name || strcmp(document->arrays[i].name, name) == 0))
            return &document->arrays[i];
    return NULL;
}
