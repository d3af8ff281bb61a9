/* Reading a law of viscosity, and giving one to each region. */
#include "problems/viscosity.h"

#include "base/text.h"
#include "base/threads.h"
#include "problems/choice.h"
#include "problems/typed.h"

#include <math.h>
#include <string.h>

/* Carreau and Yasuda: mu = mu_inf + (mu_0 - mu_inf) (1 + (lambda shear)^a)^((n - 1) / a). */
typedef struct {
    double mu_0, mu_inf, lambda, n, a;
} Carreau;

static double evaluate_carreau(void *context, int thread, const double point[3], double shear) {
    (void)thread, (void)point;
    const Carreau *law = context;
    double rate = law->lambda * shear;
    double power = law->a == 2 ? rate * rate : pow(rate, law->a);
    return law->mu_inf + (law->mu_0 - law->mu_inf) * pow(1 + power, (law->n - 1) / law->a);
}

static double evaluate_formula(void *context, int thread, const double point[3], double shear) {
    return *expression_evaluate_with_shear(context, thread, point, shear);
}

static Error *read_carreau(Pool *pool, const char *text, ViscosityLaw *law) {
    double given[5] = {[4] = 2};
    int count = 0;
    if (*text)
        TRY(expression_constants(text + 1, LENGTH(given), given, &count));
    if (count != 4 && count != 5)
        return error_input("write carreau:MU0,MUINF,LAMBDA,N[,A] with decimal points; blood, in SI "
                           "units, is carreau:0.056,0.00345,3.313,0.3568");
    Carreau *carreau = NULL;
    NEW(pool, carreau, 1);
    *carreau = (Carreau){given[0], given[1], given[2], given[3], given[4]};
    if (carreau->mu_0 <= 0 || carreau->a <= 0 ||
        fmin(carreau->mu_inf, fmin(carreau->lambda, carreau->n)) < 0)
        return error_input("in carreau:MU0,MUINF,LAMBDA,N[,A], MU0 and A must be positive, and the "
                           "others must not be negative");
    law->constant = carreau->mu_0;
    law->depends_on_shear =
        carreau->lambda > 0 && carreau->n != 1 && carreau->mu_0 != carreau->mu_inf;
    law->evaluate = law->depends_on_shear ? evaluate_carreau : NULL;
    law->context = carreau;
    return NULL;
}

static Error *read_formula(Pool *pool, ExpressionSet *set, const char *text, ViscosityLaw *law) {
    Expression *formula = NULL;
    TRY(expression_compile_with_shear(pool, set, text, threads_count(), &formula));
    if (expression_count(formula) != 1)
        return error_input("'%s' has a comma; write a decimal point in place of a decimal comma, "
                           "and give each region a viscosity of its own, as in oil=0.1",
                           text);
    if (expression_varies(formula)) {
        law->evaluate = evaluate_formula;
        law->context = formula;
        law->depends_on_shear = expression_uses_shear(formula);
        return NULL;
    }
    law->constant = *expression_evaluate(formula, 0, (double[3]){0});
    if (!(law->constant > 0) || !isnormal(law->constant))
        return error_input("'%s' is out of range; give a positive, finite number", text);
    return NULL;
}

static Error *read_law(Pool *pool, ExpressionSet *set, const char *text, ViscosityLaw *law) {
    *law = (ViscosityLaw){0};
    REQUIRE_MEMORY(law->text = typed_trim(pool, text, strlen(text)));
    size_t length = strcspn(text, ":");
    const char *name = typed_trim(pool, text, length);
    REQUIRE_MEMORY(name);
    if (text_equal_ignoring_case(name, "carreau"))
        return read_carreau(pool, text + length, law);
    return read_formula(pool, set, law->text, law);
}

/* What one statement says. */
typedef struct {
    const Statement *statement; /* NULL for the default */
    const char *region;         /* NULL for all that have no viscosity of their own */
    ViscosityLaw law;
} Material;

static const Material DEFAULT_MATERIAL = {.law = {.constant = 1, .text = "1"}};

/* The = after a region's name is the last one that is no part of a comparison. */
static const char *find_separator(const char *text) {
    const char *separator = NULL;
    for (const char *c = text; *c; c++) {
        if (strchr("<>!=", *c) && c[1] == '=')
            c++;
        else if (*c == '=')
            separator = c;
    }
    return separator;
}

static Error *read_material(Pool *pool, ExpressionSet *set, const Statement *statement,
                            Material *material) {
    const char *text = statement->text, *equals = find_separator(text);
    *material = (Material){.statement = statement};
    if (equals)
        REQUIRE_MEMORY(material->region = typed_trim(pool, text, equals - text));
    return read_law(pool, set, equals ? equals + 1 : text, &material->law);
}

static bool same_law(const ViscosityLaw *a, const ViscosityLaw *b) {
    if (a->evaluate || b->evaluate)
        return typed_equal_but_for_spaces(a->text, b->text);
    return a->constant == b->constant;
}

