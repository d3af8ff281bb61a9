/* STL files as writers get them nearly right, and as they get damaged. */
#include <stdio.h>
#include <string.h>

#include "mesh/read/stl.h"
#include "support/check.h"

#define LOOP "vertex 0 0 0\nvertex 1 0 0\nvertex 0 2 0\n"
#define FACET "facet normal 0 0 1\nouter loop\n" LOOP "endloop\nendfacet\n"
#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

enum { COUNT_AT = 80, HEADER = 84, RECORD = 50 };

static Error *read_bytes(Pool *pool, Text bytes, Soup *soup) {
    Text text;
    const char *format;
    assert_ok(text_copy(pool, bytes.bytes, bytes.size, &text));
    return stl_read(pool, text, NULL, soup, &format);
}

static void assert_is_the_triangle(const Soup *soup, int triangle) {
    static const Vec3 CORNERS[] = {{0, 0, 0}, {1, 0, 0}, {0, 2, 0}};
    for (int k = 0; k < 3; k++)
        assert_near(vec3_distance(soup->corners[3 * triangle + k], CORNERS[k]), 0, 0);
}

static void odd_text_reads_the_same(void **state) {
    (void)state;
    static const Text FILES[] = {
        BYTES("solid a\n" FACET FACET "endsolid a\n"),
        BYTES("solid a\n color 0.8 0.8 0.8\n" FACET "COLOR 1 0 0\n" FACET "endsolid"),
        BYTES("solid a\n" FACET FACET "endsolid a\n\0"),
        BYTES("solid a\0\0\0\n" FACET FACET "endsolid a\0\0\0\n"),
        BYTES("solida\n" FACET FACET "endsolida\n"),
        BYTES("solid a\n" FACET "facet\nouter loop\n" LOOP "end loop\nend facet\nend solid a\n"),
        BYTES("solid a\r" FACET "endsolid\r\nSOLID a\n" FACET "ENDSOLID\n\x1a"),
    };
    for (int i = 0; i < LENGTH(FILES); i++) {
        SCRATCH(pool);
        Soup soup;
        assert_ok(read_bytes(pool, FILES[i], &soup));
        assert_int_equal(soup.count, 2);
        assert_int_equal(soup.solid_count, 1);
        assert_string_equal(soup.solid_names[soup.solid[1]], "a");
        assert_is_the_triangle(&soup, 1);
    }
}

static void text_that_is_cut_anywhere_is_refused(void **state) {
    (void)state;
    const Text whole = BYTES("solid a\n" FACET FACET "endsolid");
    for (size_t size = 0; size < whole.size; size++) {
        SCRATCH(pool);
        Soup soup;
        assert_fails(read_bytes(pool, (Text){whole.bytes, size}, &soup), ERROR_INPUT, "cut off");
    }
}

/* Appends a title and `count` triangles, of which the header admits `stated`. */
static void add_block(Text *file, const char *title, int stated, int count) {
    static const char ONE[] = {0, 0, '\x80', '\x3f'}, TWO[] = {0, 0, 0, '\x40'};
    char *block = file->bytes + file->size;
    snprintf(block, COUNT_AT, "%s", title);
    block[COUNT_AT] = (char)stated;
    for (char *record = block + HEADER; record < block + HEADER + count * RECORD;
         record += RECORD) {
        memcpy(record + 24, ONE, sizeof ONE);
        memcpy(record + 40, TWO, sizeof TWO);
    }
    file->size += HEADER + count * RECORD;
}

static void a_binary_count_never_drops_triangles(void **state) {
    (void)state;
    SCRATCH(pool);
    Soup soup;
    for (int stated = 0; stated <= 3; stated++) {
        Text file = {(char[1000]){0}, 0};
        add_block(&file, "solid, though binary", stated, 3);
        assert_ok(read_bytes(pool, file, &soup));
        assert_int_equal(soup.count, 3);
        assert_is_the_triangle(&soup, 2);
        file.size--;
        if (stated != 2) /* less than a record at the end is taken for padding */
            assert_fails(read_bytes(pool, file, &soup), ERROR_INPUT,
                         stated < 3 ? "goes on" : "cut off");
    }
}

static void padding_is_no_triangle(void **state) {
    (void)state;
    for (size_t padding = 1; padding < 4 * HEADER; padding++) {
        SCRATCH(pool);
        Soup soup;
        Text file = {(char[1000]){0}, 0};
        add_block(&file, "padded", 2, 2);
        file.size += padding;
        assert_ok(read_bytes(pool, file, &soup));
        assert_int_equal(soup.count, 2);
        assert_int_equal(soup.solid_count, 0);
    }
}

static void binary_blocks_are_named_solids(void **state) {
    (void)state;
    SCRATCH(pool);
    Soup soup;
    Text file = {(char[1000]){0}, 0};
    add_block(&file, "inlet", 1, 1);
    add_block(&file, "", 3, 3);
    add_block(&file, "inlet", 2, 2);
    assert_ok(read_bytes(pool, file, &soup));
    assert_int_equal(soup.count, 6);
    for (int t = 0; t < 6; t++) {
        assert_string_equal(soup.solid_names[soup.solid[t]], t >= 1 && t < 4 ? "wall" : "inlet");
        assert_is_the_triangle(&soup, t);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(odd_text_reads_the_same),
        cmocka_unit_test(text_that_is_cut_anywhere_is_refused),
        cmocka_unit_test(a_binary_count_never_drops_triangles),
        cmocka_unit_test(padding_is_no_triangle),
        cmocka_unit_test(binary_blocks_are_named_solids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
