#include "support/check.h"

#include "apps/options/table.h"
#include "problems/condition.h"

#include <stdlib.h>
#include <string.h>

#define FLAGS(pool, options, ...)                                                                  \
    options_read((pool), LENGTH(((const char *[]){"", __VA_ARGS__})),                              \
                 (const char *[]){"", __VA_ARGS__}, (options))

static Error *read_bytes(Pool *pool, const char *bytes, size_t size, Options *options) {
    Text text;
    assert_ok(text_copy(pool, bytes, size, &text));
    return options_read_case(pool, "runs/a.ini", text, options);
}

static Error *read_case(Pool *pool, const char *text, Options *options) {
    return read_bytes(pool, text, strlen(text), options);
}

static void flags_reach_their_fields(void **state) {
    (void)state;
    SCRATCH(pool);
    Options o;
    assert_ok(FLAGS(pool, &o, "--problem", "Cavity", "--dofs=1e6", "--max-iter", "1e3", "--force",
                    "-1,0,0", "--probe", "0,0,0", "--probe=1,1,1", "--eta-p", "3.5", "--report",
                    "-", "--no-output", "--refine", "0", "--dlsc-mass", "identity"));
    assert_string_equal(o.the_case.problem, "cavity");
    assert_near(o.the_case.dofs, 1e6, 0);
    assert_int_equal(o.solver.max_iterations, 1000);
    assert_string_equal(o.the_case.force.text, "-1,0,0");
    assert_int_equal(o.the_case.probes.count, 2);
    assert_near(o.solver.eta_p, 3.5, 0);
    assert_string_equal(o.report, "-");
    assert_string_equal(o.solver.dlsc_mass, "identity");
    assert_true(o.no_output && !o.quiet);
}

static void no_explicit_zero_becomes_a_default(void **state) {
    (void)state;
    SCRATCH(pool);
    Options o;
    for (int i = 0; option_at(i); i++) {
        const Option *option = option_at(i);
        bool numeric = option->type == VALUE_COUNT || option->type == VALUE_POSITIVE;
        if (!numeric || strcmp(option->name, "refine") == 0)
            continue;
        const char *flag = pool_format(pool, "--%s", option->name);
        if (!option->may_be_zero) /* as a density, where zero means what it says */
            assert_fails(FLAGS(pool, &o, flag, "0"), ERROR_INPUT, "out of range");
        assert_fails(FLAGS(pool, &o, flag, "-1"), ERROR_INPUT, flag);
    }
}

static void mistakes_in_flags_name_the_mend(void **state) {
    (void)state;
    SCRATCH(pool);
    Options o;
    assert_fails(FLAGS(pool, &o, "--viscocity", "1"), ERROR_INPUT, "did you mean '--viscosity'");
    assert_fails(FLAGS(pool, &o, "-mesh", "a"), ERROR_INPUT, "did you mean '--mesh'");
    assert_fails(FLAGS(pool, &o, "--problem", "cylnder"), ERROR_INPUT, "did you mean 'cylinder'");
    assert_fails(FLAGS(pool, &o, "--disc", "p2"), ERROR_INPUT, "th, sv, iso");
    assert_fails(FLAGS(pool, &o, "--mesh", "--quiet"), ERROR_INPUT, "--mesh FILE");
    assert_fails(FLAGS(pool, &o, "--mesh", ""), ERROR_INPUT, "missing");
    assert_fails(FLAGS(pool, &o, "step"), ERROR_INPUT, "--problem step");
    assert_fails(FLAGS(pool, &o, "--refine", "1.5"), ERROR_INPUT, "whole number");
    assert_fails(FLAGS(pool, &o, "--rtol", "1"), ERROR_INPUT, "below 1");
}

