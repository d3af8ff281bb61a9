/* Surfaces that Gmsh fills. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mesh/source.h"
#include "mesh/vec3.h"
#include "support/check.h"
#include "support/folder.h"
#include "support/mesh_facts.h"

static Warnings warnings;

static Error *load(Pool *pool, const char *path, MeshRequest request, Mesh *mesh) {
    MeshOrigin origin;
    return mesh_load(pool, path, &request, warnings_start(&warnings), mesh, &origin);
}

static const char *written(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
    return path;
}

/* Of P2/P1, with the edges by Euler's formula. */
static double unknowns(const Mesh *mesh) {
    double vertices = mesh->vertex_count, edges = vertices + mesh->cell_count;
    for (int g = 0; g < mesh->boundary.group_count && mesh->dim == 3; g++)
        edges += (double)mesh->boundary.groups[g].facets / 2;
    return mesh->dim * (vertices + edges) + vertices;
}

/* 1 for a regular tetrahedron, 0 for a flat one. */
static double worst_quality(const Mesh *mesh) {
    double worst = 1;
    for (int32_t c = 0; c < mesh->cell_count && mesh->dim == 3; c++) {
        Vec3 x[4];
        double squares = 0;
        for (int k = 0; k < 4; k++) {
            x[k] = vec3_at(mesh->coordinates, mesh_cell(mesh, c)[k]);
            for (int j = 0; j < k; j++)
                squares += pow(vec3_distance(x[j], x[k]), 2);
        }
        double volume = vec3_dot(triangle_normal(x[0], x[1], x[2]), vec3_minus(x[3], x[0])) / 3;
        worst = fmin(worst, 6 * sqrt(2) * volume / pow(squares / 6, 1.5));
    }
    return worst;
}

/* A wall between two polygons, of needles as a CAD program makes them, in mixed orientation. */
typedef struct {
    int sides;
    const double (*outline)[2]; /* or NULL for a regular polygon of radius 1 */
    double length, top_scale, unit;
    bool closed, named, binary;
} Tube;

static Vec3 tube_corner(Tube tube, int i, int top) {
    double angle = 2 * M_PI * (i %= tube.sides) / tube.sides, scale = top ? tube.top_scale : 1;
    Vec3 x = {scale * (tube.outline ? tube.outline[i][0] : cos(angle)),
              scale * (tube.outline ? tube.outline[i][1] : sin(angle)), top * tube.length};
    return vec3_times(tube.unit, x);
}

static void put_triangle(FILE *file, Tube tube, const int corners[3][2]) {
    float record[13] = {0};
    if (!tube.binary)
        fputs("facet normal 0 0 0\r\n outer loop\r\n", file);
    for (int k = 0; k < 3; k++) {
        Vec3 x = tube_corner(tube, corners[k][0], corners[k][1]);
        memcpy(&record[3 + 3 * k], (float[]){x.x, x.y, x.z}, 3 * sizeof(float));
        if (!tube.binary)
            fprintf(file, "  VERTEX %.9e %.9e %.9e\r\n", x.x, x.y, x.z);
    }
    if (tube.binary)
        fwrite(record, 50, 1, file);
    else
        fputs(" endloop\r\nendfacet\r\n", file);
}

static const char *written_tube(Tube tube) {
    FILE *file = fopen("tube.stl", "w");
    fprintf(file, "%-79s\n", "solid side");
    if (tube.binary)
        fwrite(&(uint32_t){2 * tube.sides}, 4, 1, file);
    for (int i = 0; i < tube.sides; i++) {
        put_triangle(file, tube, (const int[3][2]){{i, 0}, {i + 1, 0}, {i + 1, 1}});
        put_triangle(file, tube, (const int[3][2]){{i, 0}, {i, 1}, {i + 1, 1}});
    }
    for (int top = 0; top < 2 && tube.closed; top++) {
        if (tube.named)
            fprintf(file, "endsolid\nsolid %s\n", top ? "top" : "bottom");
        for (int i = 1; i + 1 < tube.sides; i++)
            put_triangle(file, tube, (const int[3][2]){{0, top}, {i, top}, {i + 1, top}});
    }
    if (!tube.binary)
        fputs("endsolid", file);
    fclose(file);
    return "tube.stl";
}

