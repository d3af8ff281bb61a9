/* The fields of the reports; docs/usage.md explains each. */
#include "apps/report.h"

#include "apps/json.h"
#include "base/threads.h"
#include "problems/vectors.h"

#include <math.h>

static json_t *levels(const SolveResult *result) {
    json_t *array = json_array();
    for (int i = 0; i < result->level_count; i++) {
        const LevelSummary *level = &result->levels[i];
        array = json_with_item(
            array, json_pack("{so sI sI sI sI sI}", "relax", json_of_text(level->relax),
                             "velocities", (json_int_t)level->velocities, "pressures",
                             (json_int_t)level->pressures, "entries", (json_int_t)level->entries,
                             "relax_bytes", (json_int_t)level->relax_bytes, "dense_patch_bytes",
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
    return json_pack("{so sb sI so so so so so}", "condition", json_of_text(assignment->text),
                     "default", assignment->is_default, "facets", (json_int_t)figures.facets,
                     "area", json_of_number(figures.area), "flux", json_of_number(figures.flux),
                     "mean_pressure", json_of_number(figures.mean_pressure), "force",
                     json_of_numbers(figures.force, mesh->dim), "torque",
                     json_of_numbers(figures.torque, 3));
}

static json_t *boundaries(const Outcome *outcome) {
    const Boundary *all = &outcome->pipeline->mesh.boundary;
    json_t *object = json_object();
    for (int group = 0; group < all->group_count; group++)
        if (all->groups[group].facets > 0)
            object = json_with_member(object, all->groups[group].name, boundary(outcome, group));
    return object;
}

static json_t *probes(const Outcome *outcome) {
    const Pipeline *pipeline = outcome->pipeline;
    int dim = pipeline->mesh.dim;
    json_t *array = json_array();
    for (int i = 0; outcome->flow && i < pipeline->the_case->probes.count; i++) {
        const Probe *probe = &pipeline->probes[i];
        array = json_with_item(array,
                               json_pack("{so so so}", "point", json_of_numbers(probe->point, dim),
                                         "velocity", json_of_numbers(probe->velocity, dim),
                                         "pressure", json_of_number(probe->pressure)));
    }
    return array;
}

static json_t *accuracy(const Accuracy *found) {
    json_t *steps = json_array();
    for (const AccuracyStep *step = found->steps; step < found->steps + found->step_count; step++)
        steps = json_with_item(steps, json_pack("{sI so}", "dofs", (json_int_t)step->dofs,
                                                "estimated", json_of_number(step->estimated)));
    return json_pack("{sf so sb so}", "asked", found->asked, "estimated",
                     json_of_number(found->estimated), "reached", found->reached, "steps", steps);
}

static json_t *permeability(const Solution *solution, int dim) {
    json_t *rows = json_array();
    for (int i = 0; i < dim; i++)
        rows = json_with_item(rows, json_of_numbers(solution->permeability[i], dim));
    return rows;
}

static json_t *warnings(const Console *console) {
    json_t *array = console->lost_a_warning ? NULL : json_array();
    for (int i = 0; i < console->warning_count; i++)
        array = json_with_item(array, json_of_text(console->warning_texts[i]));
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
        "name", json_of_text(pipeline->the_case->name),
        "dim", pipeline->mesh.dim,
        "axes", vector_axes(&pipeline->mesh),
        "disc", case_disc_name(pipeline->the_case->discretization),
        "cell_shape", cell_shape(&pipeline->mesh),
        "solver", json_of_text(outcome->solution->result.solver),
        "relax", json_of_text(outcome->solution->result.relax),
        "threads", threads_count(),
        "ranks", pipeline->comm->size,
        "cells", (json_int_t)pipeline->cells,
        "dofs", (json_int_t)discrete_dofs(pipeline->discrete));
}

static json_t *about_the_solve(const Solution *solution) {
    const SolveResult *result = &solution->result;
    return json_pack("{sb ss si si so so so so so so so}",
        "converged", result->stop == STOP_CONVERGED,
        "stop", solver_stop_name(result->stop),
        "iterations", result->iterations,
        "nonlinear_steps", solution->nonlinear_steps,
        "reynolds", json_of_number(solution->reynolds),
        "residual", json_of_number(result->residual),
        "residual_unscaled", json_of_number(result->residual_unscaled),
        "history", json_of_numbers(result->history, result->iterations + 1),
        "levels", levels(result),
        "traffic", traffic(solution->all_ranks),
        "traffic_busiest_rank", traffic(solution->busiest_rank));
}

static json_t *about_the_flow(const Outcome *outcome, const Console *console) {
    const Seconds *seconds = &outcome->seconds;
    static const Flow UNKNOWN = {.divergence_l2 = NAN, .volume = NAN, .mean_velocity = {NAN, NAN, NAN}};
    const Flow *flow = outcome->flow ? outcome->flow : &UNKNOWN;
    return json_pack("{s{sf sf sf sf sf sf sf} so so so so so so so so}",
        "seconds",
            "mesh", seconds->mesh,
            "assemble", seconds->assemble,
            "setup", seconds->setup,
            "solve", seconds->solve,
            "check", seconds->check,
            "output", seconds->output,
            "total", seconds->total,
        "peak_mb", json_of_number(outcome->peak_mb),
        "divergence_l2", json_of_number(flow->divergence_l2),
        "volume", json_of_number(flow->volume),
        "mean_velocity", json_of_numbers(flow->mean_velocity, outcome->pipeline->mesh.dim),
        "boundaries", boundaries(outcome),
        "probes", probes(outcome),
        "output", json_of_text(outcome->result),
        "warnings", warnings(console));
}
// clang-format on

/* The fields that only some flags bring. */
static json_t *with_extras(json_t *report, const Outcome *outcome) {
    const Case *the_case = outcome->pipeline->the_case;
    const Solution *solution = outcome->solution;
    if (the_case->density > 0 && !outcome->flow)
        report = json_with_member(report, "reynolds_reached",
                                  json_of_number(solution->reynolds_reached));
    if (the_case->accuracy > 0)
        report = json_with_member(report, "accuracy",
                                  outcome->accuracy ? accuracy(outcome->accuracy) : json_null());
    if (the_case->permeability)
        report = json_with_member(
            report, "permeability",
            outcome->flow ? permeability(solution, outcome->pipeline->mesh.dim) : json_null());
    return report;
}

Error *report_write(const char *path, const Outcome *outcome, const Console *console) {
    json_auto_t *report = about_the_run(outcome);
    report = json_with_members(report, about_the_solve(outcome->solution));
    report = with_extras(report, outcome);
    report = json_with_members(report, about_the_flow(outcome, console));
    return json_save(path, report);
}

static json_t *described_groups(const MeshInfo *info) {
    const Boundary *all = &info->mesh.boundary;
    json_t *object = json_object();
    for (int index = 0; index < all->group_count; index++) {
        const Group *group = &all->groups[index];
        json_t *tag = group->tag == GROUP_NO_TAG ? json_null() : json_integer(group->tag);
        object = json_with_member(object, group->name,
                                  json_pack("{so sI sI so so}", "tag", tag, "facets",
                                            (json_int_t)group->facets * info->facet_parts,
                                            "interior_facets",
                                            (json_int_t)group->interior_facets * info->facet_parts,
                                            "low", json_of_numbers(info->extents[index].low, 3),
                                            "high", json_of_numbers(info->extents[index].high, 3)));
    }
    return object;
}

static json_t *described_faces(const Naming *naming) {
    json_t *object = json_object();
    for (int i = 0; i < naming->face_count; i++) {
        const Face *face = &naming->faces[i];
        json_t *normal = face->flat ? json_of_numbers(face->normal, 3) : json_null();
        json_t *facts =
            json_pack("{sb so so so}", "flat", face->flat, "area", json_of_number(face->area),
                      "centre", json_of_numbers(face->centre, 3), "normal", normal);
        object = json_with_member(object, face->name, facts);
    }
    return object;
}

static json_t *described_regions(const MeshInfo *info) {
    const MeshOrigin *origin = &info->origin;
    json_t *object = json_object();
    for (int i = 0; i < origin->region_count; i++) {
        const Region *region = &origin->regions[i];
        object = json_with_member(object, region->name,
                                  json_pack("{si sI}", "tag", region->tag, "cells",
                                            (json_int_t)region->cells * info->cell_parts));
    }
    return object;
}

Error *report_write_info(const char *path, const MeshInfo *info, const Console *console) {
    // clang-format off
    json_auto_t *report = json_pack("{ss so so si ss ss sI sI si sI so so so so}",
        "version", STOKES_VERSION,
        "name", json_of_text(info->the_case->name),
        "format", json_of_text(info->origin.format),
        "dim", info->mesh.dim,
        "axes", vector_axes(&info->mesh),
        "disc", case_disc_name(info->the_case->discretization),
        "vertices", (json_int_t)info->counts.vertices,
        "cells", (json_int_t)info->counts.cells,
        "pieces", info->mesh.piece_count,
        "dofs", (json_int_t)fmin(info->unknowns, 0x1p62),
        "boundaries", described_groups(info),
        "faces", described_faces(&info->origin.naming),
        "regions", described_regions(info),
        "warnings", warnings(console));
    // clang-format on
    return json_save(path, report);
}
