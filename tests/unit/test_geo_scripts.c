/* Gmsh scripts: their sizes, groups and own meshes, the files that they merge, and their errors. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/threads.h"
#include "support/meshed_file.h"

#define RECTANGLE                                                                                  \
    "Point(1) = {0, 0, 0, h}; Point(2) = {2, 0, 0, h}; Point(3) = {2, 1, 0, h};"                   \
    "Point(4) = {0, 1, 0, h}; Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4};"               \
    "Line(4) = {4, 1}; Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n"
#define CHANNEL RECTANGLE "Physical Curve(\"inlet\") = {4};\n"

static const MeshRequest AS_IT_COMES = {0};

static MeshRequest sized(double dofs) {
    return (MeshRequest){.dofs = dofs, .refining_ranks = 1};
}

static Meshed meshed(Pool *pool, const char *script, MeshRequest request) {
    Meshed made;
    assert_ok(mesh_file(pool, write_text("script.geo", "%s\n", script), request, &made));
    return made;
}

static void a_script_keeps_its_sizes_or_is_scaled(void **state) {
    (void)state;
    SCRATCH(pool);
    assert_int_equal(mkdir("it's here", 0700), 0);
    write_text("it's here/size.geo", "h = 0.25; General.NumThreads = 5;\n");
    write_text("it's here/a.GEO.opt", "Exit;\n");
    const char *path = write_text("it's here/a.GEO", "Include \"size.geo\";\n" CHANNEL);
    threads_set_count(3);
    Meshed made;
    assert_ok(mesh_file(pool, path, AS_IT_COMES, &made));
    assert_int_equal(facts_group(&made.mesh, "inlet")->facets, 4);
    assert_near(facts_volume(&made.mesh), 2, 1e-12);
    assert_ok(mesh_file(pool, path, sized(2e4), &made));
    assert_near(taylor_hood_unknowns(&made.mesh) / 2e4, 1, 0.25);
    made = meshed(pool, "\xef\xbb\xbfh = 0.5;" CHANNEL, AS_IT_COMES);
    assert_int_equal(facts_group(&made.mesh, "inlet")->facets, 2);
    assert_int_equal(threads_count(), 3);
    assert_string_equal(setlocale(LC_ALL, NULL), "C");
    threads_set_count(1);
}

static void a_script_runs_once_while_its_size_is_found(void **state) {
    (void)state;
    SCRATCH(pool);
    meshed(pool, "h = 0.5; Printf(\"run\") >> \"trace\";" CHANNEL, (MeshRequest){.dofs = 8e4});
    struct stat trace;
    assert_int_equal(stat("trace", &trace), 0);
    assert_int_equal(trace.st_size, strlen("run\n"));
}

static void a_mesh_command_loses_nothing(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed made = meshed(pool, "h = 0.5;" CHANNEL "Mesh 2; RefineMesh;", AS_IT_COMES);
    assert_int_equal(facts_group(&made.mesh, "inlet")->facets, 4);
    made = meshed(pool, "h = 0.5;" CHANNEL "Mesh 2; Extrude {1, 0, 0} {Curve{2};}", AS_IT_COMES);
    assert_near(facts_volume(&made.mesh), 3, 1e-12);
}

static void partitions_take_no_group_with_them(void **state) {
    (void)state;
    static const char *const ENDINGS[] = {
        "Mesh.NbPartitions = 2;", "Mesh.NbPartitions = 2; Mesh 2;", "Mesh 2; PartitionMesh 3;",
        "Mesh 2; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 2;"};
    for (int i = 0; i < 2 * LENGTH(ENDINGS); i++) {
        SCRATCH(pool);
        const char *script =
            pool_format(pool,
                        "h = 0.25;" CHANNEL "Physical Curve(\"outlet_side\") = {3};"
                        "Physical Surface(\"the_fluid\") = {1};%s",
                        ENDINGS[i / 2]);
        Meshed made = meshed(pool, script, sized(i % 2 * 3e3));
        assert_int_equal(made.mesh.boundary.group_count, 3);
        assert_near(facts_area(&made.mesh, "inlet"), 1, 1e-12);
        assert_near(facts_area(&made.mesh, "outlet_side"), 2, 1e-12);
        assert_near(facts_volume(&made.mesh), 2, 1e-12);
        assert_int_equal(made.mesh.region_count, 1);
        assert_string_equal(made.mesh.regions[0].name, "the_fluid");
    }
}

static void zero_is_a_tag(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed made = meshed(pool,
                         "h = 0.5;" RECTANGLE "Physical Curve(0) = {4}; Physical Curve(1) = {1};"
                         "Physical Surface(0) = {1};",
                         AS_IT_COMES);
    assert_near(facts_area(&made.mesh, "0"), 1, 1e-12);
    assert_near(facts_area(&made.mesh, "1"), 2, 1e-12);
}

/* Its two sides are boundary once it is a thin wall, which needs all of its facets. */
static void embedded_curves_and_surfaces_are_inner_groups(void **state) {
    (void)state;
    static const struct {
        const char *script;
        double area, dofs;
    } CASES[] = {
        {"h = 0.2;" CHANNEL "Point(5) = {1, 0.25, 0}; Point(6) = {1, 0.75, 0}; Line(5) = {5, 6};"
         "Curve{5} In Surface{1}; Physical Curve(\"plate\") = {5};",
         0.5, 6e4},
        {"SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.25;"
         "Rectangle(7) = {0.25, 0.25, 0.5, 0.5, 0.4}; Surface{7} In Volume{1};"
         "Physical Surface(\"plate\") = {7};",
         0.2, 1e4}};
    const char *plate = "plate";
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        Meshed made = meshed(pool, CASES[i].script, AS_IT_COMES);
        assert_true(facts_group(&made.mesh, plate)->interior_facets > 0);
        assert_int_equal(facts_group(&made.mesh, plate)->facets, 0);
        MeshRequest request = sized(CASES[i].dofs);
        request.thin_walls = (GroupNames){1, &plate};
        made = meshed(pool, CASES[i].script, request);
        assert_near(facts_area(&made.mesh, plate), 2 * CASES[i].area, 1e-12);
    }
}

