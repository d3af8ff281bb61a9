#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "mesh/read/decimal.h"
#include "support/check.h"

static void assert_reads_as_strtod(const char *text) {
    char padded[128] = "", *end;
    snprintf(padded, sizeof padded - TEXT_PADDING, "%s", text);
    double expected = strtod(padded, &end), value = expected;
    assert_ptr_equal(decimal_real(padded, &value), end);
    if (!isnan(expected))
        assert_memory_equal(&value, &expected, sizeof value);
}

static void numbers_are_read_to_the_last_bit(void **state) {
    (void)state;
    const char *odd[] = {"",
                         "-",
                         "-0",
                         "+1",
                         ".5",
                         "5.",
                         "1e",
                         "1e+",
                         "1.e3",
                         "1e-400",
                         "1e400",
                         "nan",
                         "0.000000000000000000000000001",
                         "1e00005",
                         "1,5",
                         "1\xff",
                         "9007199254740993",
                         "9007199254740993.001",
                         "18446744073709551616",
                         "0.18446744073709551616",
                         "4.9e-324"};
    for (int i = 0; i < LENGTH(odd); i++)
        assert_reads_as_strtod(odd[i]);
    uint64_t seed = 1;
    for (int trial = 0; trial < 100000; trial++) {
        char text[90];
        double value = random_real(&seed) * pow(10, random_below(&seed, 40) - 20);
        long double halfway = ((long double)value + nextafter(value, 0)) / 2;
        snprintf(text, sizeof text, trial % 3 ? "%.*Lg" : "%.*Lf", 10 + random_below(&seed, 11),
                 trial % 2 ? halfway : value);
        assert_reads_as_strtod(text);
    }
}

/* Through a pipe, whose size is not known beforehand. */
static void assert_decodes(const char *bytes, size_t size, const char *expected) {
    SCRATCH(pool);
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], bytes, size), size);
    close(ends[1]);
    Text raw, text;
    assert_ok(text_read_file(pool, pool_format(pool, "/dev/fd/%d", ends[0]), &raw));
    assert_ok(text_decode_wide(pool, &raw));
    assert_ok(text_decode_legacy(pool, raw.bytes, raw.size, &text));
    close(ends[0]);
    assert_string_equal(text.bytes, expected);
    assert_int_equal(text.size, strlen(expected));
}

#define ASSERT_DECODES(bytes, expected) assert_decodes((bytes), sizeof(bytes) - 1, (expected))

static void every_encoding_becomes_utf8(void **state) {
    (void)state;
    ASSERT_DECODES("", "");
    ASSERT_DECODES("\xef\xbb\xbfµ€", "µ€");
    ASSERT_DECODES("\xb5\x80", "µ€");
    ASSERT_DECODES("\xc0\xaf", "À¯"); /* an overlong "/" is not UTF-8 */
    ASSERT_DECODES("\xff\xfe\xac\x20\x35\xd8\x0b\xdf", "€𝜋");
    ASSERT_DECODES("\xfe\xff\xd8\x35\x00x", "\xef\xbf\xbdx");
    ASSERT_DECODES("x\0=\0", "x=");
}

static void unreadable_files_are_named(void **state) {
    (void)state;
    SCRATCH(pool);
    Text text;
    assert_fails(text_read_file(pool, "/no/such.msh", &text), ERROR_INPUT, "/no/such.msh: No such");
    assert_fails(text_read_file(pool, "/", &text), ERROR_INPUT, "directory");
}

static void letter_case_is_ignored_beyond_ascii(void **state) {
    (void)state;
    assert_true(text_equal_ignoring_case("Wlot ŁÓDŹ Ω Вход", "wlot łódź ω ВХОД"));
    assert_false(text_equal_ignoring_case("inlet", "inlet2"));
    assert_false(text_equal_ignoring_case("é", "e"));
    assert_true(text_compare_ignoring_case("a", "B") < 0);
    assert_true(text_compare_ignoring_case("Éa", "é") > 0);
    assert_string_equal(text_after_prefix("SORTIÉ_2", "sortié"), "_2");
    assert_false(text_starts_ignoring_case("in", "inlet"));
}

static void endings_belong_to_the_file_and_not_its_folder(void **state) {
    (void)state;
    assert_true(file_has_ending("a.b/c.d.VTU", ".vtu"));
    assert_false(file_has_ending("a.vtu/c", ".vtu"));
    assert_false(file_has_ending("a.vtu.gz", ".vtu"));
    assert_true(file_has_format("a.MSH.Gz", ".msh"));
    assert_false(file_has_format("a.msh/b.gz", ".msh"));
    assert_false(file_has_format("a.mshx", ".msh"));
    assert_string_equal(file_format_ending("v1.2/pipe.3.stl.gz"), ".stl.gz");
    assert_string_equal(file_format_ending("v1.2/pipe.gz"), ".gz");
    assert_string_equal(file_format_ending("v1.2/pipe"), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_to_the_last_bit),
        cmocka_unit_test(every_encoding_becomes_utf8),
        cmocka_unit_test(unreadable_files_are_named),
        cmocka_unit_test(letter_case_is_ignored_beyond_ascii),
        cmocka_unit_test(endings_belong_to_the_file_and_not_its_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