static void flags_whose_order_would_matter_are_refused(void **state) {
    (void)state;
    SCRATCH(pool);
    Options o;
    assert_fails(FLAGS(pool, &o, "--dofs", "1e4", "--dofs", "1e5"), ERROR_INPUT, "twice");
    assert_fails(FLAGS(pool, &o, "--no-output", "--output", "a.vtu"), ERROR_INPUT, "keep one");
    assert_fails(FLAGS(pool, &o, "--problem", "step", "--mesh", "a"), ERROR_INPUT, "keep one");
    assert_ok(FLAGS(pool, &o, "--quiet", "--dofs", "1e4", "--quiet", "--dofs", "1e4"));
    assert_ok(FLAGS(pool, &o, "--dofs=1e4", "--dofs=10000", "--refine=1", "--refine=1.0"));
    assert_ok(FLAGS(pool, &o, "--disc=sv", "--disc=SV", "--force=0,1", "--force=0, 1"));
    assert_ok(FLAGS(pool, &o, "--quiet", "--quiet=yes"));
    const char *clashes[][2] = {{"--refine=1", "--refine=2"},
                                {"--disc=sv", "--disc=th"},
                                {"--force=0,1", "--force=0,12"},
                                {"--quiet", "--quiet=no"}};
    for (int i = 0; i < LENGTH(clashes); i++)
        assert_fails(FLAGS(pool, &o, clashes[i][0], clashes[i][1]), ERROR_INPUT, "twice");
}

static void assert_is_the_pipe_case(const Options *o) {
    assert_string_equal(o->the_case.mesh, "runs/meshes/pipe.msh");
    assert_near(strtod(o->the_case.viscosities.items[0].text, NULL), 3.5e-3, 0);
    assert_int_equal(o->solver.max_iterations, 40);
    assert_int_equal(o->the_case.conditions.count, 2);
    SCRATCH(pool);
    ConditionSpec first;
    assert_ok(condition_read(pool, o->the_case.conditions.items[0].text, &first));
    assert_string_equal(first.group, "entr\u00e9e");
    assert_string_equal(first.text, "flow:-1");
    assert_near(first.amount, -1, 0);
    assert_true(o->no_output);
}

static void a_case_file_reads_the_same_however_it_was_saved(void **state) {
    (void)state;
    const char *spellings[] = {
        "mesh=meshes/pipe.msh\nviscosity=3.5e-3\nmax-iter=40\nbc=entr\u00e9e=flow:-1\n"
        "bc=out=outflow\nno-output=true\n",
        "\xef\xbb\xbf[Pipe]\r\n\r\n  MESH = \"meshes\\pipe.msh\"  \r\n\tViscosity: 3.5E-3 ; Pa "
        "s\r\n"
        "  Max_Iter\u00a0=\u00a040 # plenty\r\nbc = 'entr\u00e9e=flow:\u22121'\r\nbc = "
        "out=outflow\r\n"
        "no-output",
        "; legacy\r--mesh = meshes/pipe.msh\rviscosity = .0035\rmax iter = 40\r"
        "bc = entr\xe9\x65=flow:-1\rbc = out=outflow\rno-output = YES\r",
    };
    SCRATCH(pool);
    Options o;
    for (int i = 0; i < LENGTH(spellings); i++) {
        assert_ok(read_case(pool, spellings[i], &o));
        assert_is_the_pipe_case(&o);
    }

    char wide[512] = "\xff\xfe";
    size_t size = 2;
    for (const char *c = spellings[2]; *c; c++, size += 2)
        wide[size] = *c;
    assert_ok(read_bytes(pool, wide, size, &o));
    assert_is_the_pipe_case(&o);

    assert_ok(read_case(pool, pool_format(pool, "%s# 20 \xb0\n", spellings[0]), &o));
    assert_is_the_pipe_case(&o);
}

