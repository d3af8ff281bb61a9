/* From the statements of --viscosity to a law for each region. */
#include "problems/viscosity.h"

#include "base/text.h"
#include "problems/choice.h"
#include "problems/typed.h"
#include "problems/viscosity_law.h"

#include <string.h>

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
    return viscosity_law_read(pool, set, equals ? equals + 1 : text, &material->law);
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

typedef struct {
    const char *name; /* of the region; NULL for the cells that are in none */
    bool has_cells;
    Material material;
} Place;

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

/* Cells fall in the mesh's regions, or in a last one that holds the rest. Collective. */
static Error *list_places(Pool *pool, const Mesh *mesh, Place **places) {
    int count = region_count(mesh);
    NEW_ZERO(pool, *places, count + 1);
    int64_t rest = comm_total(mesh->comm, mesh->cell_count);
    for (int region = 0; region < count; region++) {
        (*places)[region].name = mesh->regions[region].name;
        (*places)[region].has_cells = mesh->regions[region].cells > 0;
        rest -= mesh->regions[region].cells;
    }
    (*places)[count].has_cells = rest > 0;
    return NULL;
}

static void log_place(const Place *place, const Log *log) {
    const Material *material = &place->material;
    if (!place->has_cells && material->region)
        log_message(
            log, LOG_WARNING,
            "the viscosity of '%s' holds nowhere: its cells are left out, or lie in smaller "
            "regions, each of which needs its own",
            place->name);
    else if (place->has_cells && material->statement)
        log_message(log, LOG_NOTE, "viscosity in %s: %s", place->name ? place->name : "the rest",
                    material->law.text);
    else if (place->has_cells && place->name)
        log_message(log, LOG_WARNING,
                    "the region '%s' was given no viscosity, and gets 1; add --viscosity '%s=MU'",
                    place->name, place->name);
    else if (place->has_cells)
        log_message(log, LOG_WARNING,
                    "the cells that lie in no region get the viscosity 1; add --viscosity MU");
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

static Error *set_laws(Pool *pool, const Place *places, int count, Problem *problem) {
    const Place *first = places;
    while (!first->has_cells && first + 1 < places + count)
        first++;
    ViscosityLaw *laws = NULL;
    NEW(pool, laws, count);
    bool varies = false;
    for (int i = 0; i < count; i++) {
        laws[i] = places[i].has_cells ? places[i].material.law : first->material.law;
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
    Place *places = NULL;
    TRY(list_places(scratch, mesh, &places));

    bool by_region = false;
    for (const Material *next = materials; next < materials + statements->count; next++) {
        if (!next->region)
            continue;
        int region = 0;
        TRY(statement_blame(next->statement, find_region(mesh, next->region, &region)));
        TRY(take_later(next, &places[region].material));
        by_region = true;
    }
    int count = region_count(mesh) + 1;
    for (Place *place = places; place < places + count; place++) {
        if (!place->material.statement)
            place->material = general;
        if (by_region)
            log_place(place, log);
    }
    if (!by_region && general.statement && !general.law.evaluate) /* 10-3 is a formula, for 7 */
        log_message(log, LOG_NOTE, "viscosity %g", general.law.constant);
    if (!by_region)
        TRY(warn_of_several_regions(mesh, log));
    return set_laws(pool, places, count, problem);
}