/* Keeps the one from the later source in `held`. */
static Error *take_later(const Material *material, Material *held) {
    const Statement *new = material->statement, *old = held->statement;
    if (!old || new->source > old->source)
        *held = *material;
    else if (new->source == old->source && !same_law(&material->law, &held->law))
        return error_input("%s is given twice, as '%s' and as '%s'; keep one", new->origin,
                           old->text, new->text);
    return NULL;
}

/* `general` receives what holds where no region is named. */
static Error *read_materials(Pool *pool, ExpressionSet *set, const Statements *statements,
                             Material **materials, Material *general) {
    NEW(pool, *materials, statements->count);
    *general = DEFAULT_MATERIAL;
    for (int i = 0; i < statements->count; i++) {
        const Statement *statement = &statements->items[i];
        Material *material = &(*materials)[i];
        TRY(statement_blame(statement, read_material(pool, set, statement, material)));
        if (!material->region)
            TRY(take_later(material, general));
    }
    return NULL;
}

Error *viscosities_check(const Statements *statements, const Statement **varying) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Material *materials = NULL, general;
    TRY(read_materials(scratch, set, statements, &materials, &general));
    *varying = general.law.evaluate ? general.statement : NULL;
    return NULL;
}

static int region_count(const Mesh *mesh) {
    return mesh->cell_region ? mesh->region_count : 0;
}

static Error *find_region(const Mesh *mesh, const char *name, int *index) {
    int count = region_count(mesh), tag = 0;
    if (count == 0)
        return error_input("the mesh has no regions, so none is called '%s'; name groups of cells "
                           "in the geometry, or write a formula such as 'y<0.5 ? 1 : 10'",
                           name);
    SCRATCH(scratch);
    const char **names = NULL;
    NEW(scratch, names, count);
    for (int region = 0; region < count; region++)
        names[region] = mesh->regions[region].name;
    *index = choice_find_among(names, count, name);
    for (int region = 0; *index < 0 && region < count; region++)
        if (text_to_int(name, &tag) && mesh->regions[region].tag == tag)
            *index = region;
    return *index < 0 ? choice_unknown("region", name, names, count) : NULL;
}

static void log_regions(const Mesh *mesh, const Material *chosen, const Log *log) {
    for (int region = 0; region < region_count(mesh); region++) {
        const char *name = mesh->regions[region].name;
        if (mesh->regions[region].cells == 0)
            continue;
        if (chosen[region].statement)
            log_message(log, LOG_NOTE, "viscosity in %s: %s", name, chosen[region].law.text);
        else
            log_message(
                log, LOG_WARNING,
                "the region '%s' was given no viscosity, and gets 1; add --viscosity '%s=MU'", name,
                name);
    }
}

/* A mesh made for heat transfer or elasticity has its solids in it too. */
static Error *warn_of_several_regions(const Mesh *mesh, const Log *log) {
    SCRATCH(scratch);
    const char **names = NULL;
    NEW(scratch, names, region_count(mesh));
    int count = 0;
    for (int region = 0; region < region_count(mesh); region++)
        if (mesh->regions[region].cells > 0)
            names[count++] = mesh->regions[region].name;
    if (count < 2)
        return NULL;
    const char *list = choice_join(scratch, names, count, ", ");
    REQUIRE_MEMORY(list);
    log_message(log, LOG_WARNING,
                "all %d regions of the mesh (%s) are taken for one fluid. If some are solid, pick "
                "the fluid with --region",
                count, list);
    return NULL;
}

static Error *set_laws(Pool *pool, const Material *chosen, int count, Problem *problem) {
    ViscosityLaw *laws = NULL;
    NEW(pool, laws, count);
    bool varies = false;
    for (int i = 0; i < count; i++) {
        laws[i] = chosen[i].law;
        varies |= laws[i].evaluate || laws[i].constant != laws[0].constant;
    }
    problem->laws = varies ? laws : NULL;
    problem->viscosity = varies ? 1 : laws[0].constant;
    return NULL;
}

Error *viscosities_pose(Pool *pool, ExpressionSet *set, const Statements *statements,
                        const Mesh *mesh, const Log *log, Problem *problem) {
    Material *materials = NULL, general;
    TRY(read_materials(pool, set, statements, &materials, &general));

    SCRATCH(scratch);
    int count = region_count(mesh) > 0 ? region_count(mesh) : 1;
    Material *chosen = NULL;
    NEW_ZERO(scratch, chosen, count);
    bool by_region = false;
    for (const Material *material = materials; material < materials + statements->count;
         material++) {
        if (!material->region)
            continue;
        int region = 0;
        TRY(statement_blame(material->statement, find_region(mesh, material->region, &region)));
        TRY(take_later(material, &chosen[region]));
        by_region = true;
    }
    for (int region = 0; region < count; region++)
        if (!chosen[region].statement)
            chosen[region] = general;
    if (by_region)
        log_regions(mesh, chosen, log);
    else
        TRY(warn_of_several_regions(mesh, log));
    return set_laws(pool, chosen, count, problem);
}