static void open_ends_are_capped_and_named_by_size(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh mesh;
    Tube cone = {.sides = 120, .length = 8, .top_scale = 1.5, .unit = 1e-6, .binary = true};
    assert_ok(load(pool, written_tube(cone), (MeshRequest){.dofs = 2e4}, &mesh));
    assert_near(unknowns(&mesh) / 2e4, 1, 0.25);
    assert_near(facts_area(&mesh, "inlet") / (2.25e-12 * M_PI), 0.985, 0.015);
    assert_near(facts_area(&mesh, "outlet1") / (1e-12 * M_PI), 0.98, 0.02);
    assert_near(facts_volume(&mesh) / (8e-18 * M_PI * 4.75 / 3), 0.985, 0.015);
    assert_true(worst_quality(&mesh) > 0.1);
}

static void sharp_edges_and_hollow_ends_are_kept_exactly(void **state) {
    (void)state;
    static const double U[][2] = {{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
    SCRATCH(pool);
    Mesh mesh;
    Tube duct = {.sides = LENGTH(U), .outline = U, .length = 4, .top_scale = 1, .unit = 1};
    assert_ok(load(pool, written_tube(duct), (MeshRequest){.dofs = 1e4}, &mesh));
    assert_near(facts_volume(&mesh), 28, 1e-10);
    assert_near(facts_area(&mesh, "inlet"), 7, 1e-10);
    assert_near(facts_area(&mesh, "wall"), 64, 1e-10);
}

static void a_closed_surface_is_wall_or_its_named_solids(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh mesh;
    Tube box = {.sides = 4, .length = 2, .top_scale = 1, .unit = 1, .closed = true};
    assert_ok(load(pool, written_tube(box), (MeshRequest){.dofs = 5e3}, &mesh));
    assert_near(facts_area(&mesh, "wall"), 4 + 8 * sqrt(2), 1e-8);
    assert_near(facts_area(&mesh, "face5"), 2, 1e-8);
    box.named = true;
    assert_ok(load(pool, written_tube(box), (MeshRequest){.dofs = 5e3}, &mesh));
    assert_near(facts_area(&mesh, "top"), 2, 1e-8);
    assert_near(facts_area(&mesh, "side"), 8 * sqrt(2), 1e-8);
}

#define FACET(a, b, c) "facet outer loop vertex " a " vertex " b " vertex " c " endloop endfacet\n"
#define ON_EDGE(apex) FACET("0 0 0", "1 0 0", apex)

static void bad_surfaces_are_refused(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"solid\n" ON_EDGE("0 1 0") "endsolid\n", "encloses no volume"},
        {"solid\n" ON_EDGE("0 1 0") ON_EDGE("0 0 1") ON_EDGE("0 1 1") "endsolid\n", "non-manifold"},
        {"solid\n" ON_EDGE("0 1 0") FACET("0 0 0", "0 0 1", "1 1 1") "endsolid\n",
         "touches itself"},
        {"solid\n" ON_EDGE("0 inf 0") "endsolid\n", "line 2: a coordinate is not finite"},
        {"solid\nendsolid\n", "empty"},
    };
    SCRATCH(pool);
    Mesh mesh;
    for (int i = 0; i < LENGTH(CASES); i++)
        assert_fails(load(pool, written("bad.stl", CASES[i][0]), (MeshRequest){0}, &mesh),
                     ERROR_INPUT, CASES[i][1]);
    for (int binary = 0; binary < 2; binary++) {
        Tube tube = {.sides = 3, .length = 1, .top_scale = 1, .unit = 1, .binary = binary};
        struct stat status;
        assert_int_equal(stat(written_tube(tube), &status), 0);
        while (status.st_size-- > 0) {
            assert_int_equal(truncate("tube.stl", status.st_size), 0);
            assert_fails(load(pool, "tube.stl", (MeshRequest){0}, &mesh), ERROR_INPUT, "cut off");
        }
    }
}

int main(void) {
    dlopen("libgmsh.so", RTLD_LAZY); /* once here, or every child spends most of its time on it */
    const struct CMUnitTest tests[] = {
        in_empty_folder(open_ends_are_capped_and_named_by_size),
        in_empty_folder(sharp_edges_and_hollow_ends_are_kept_exactly),
        in_empty_folder(a_closed_surface_is_wall_or_its_named_solids),
        in_empty_folder(bad_surfaces_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
