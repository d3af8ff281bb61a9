/* The JSON report. Jansson's constructors return NULL when out of memory, and its packing and
 * appending consume their arguments and fail on a NULL, so one check at the end finds it. */
#include "apps/info.h"
#include "apps/outcome.h"

#include "base/text.h"
#include "base/threads.h"
#include "output/staged.h"
#include "problems/vectors.h"

#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

/* JSON has no NaN or infinity. */
static json_t *number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

/* File names and flags can be in any encoding, but JSON is UTF-8. */
static json_t *string(const char *bytes) {
    if (!bytes)
        return json_null();
    SCRATCH(scratch);
    Text text = {0};
    Error *error = text_decode_legacy(scratch, bytes, strlen(bytes), &text);
    json_t *json = error ? NULL : json_string(text.bytes);
    error_free(error);
    return json;
}

/* Returns the array, or releases it and returns NULL. */
static json_t *append(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

/* The same for the members of another object, which it consumes. */
static json_t *merge(json_t *object, json_t *members) {
    if (json_object_update_new(object, members) == 0)
        return object;
    json_decref(object);
    return NULL;
}

/* The same for one member. */
static json_t *put(json_t *object, const char *key, json_t *value) {
    json_auto_t *name = string(key);
    if (json_object_set_new(object, json_string_value(name), value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *numbers(const double *values, int count) {
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        array = append(array, number(values[i]));
    return array;
}

static json_t *levels(const SolveResult *result) {
    json_t *array = json_array();
    for (int i = 0; i < result->level_count; i++) {
        const LevelSummary *level = &result->levels[i];
        array = append(array, json_pack("{so sI sI sI sI sI}", "relax", string(level->relax),
                                        "velocities", (json_int_t)level->velocities, "pressures",
                                        (json_int_t)level->pressures, "entries",
                                        (json_int_t)level->entries, "relax_bytes",
                                        (json_int_t)level->relax_bytes, "dense_patch_bytes",
                                        (json_int_t)level->dense_patch_bytes));
    }
    return array;
}

static json_t *traffic(Traffic sent) {
    return json_pack("{sI sI sI}", "messages", (json_int_t)sent.messages, "bytes",
                     (json_int_t)sent.bytes, "reductions", (json_int_t)sent.reductions);
}

static json_t *boundary(const Outcome *outcome, int group) {
    const Mesh *mesh = &outcome->pipeline->mesh;
    const Assignment *assignment = &outcome->pipeline->posed.assignments[group];
    BoundaryFigures figures = {mesh->boundary.groups[group].facets,
                               NAN,
                               NAN,
                               NAN,
                               .force = {NAN, NAN, NAN},
                               .torque = {NAN, NAN, NAN}};
    if (outcome->flow)
        figures = outcome->flow->boundaries[group];
    return json_pack("{so sb sI so so so so so}", "condition", string(assignment->text), "default",
                     assignment->is_default, "facets", (json_int_t)figures.facets, "area",
                     number(figures.area), "flux", number(figures.flux), "mean_pressure",
                     number(figures.mean_pressure), "force", numbers(figures.force, mesh->dim),
                     "torque", numbers(figures.torque, 3));
}

static json_t *boundaries(const Outcome *outcome) {
    const Boundary *all = &outcome->pipeline->mesh.boundary;
    json_t *object = json_object();
    for (int group = 0; group < all->group_count; group++)
        if (all->groups[group].facets > 0)
            object = put(object, all->groups[group].name, boundary(outcome, group));
    return object;
}

static json_t *probes(const Outcome *outcome) {
    const Pipeline *pipeline = outcome->pipeline;
    int dim = pipeline->mesh.dim;
    json_t *array = json_array();
    for (int i = 0; outcome->flow && i < pipeline->the_case->probes.count; i++) {
        const Probe *probe = &pipeline->probes[i];
        array = append(array, json_pack("{so so so}", "point", numbers(probe->point, dim),
                                        "velocity", numbers(probe->velocity, dim), "pressure",
                                        number(probe->pressure)));
    }
    return array;
}

static json_t *warnings(const Console *console) {
    json_t *array = console->lost_a_warning ? NULL : json_array();
    for (int i = 0; i < console->warning_count; i++)
        array = append(array, string(console->warning_texts[i]));
    return array;
}

static const char *cell_shape(const Mesh *mesh) {
    return mesh->cell_bend ? "curved" : "straight";
}

// clang-format off
static json_t *about_the_run(const Outcome *outcome) {
    const Pipeline *pipeline = outcome->pipeline;
    return json_pack("{ss so si ss ss ss so so si si sI sI}",
        "version", STOKES_VERSION,
        "name", string(pipeline->the_case->name),
        "dim", pipeline->mesh.dim,
        "axes", vector_axes(&pipeline->mesh),
        "disc", case_disc_name(pipeline->the_case->discretization),
        "cell_shape", cell_shape(&pipeline->mesh),
        "solver", string(outcome->solution->result.solver),
        "relax", string(outcome->solution->result.relax),
        "threads", threads_count(),
        "ranks", pipeline->comm->size,
        "cells", (json_int_t)pipeline->cells,
        "dofs", (json_int_t)discrete_dofs(pipeline->discrete));
}

static json_t *about_the_solve(const Solution *solution) {
    const SolveResult *result = &solution->result;
    return json_pack("{sb ss si so so so so so so}",
        "converged", result->stop == STOP_CONVERGED,
        "stop", solver_stop_name(result->stop),
        "iterations", result->iterations,
        "residual", number(result->residual),
        "residual_unscaled", number(result->residual_unscaled),
        "history", numbers(result->history, result->iterations + 1),
        "levels", levels(result),
        "traffic", traffic(solution->all_ranks),
        "traffic_busiest_rank", traffic(solution->busiest_rank));
}

static json_t *about_the_flow(const Outcome *outcome, const Console *console) {
    const Seconds *seconds = &outcome->seconds;
    static const Flow UNKNOWN = {.divergence_l2 = NAN, .volume = NAN, .mean_velocity = {NAN, NAN, NAN}};
    const Flow *flow = outcome->flow ? outcome->flow : &UNKNOWN;
    return json_pack("{s{sf sf sf sf sf sf} so so so so so so so so}",
        "seconds",
            "mesh", seconds->mesh,
            "assemble", seconds->assemble,
            "setup", seconds->setup,
            "solve", seconds->solve,
            "output", seconds->output,
            "total", seconds->total,
        "peak_mb", number(outcome->peak_mb),
        "divergence_l2", number(flow->divergence_l2),
        "volume", number(flow->volume),
        "mean_velocity", numbers(flow->mean_velocity, outcome->pipeline->mesh.dim),
        "boundaries", boundaries(outcome),
        "probes", probes(outcome),
        "output", string(outcome->result),
        "warnings", warnings(console));
}
// clang-format on

static Error *save(const char *path, const json_t *report) {
    size_t size = json_dumpb(report, NULL, 0, JSON_INDENT(2));
    REQUIRE_MEMORY(size);
    SCRATCH(scratch);
    char *text = NULL;
    NEW(scratch, text, size + 1);
    REQUIRE_MEMORY(json_dumpb(report, text, size, JSON_INDENT(2)));
    text[size++] = '\n';

    if (strcmp(path, "-") != 0)
        return staged_save(path, text, size);
    if (fwrite(text, 1, size, stdout) != size || fflush(stdout) != 0)
        return error_system("cannot write the report to standard output: %s", strerror(errno));
    return NULL;
}

Error *report_write(const char *path, const Outcome *outcome, const Console *console) {
    json_auto_t *report = about_the_run(outcome);
    report = merge(report, about_the_solve(outcome->solution));
    report = merge(report, about_the_flow(outcome, console));
    return save(path, report);
}

static json_t *described_groups(const MeshInfo *info) {
    const Boundary *all = &info->mesh.boundary;
    json_t *object = json_object();
    for (int index = 0; index < all->group_count; index++) {
        const Group *group = &all->groups[index];
        json_t *tag = group->tag == GROUP_NO_TAG ? json_null() : json_integer(group->tag);
        object = put(object, group->name,
                     json_pack("{so sI sI so so}", "tag", tag, "facets", (json_int_t)group->facets,
                               "interior_facets", (json_int_t)group->interior_facets, "low",
                               numbers(info->extents[index].low, 3), "high",
                               numbers(info->extents[index].high, 3)));
    }
    return object;
}

static json_t *described_regions(const MeshOrigin *origin) {
    json_t *object = json_object();
    for (int i = 0; i < origin->region_count; i++) {
        const Region *region = &origin->regions[i];
        object = put(object, region->name,
                     json_pack("{si sI}", "tag", region->tag, "cells", (json_int_t)region->cells));
    }
    return object;
}

Error *report_write_info(const char *path, const MeshInfo *info, const Console *console) {
    // clang-format off
    json_auto_t *report = json_pack("{ss so so si ss ss si si si sI so so so}",
        "version", STOKES_VERSION,
        "name", string(info->the_case->name),
        "format", string(info->origin.format),
        "dim", info->mesh.dim,
        "axes", vector_axes(&info->mesh),
        "disc", case_disc_name(info->the_case->discretization),
        "vertices", info->mesh.vertex_count,
        "cells", info->mesh.cell_count,
        "pieces", info->mesh.piece_count,
        "dofs", (json_int_t)fmin(info->unknowns, 0x1p62),
        "boundaries", described_groups(info),
        "regions", described_regions(&info->origin),
        "warnings", warnings(console));
    // clang-format on
    return save(path, report);
}