static void mistakes_in_a_case_file_name_their_line(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"\r\n\r\ndensity = 3,5e-3", "runs/a.ini:3: density: '3,5e-3' has a comma"},
        {"[flow]\nviscosty = 1", "runs/a.ini:2: unknown key 'viscosty'; did you mean 'viscosity'"},
        {"dofs = 1\n\ndofs = 2", "runs/a.ini:3: dofs is given twice"},
        {"# a\nmesh", "runs/a.ini:2: mesh: the value is missing"},
        {"quiet = maybe", "runs/a.ini:1: quiet: unknown value"},
        {"quiet\n[flow", "runs/a.ini:2: cannot read"},
        {"$MeshFormat\n4.1 0 8", "a mesh goes with --mesh"},
        {"case = a.ini", "runs/a.ini:1: 'case' works only as a flag"},
    };
    SCRATCH(pool);
    Options o;
    for (int i = 0; i < LENGTH(cases); i++)
        assert_fails(read_case(pool, cases[i][0], &o), ERROR_INPUT, cases[i][1]);
    assert_fails(read_bytes(pool, "dofs=1\0\0\0", 9, &o), ERROR_INPUT, "not a case file");
}

static void a_key_may_follow_a_heading(void **state) {
    (void)state;
    SCRATCH(pool);
    Options o;
    assert_ok(read_case(pool, "[Flow] density = 2\n[a][b]dofs: 3 # few\n[Run] quiet", &o));
    assert_true(o.the_case.density == 2 && o.the_case.dofs == 3 && o.quiet);
    assert_ok(
        read_case(pool, "[Flow] water at 20 C\n[Solver] solver settings\n[a] # dofs = 1", &o));
    assert_true(o.the_case.dofs == 0 && !o.solver.solver);
    assert_fails(read_case(pool, "[Flow] densty = 2", &o), ERROR_INPUT, "did you mean 'density'");
    assert_fails(read_case(pool, "[Flow] density 2", &o), ERROR_INPUT, "did you mean 'density'");
}

static void names_and_paths_stay_as_they_were_typed(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"\"run #2\"", "run #2"},
        {"'a ; b' ; a comment, isn't it", "a ; b"},
        {"\u201crun #2\u201d # \"another\"", "run #2"},
        {"l\u2019eau # water", "l\u2019eau"},
        {"\u2018l\u2019eau\u2019", "l\u2019eau"},
        {"'t Hart", "'t Hart"},
        {"\u00a0at 9\u202fAM \u2212 2\u00a0", "at 9\u202fAM \u2212 2"},
        {"run#2;3", "run#2;3"},
        {"\"inlet #1\" =noslip # shut", "inlet #1=noslip"},
    };
    SCRATCH(pool);
    Options o;
    for (int i = 0; i < LENGTH(cases); i++) {
        const char *typed = cases[i][0];
        assert_ok(read_case(pool, pool_format(pool, "region = %s\nmesh=%s", typed, typed), &o));
        assert_string_equal(o.the_case.region, cases[i][1]);
        assert_string_equal(o.the_case.mesh, pool_format(pool, "runs/%s", cases[i][1]));
    }
}

static void a_long_line_is_kept_whole_or_refused(void **state) {
    (void)state;
    SCRATCH(pool);
    Options o;
    assert_ok(read_case(pool, pool_format(pool, "force = %03000d,7\nquiet", 1), &o));
    assert_int_equal(strlen(o.the_case.force.text), 3002);
    assert_true(o.quiet);
    assert_fails(read_case(pool, pool_format(pool, "\nforce = %09000d,7", 1), &o), ERROR_INPUT,
                 "a.ini:2: the line is over");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flags_reach_their_fields),
        cmocka_unit_test(no_explicit_zero_becomes_a_default),
        cmocka_unit_test(mistakes_in_flags_name_the_mend),
        cmocka_unit_test(flags_whose_order_would_matter_are_refused),
        cmocka_unit_test(a_case_file_reads_the_same_however_it_was_saved),
        cmocka_unit_test(mistakes_in_a_case_file_name_their_line),
        cmocka_unit_test(a_key_may_follow_a_heading),
        cmocka_unit_test(names_and_paths_stay_as_they_were_typed),
        cmocka_unit_test(a_long_line_is_kept_whole_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