/* An octahedron of this radius about (1, 0.5, 0.5). */
static void write_body(const char *path, double radius) {
    FILE *file = fopen(path, "w");
    fputs("solid body\n", file);
    for (int octant = 0; octant < 8; octant++) {
        double x = octant & 1 ? radius : -radius, y = octant & 2 ? radius : -radius;
        double z = octant & 4 ? radius : -radius;
        fprintf(file,
                "facet normal 0 0 0\nouter loop\nvertex %g 0.5 0.5\nvertex 1 %g 0.5\n"
                "vertex 1 0.5 %g\nendloop\nendfacet\n",
                1 + x, 0.5 + y, 0.5 + z);
    }
    fputs("endsolid body\n", file);
    fclose(file);
}

static void check_sizes(const char *script, double volume, const char *group, double area,
                        const double *sizes, int count) {
    for (int i = 0; i < count; i++) {
        SCRATCH(pool);
        Meshed made = meshed(pool, script, sized(sizes[i]));
        assert_near(facts_volume(&made.mesh), volume, 1e-10);
        assert_near(facts_area(&made.mesh, group), area, 1e-10);
        if (sizes[i] > 0)
            assert_near(taylor_hood_unknowns(&made.mesh) / sizes[i], 1, 0.25);
    }
}

static void a_merged_surface_is_a_body_or_the_domain_at_any_size(void **state) {
    (void)state;
    const double volume = 0.25 * 0.25 * 0.25 * 4 / 3, area = sqrt(3) / 4;
    write_body("body.stl", 0.25);
    check_sizes("Merge \"body.stl\"; Surface Loop(1) = {1}; h = 0.3;"
                "Point(11) = {0, 0, 0, h}; Point(12) = {0, 1, 0, h}; Point(13) = {0, 1, 1, h};"
                "Point(14) = {0, 0, 1, h}; Line(11) = {11, 12}; Line(12) = {12, 13};"
                "Line(13) = {13, 14}; Line(14) = {14, 11}; Curve Loop(11) = {11:14};"
                "Plane Surface(11) = {11}; e[] = Extrude {2, 0, 0} {Surface{11};};"
                "Delete {Volume{e[1]};} Surface Loop(2) = {11, e[0], e[{2:5}]};"
                "Volume(10) = {2, 1}; Physical Surface(\"body\") = {1};",
                2 - volume, "body", area, (const double[]){0, 1e4, 1e5}, 3);
    check_sizes("Merge \"body.stl\"; Surface Loop(1) = {1}; Volume(1) = {1};"
                "Physical Surface(\"body\") = {1};",
                volume, "body", area, (const double[]){0, 8e3, 1e5}, 3);
}

static void a_merged_mesh_is_kept_or_made_again(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed saved = meshed(pool,
                          "h = 0.3;" CHANNEL "Physical Curve(\"wall\") = {1:3};"
                          "Physical Surface(\"fluid\") = {1}; Mesh 2; Save \"old.msh\";",
                          AS_IT_COMES);
    Meshed kept = meshed(pool, "Merge \"old.msh\";", AS_IT_COMES);
    assert_int_equal(kept.mesh.cell_count, saved.mesh.cell_count);
    check_sizes("Merge \"old.msh\";", 2, "inlet", 1, (const double[]){5e3, 1e5}, 2);
}

