#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/threads.h"
#include "mesh/generate/box.h"
#include "mesh/read/msh/msh.h"
#include "support/check.h"
#include "support/mesh_facts.h"
#include "support/msh_writer.h"

static Warnings warnings;
static MeshOrigin origin;

static Error *read_bytes(Pool *pool, const void *bytes, size_t size, const char *region,
                         Mesh *mesh) {
    Text text;
    TRY(text_copy(pool, bytes, size, &text));
    return msh_read(pool, text, false, region, warnings_start(&warnings), mesh, &origin);
}

static Error *read_text(Pool *pool, const char *text, Mesh *mesh) {
    return read_bytes(pool, text, strlen(text), NULL, mesh);
}

static const MshStyle STYLES[] = {
    {"2", 0, false, 0, 1},    {"2.1", 0, false, 1, 3},        {"2.2", 0, false, 1, 1},
    {"2.2", 8, false, 1, 1},  {"2.2", 8, true, 5, 1000},      {"4", 0, false, 1, 1},
    {"4", 8, false, 1, 2},    {"4.1", 0, false, 0, 1},        {"4.1", 0, false, 7, 1LL << 40},
    {"4.1", 8, false, 1, 1},  {"4.1", 8, true, 1, 1LL << 33}, {"4.1", 4, false, 1, 1},
    {"4.1", 4, true, 0, 100},
};

static void assert_same_mesh(const Mesh *mesh, const Mesh *box) {
    int32_t corners = box->cell_count * (box->dim + 1);
    assert_int_equal(mesh->dim, box->dim);
    assert_int_equal(mesh->cell_count, box->cell_count);
    assert_int_equal(mesh->vertex_count, box->vertex_count);
    assert_memory_equal(mesh->coordinates, box->coordinates,
                        sizeof(double) * box->vertex_count * box->dim);
    assert_memory_equal(mesh->cells, box->cells, sizeof(int32_t) * corners);
    assert_memory_equal(mesh->face_label, box->face_label, sizeof(int32_t) * corners);
    assert_int_equal(mesh->boundary.group_count, box->boundary.group_count);
    for (int g = 0; g < mesh->boundary.group_count; g++)
        assert_string_equal(mesh->boundary.groups[g].name, box->boundary.groups[g].name);
}

static void every_version_width_and_byte_order_reads_the_same(void **state) {
    (void)state;
    for (int i = 0; i < 2 * LENGTH(STYLES); i++) {
        SCRATCH(pool);
        Mesh box = {0}, mesh = {0};
        assert_ok(mesh_unit_box(pool, 2 + i % 2, 3, &box));
        Text file = msh_write(pool, &box, STYLES[i / 2]);
        assert_ok(read_bytes(pool, file.bytes, file.size, NULL, &mesh));
        assert_same_mesh(&mesh, &box);
        assert_string_equal(warnings.text, "");
        assert_non_null(strstr(origin.format, STYLES[i / 2].size_bytes ? "binary" : "ASCII"));
    }
}

static void a_file_cut_anywhere_is_refused_with_a_place(void **state) {
    (void)state;
    for (int i = 0; i < LENGTH(STYLES); i++) {
        SCRATCH(pool);
        Mesh box = {0}, mesh = {0};
        assert_ok(mesh_unit_box(pool, 2, 1, &box));
        Text file = msh_write(pool, &box, STYLES[i]);
        for (size_t size = 0; size < file.size - 1; size++) { /* the last byte is a line end */
            Error *error = read_bytes(pool, file.bytes, size, NULL, &mesh);
            assert_true(error && (!strncmp(error->message, "line ", 5) ||
                                  !strncmp(error->message, "offset ", 7)));
            assert_fails(error, ERROR_INPUT, "cut off");
        }
    }
}

