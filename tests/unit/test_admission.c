#include "support/check.h"

#include "apps/admission.h"
#include "mesh/generate/box.h"
#include "mesh/generate/goal.h"

static const SolverSettings DEFAULTS = {0};

/* Refining a box of n cubes a side twice gives the nodes of a box of 4 n. */
static void refined_unknowns_are_predicted_exactly(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Mesh mesh;
        assert_ok(mesh_unit_box(pool, dim, 3, &mesh));
        Admission admission = {comm_self(), &(Case){.refine = 1}, &DEFAULTS};
        assert_near(admission_count(&admission, &mesh, &(MeshOrigin){.refinements = 1},
                                    admission_estimate_edges(&mesh)),
                    dim * pow(25, dim) + pow(13, dim), 0);
    }
}

static void a_large_size_is_left_to_refinement(void **state) {
    (void)state;
    const Comm eight = {.size = 8, .size_on_machine = 8};
    const struct {
        const Comm *comm;
        Case the_case;
        int refinements[2]; /* in 2D and 3D */
    } CASES[] = {{comm_self(), {.dofs = 3e7, .straight_cells = true}, {0, 0}},
                 {&eight, {.dofs = 1e5, .straight_cells = true}, {0, 0}},
                 {&eight, {.dofs = 3e7, .straight_cells = true}, {3, 2}},
                 {comm_self(), {.dofs = 3e4}, {0, 0}},
                 {comm_self(), {.dofs = 1e6}, {3, 2}}};
    for (int i = 0; i < LENGTH(CASES); i++) {
        Admission admission = {CASES[i].comm, &CASES[i].the_case, &DEFAULTS};
        MeshRequest request = admission_request(&admission);
        for (int dim = 2; dim <= 3; dim++)
            assert_int_equal(goal_coarsest(&request, dim).refinements,
                             CASES[i].refinements[dim - 2]);
    }
}

static void the_index_limit_is_for_each_rank(void **state) {
    (void)state;
    const Comm many = {.size = 100000, .size_on_machine = 1};
    assert_fails(admission_check(&(Admission){comm_self(), &(Case){0}, &DEFAULTS}, 3, 3e9),
                 ERROR_INPUT, "32-bit");
    assert_ok(admission_check(&(Admission){&many, &(Case){0}, &DEFAULTS}, 3, 3e9));
}

static void ranks_on_one_machine_share_its_memory(void **state) {
    (void)state;
    const Comm crowded = {.size = 100000, .size_on_machine = 100000};
    assert_fails(admission_check(&(Admission){&crowded, &(Case){0}, &DEFAULTS}, 3, 3e11),
                 ERROR_SYSTEM, "for each rank");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refined_unknowns_are_predicted_exactly),
        cmocka_unit_test(a_large_size_is_left_to_refinement),
        cmocka_unit_test(the_index_limit_is_for_each_rank),
        cmocka_unit_test(ranks_on_one_machine_share_its_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