static void a_size_is_refused_for_a_finished_mesh_under_any_ending(void **state) {
    (void)state;
    static const char *const NAMES[] = {"a.msh", "a.dat", "a.mesh", "a.stl", "a"};
    SCRATCH(pool);
    Meshed made = meshed(pool, "h = 0.5;" RECTANGLE "Mesh 2; Save \"saved.msh\";", AS_IT_COMES);
    for (int i = 0; i < LENGTH(NAMES); i++) {
        assert_int_equal(link("saved.msh", NAMES[i]), 0);
        assert_ok(mesh_file(pool, NAMES[i], AS_IT_COMES, &made));
        assert_fails(mesh_file(pool, NAMES[i], sized(1e4), &made), ERROR_INPUT, "--dofs");
    }
}

static void a_size_below_what_the_geometry_needs_is_said_so(void **state) {
    (void)state;
    SCRATCH(pool);
    Meshed made = meshed(pool,
                         "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 20, 1};\n"
                         "For i In {2:19}\nDisk(i) = {i, 0.5, 0, 0.2};\nEndFor\n"
                         "BooleanDifference{Surface{1}; Delete;}{Surface{2:19}; Delete;}",
                         sized(100));
    const char *warning = strstr(made.warnings.text, "the geometry needs at least about");
    assert_non_null(warning);
    const double least = strtod(strpbrk(warning, "123456789"), NULL);
    assert_near(taylor_hood_unknowns(&made.mesh) / least, 1, 0.25);
}

static void bad_scripts_are_errors_of_ours(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"h = 1;\nPoint(1) = {;\n", "line 2: syntax error"},
        {"h = 1;" CHANNEL "Exit;\n", "remove its Exit"},
        {"Point(1) = {0, 0, 0};\n", "defines no surface"},
        {"h = 1e-9;" CHANNEL, "can index"},
        {"Merge \"nowhere.stl\";\n", "nowhere.stl"},
        {"\xef\xbb\xbfInclude \"other.geo\";\n", "save it as plain UTF-8"},
    };
    SCRATCH(pool);
    Meshed made;
    for (int i = 0; i < LENGTH(CASES); i++)
        assert_fails(mesh_file(pool, write_text("bad.geo", "%s", CASES[i][0]), AS_IT_COMES, &made),
                     ERROR_INPUT, CASES[i][1]);
}

static void only_a_geo_file_is_run(void **state) {
    (void)state;
    static const char *const NAMES[] = {"a.msh", "a.step", "a.igs",     "a.brep", "a.stl", "a.vtu",
                                        "a.unv", "a.mesh", "a.geo.txt", "a.opt",  "geo"};
    SCRATCH(pool);
    Meshed made;
    for (int i = 0; i < LENGTH(NAMES); i++) {
        /* With the marks of a whole STEP, BREP and IGES file, so that it gets as far as Gmsh. */
        write_text(NAMES[i],
                   "Printf(\"run\") > \"trace\"; h = 1;" CHANNEL
                   "// END-ISO-10303-21 CASCADE Topology * +1 0\n//%70sT      1\n",
                   "");
        assert_fails(mesh_file(pool, NAMES[i], AS_IT_COMES, &made), ERROR_INPUT, NAMES[i]);
    }
    assert_int_not_equal(access("trace", F_OK), 0);
    assert_int_equal(rename("a.step", "a.geo"), 0);
    assert_ok(mesh_file(pool, "a.geo", AS_IT_COMES, &made));
    assert_int_equal(access("trace", F_OK), 0);
}

int main(void) {
    preload_gmsh();
    const struct CMUnitTest tests[] = {
        in_empty_folder(a_script_keeps_its_sizes_or_is_scaled),
        in_empty_folder(a_script_runs_once_while_its_size_is_found),
        in_empty_folder(a_mesh_command_loses_nothing),
        in_empty_folder(partitions_take_no_group_with_them),
        in_empty_folder(zero_is_a_tag),
        in_empty_folder(embedded_curves_and_surfaces_are_inner_groups),
        in_empty_folder(a_merged_surface_is_a_body_or_the_domain_at_any_size),
        in_empty_folder(a_merged_mesh_is_kept_or_made_again),
        in_empty_folder(a_size_is_refused_for_a_finished_mesh_under_any_ending),
        in_empty_folder(a_size_below_what_the_geometry_needs_is_said_so),
        in_empty_folder(bad_scripts_are_errors_of_ours),
        in_empty_folder(only_a_geo_file_is_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