/* Blocks this large are shared between threads, which must change neither results nor errors. */
static void threads_read_the_same(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh box = {0}, mesh = {0};
    assert_ok(mesh_unit_box(pool, 2, 160, &box));
    threads_set_count(3);
    for (int bytes = 8; bytes >= 0; bytes -= 8) {
        Text file = msh_write(pool, &box, (MshStyle){"4.1", bytes, false, 1, 1});
        assert_ok(read_bytes(pool, file.bytes, file.size, NULL, &mesh));
        assert_same_mesh(&mesh, &box);
        if (bytes)
            continue;
        char *line = strchr(file.bytes + file.size * 6 / 10, '\n');
        assert_int_equal(line[-1], ' ');
        line[-1] = '\n'; /* a blank line, after which lines and records no longer match */
        assert_ok(read_bytes(pool, file.bytes, file.size, NULL, &mesh));
        assert_same_mesh(&mesh, &box);
        line[1] = 'x';
        int number = 1;
        for (char *at = file.bytes; at <= line; at++)
            number += *at == '\n';
        assert_fails(read_bytes(pool, file.bytes, file.size, NULL, &mesh), ERROR_INPUT,
                     pool_format(pool, "line %d: expected a whole number, found \"x", number));
    }
}

#define FORMAT "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NODES "$Nodes\n5\n1 0 0 0\n2 2 0 0\n3 2 1 0\n4 0 1 0\n9 7 7 7\n$EndNodes\n"
#define ELEMENTS(count, lines) "$Elements\n" #count "\n" lines "$EndElements\n"
#define TRIANGLES "1 2 2 8 1 1 2 3\n2 2 2 8 1 1 4 3\n"
#define NAMES(count, lines) "$PhysicalNames\n" #count "\n" lines "$EndPhysicalNames\n"

static void text_may_come_in_any_encoding_and_order(void **state) {
    (void)state;
    static const char LEGACY[] =
        "\n\n$Comments\n$Nodes is not here\n$EndComments\n" FORMAT ELEMENTS(3, TRIANGLES
                                                                            "3 1 2 5 1 1 4\n") NODES
        "$Unknown\n1\n$EndUnknown\n" NAMES(1, "1 5 \"Entr\xe9"
                                              "e \xe0 gauche\"\n");
    for (int style = 0; style < 6; style++) {
        SCRATCH(pool);
        char file[2000] = "";
        static const char *const MARKS[] = {"", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff", "", ""};
        size_t size = strlen(MARKS[style]);
        memcpy(file, MARKS[style], size);
        bool wide = style >= 2, big_endian = style == 3 || style == 5;
        for (const char *at = LEGACY; *at; at++)
            for (int copy = *at != '\n'; copy < 2; copy++) {
                unsigned char c = copy ? *at : '\r';
                if (style == 1 && c >= 0x80) {
                    file[size++] = '\xc3';
                    c -= 0x40;
                }
                file[size + big_endian] = (char)c;
                size += 1 + wide;
            }
        Mesh mesh = {0};
        assert_ok(read_bytes(pool, file, size, NULL, &mesh));
        assert_string_equal(mesh.boundary.groups[0].name, "Entrée à gauche");
        assert_near(facts_area(&mesh, "ENTRÉE À GAUCHE"), 1, 0);
        assert_near(facts_volume(&mesh), 2, 0);
        assert_int_equal(mesh.vertex_count, 4);
    }
}

static void groups_may_be_unnamed_empty_shared_or_interior(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh mesh = {0};
    assert_ok(read_text(pool,
                        FORMAT NAMES(5, "1 1 \"wall\"\n1 2 \"wall\"\n1 4 \"void\"\n1 5 \"\"\n"
                                        "2 8 \"wall\"\n")
                            NODES ELEMENTS(9, TRIANGLES "3 1 2 1 1 1 2\n4 1 2 2 1 3 4\n"
                                                        "5 1 2 8 1 2 1\n6 1 2 5 1 1 3\n"
                                                        "7 1 2 0 1 2 3\n8 15 2 6 1 9\n9 1 0 4 1\n"),
                        &mesh));
    assert_near(facts_area(&mesh, "wall"), 4, 0);
    assert_near(facts_area(&mesh, "8"), 2, 0);
    assert_near(facts_area(&mesh, "void"), 0, 0);
    assert_near(facts_area(&mesh, "untagged"), 2, 0);
    assert_int_equal(facts_group(&mesh, "5")->interior_facets, 1);
    assert_int_equal(mesh.boundary.group_count, 5);
}

static void a_region_is_chosen_by_name_or_tag(void **state) {
    (void)state;
    static const char FILE_TEXT[] = FORMAT NAMES(2, "2 8 \"all\"\n2 6 \"Fluid\"\n")
        NODES ELEMENTS(5, TRIANGLES "3 2 2 6 1 3 2 1\n4 1 2 5 1 1 3\n5 1 2 7 1 1 4\n");
    const char *regions[] = {NULL, "8", "fluid", "6"};
    for (int i = 0; i < LENGTH(regions); i++) {
        SCRATCH(pool);
        Mesh mesh = {0};
        assert_ok(read_bytes(pool, FILE_TEXT, strlen(FILE_TEXT), regions[i], &mesh));
        assert_near(facts_volume(&mesh), i < 2 ? 2 : 1, 0);
        assert_near(facts_area(&mesh, "5"), i < 2 ? 0 : sqrt(5), 1e-15);
        assert_string_equal(warnings.text, "");
        assert_int_equal(origin.region_count, 2);
        assert_fails(read_bytes(pool, FILE_TEXT, strlen(FILE_TEXT), "solid", &mesh), ERROR_INPUT,
                     "choose from \"Fluid\", \"all\"");
    }
}

static void what_is_changed_or_ignored_gets_a_warning(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double volume;
        const char *warning;
    } CASES[] = {
        {FORMAT NODES ELEMENTS(1, "1 3 0 1 2 3 4\n"), 2, "1 quadrilaterals are split"},
        /* A dart, whose shorter diagonal lies outside it. */
        {FORMAT "$Nodes\n4\n1 0 -1 0\n2 9 0 0\n3 0 1 0\n4 1 0 0\n$EndNodes\n" ELEMENTS(
             1, "1 3 0 1 2 3 4\n"),
         8, "quadrilaterals"},
        {FORMAT NODES ELEMENTS(2, TRIANGLES) "$Periodic\n0\n$EndPeriodic\n", 2, "periodicity"},
        {FORMAT NODES ELEMENTS(1, "1 2 4 8 1 1 3 1 2 3\n"), 1, "every cell is in partition 3"},
        /* Partition 2 of 2 shares no entity with the other, which may be empty. */
        {"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n"
         "$PartitionedEntities\n2 0\n0 0 1 0\n5 2 1 1 2 0 0 0 2 1 0 0 0\n$EndPartitionedEntities\n"
         "$Nodes\n1 3 1 3\n2 5 0 3\n1\n2\n3\n0 0 0\n2 0 0\n0 1 0\n$EndNodes\n"
         "$Elements\n1 1 1 1\n2 5 2 1\n1 1 2 3\n$EndElements\n",
         1, "every cell is in partition 2"},
        {FORMAT NAMES(1, "1 1 \"a\"\n") NODES ELEMENTS(1, "1 2 2 0 1 1 2 3\n"), 1, "Mesh.SaveAll"},
        /* A ring of triangles that closes at a vertex. */
        {FORMAT
         "$Nodes\n6\n1 0 0 0\n2 -1 1 0\n3 1 1 0\n4 -3 2 0\n5 3 2 0\n6 0 2 0\n$EndNodes\n" ELEMENTS(
             5, "1 2 0 1 2 4\n2 2 0 2 6 4\n3 2 0 2 3 6\n4 2 0 3 5 6\n5 2 0 1 5 3\n"),
         5, "touches itself at (0, 0, 0)"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        Mesh mesh = {0};
        assert_ok(read_text(pool, CASES[i].text, &mesh));
        assert_near(facts_volume(&mesh), CASES[i].volume, 1e-14);
        assert_non_null(strstr(warnings.text, CASES[i].warning));
    }
}

static void a_2d_mesh_may_lie_in_any_coordinate_plane(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh mesh = {0};
    assert_ok(read_text(pool,
                        FORMAT
                        "$Nodes\n3\n1 0 5 0\n2 2 5 0\n3 2 5.0000000000001 3\n$EndNodes\n" ELEMENTS(
                            1, "1 2 0 1 2 3\n"),
                        &mesh));
    double point[3];
    mesh_point_to_user(&mesh, mesh_vertex(&mesh, 2), point);
    assert_memory_equal(point, ((double[]){2, 5, 3}), sizeof point);
}

#define ONE_NODE(line) FORMAT "$Nodes\n1\n" line "\n$EndNodes\n" ELEMENTS(0, "")

static void bad_files_are_refused_with_line_cause_and_mend(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {FORMAT NODES ELEMENTS(1, "1 2 0 1 2 5\n"), "line 14: an element uses node 5"},
        {FORMAT NODES ELEMENTS(2, "1 2 0 1 2 3\n2 2 0 1 1 3\n"), "line 15: the cell at"},
        {FORMAT NODES ELEMENTS(3, TRIANGLES "3 2 2 8 1 1 3 2\n"), "line 16: the mesh is non-man"},
        {FORMAT NODES ELEMENTS(1, "1 2 0 1 2 3 4\n"), "line 14: expected the end of the line"},
        {FORMAT NODES ELEMENTS(1, TRIANGLES), "line 15: expected the end of the section"},
        {FORMAT NODES ELEMENTS(3, TRIANGLES), "line 16: expected a whole number"},
        {FORMAT NODES ELEMENTS(99999999999, TRIANGLES), "line 13: the count 99999999999 is larger"},
        {FORMAT NODES ELEMENTS(1, "1 1 2 1 1 1 2\n"), "add a Physical Surface"},
        {FORMAT NAMES(1, "3 1 \"v\"\n") NODES ELEMENTS(2, TRIANGLES), "add a Physical Volume"},
        {FORMAT NODES ELEMENTS(2, "1 2 0 1 2 3\n2 2 0 1 3 9\n"), "a surface with no volume"},
        {FORMAT NODES ELEMENTS(1, "1 42 0 1 2 3\n"), "line 14: the mesh has elements of type 42"},
        {FORMAT NODES ELEMENTS(1, "1 7 0 1 2 3 4 1\n"), "line 14: after splitting a pyramid"},
        {FORMAT NODES NODES ELEMENTS(2, TRIANGLES), "line 12: a second $Nodes"},
        {FORMAT "$Nodes\n2\n1 0 0 0\n1 0 0 1\n$EndNodes\n" ELEMENTS(0, ""), "two positions"},
        {ONE_NODE("1 0 nan 0"), "line 6: a coordinate is not finite"},
        {ONE_NODE("1 0 1e999 0"), "line 6: a coordinate is not finite"},
        {ONE_NODE("1 0 0,5 0"), "line 6: expected a number, found \"0,5\": write numbers with"},
        {"$MeshFormat\n3 0 8\n$EndMeshFormat\n", "line 2: MSH version 3 is not read"},
        {"$MeshFormat\n4.1 1 8\nabcd\n$EndMeshFormat\n", "no known byte order"},
        {"$NOD\n1\n1 0 0 0\n$ENDNOD\n", "MSH version 1"},
        {"4 2 4\n0 0 1\n", "FreeFEM"},
        {"(0 \"grid\")\n", "Fluent"},
        {"Point(1) = {0, 0, 0};\n", "not a Gmsh mesh"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        Mesh mesh = {0};
        assert_fails(read_text(pool, CASES[i][0], &mesh), ERROR_INPUT, CASES[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_width_and_byte_order_reads_the_same),
        cmocka_unit_test(a_file_cut_anywhere_is_refused_with_a_place),
        cmocka_unit_test(threads_read_the_same),
        cmocka_unit_test(text_may_come_in_any_encoding_and_order),
        cmocka_unit_test(groups_may_be_unnamed_empty_shared_or_interior),
        cmocka_unit_test(a_region_is_chosen_by_name_or_tag),
        cmocka_unit_test(what_is_changed_or_ignored_gets_a_warning),
        cmocka_unit_test(a_2d_mesh_may_lie_in_any_coordinate_plane),
        cmocka_unit_test(bad_files_are_refused_with_line_cause_and_mend),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
