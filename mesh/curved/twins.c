/* Matches edges and faces by their centres. */
#include "mesh/curved/twins.h"

#include "mesh/curved/map.h"
#include "mesh/groups.h"
#include "mesh/points.h"

/* Centres match if they are closer than this part of an edge. */
static const double MATCH_TOLERANCE = 1e-4;

static Vec3 centre_of(const Mesh *mesh, const VertexSet *simplex) {
    Vec3 centre = {0};
    for (int k = 0; k < simplex->corners; k++)
        centre = vec3_plus(centre, 1.0 / simplex->corners, mesh_point(mesh, simplex->vertex[k]));
    return centre;
}

/* Also finds the mean of the centres of the group's facets. */
static Error *add_group(Pool *pool, const Walls *walls, int group, Twins *twins, Vec3 *mean) {
    const Boundary *boundary = &twins->mesh->boundary;
    const int64_t facets = boundary->groups[group].facets;
    RESERVE(pool, twins->walls, twins->wall_count + facets);
    *mean = (Vec3){0};
    for (const Wall *wall = walls->list; wall < walls->list + walls->count; wall++) {
        if (wall->label == FACE_INTERIOR || !boundary_label_has(boundary, wall->label, group))
            continue;
        twins->walls[twins->wall_count++] = *wall;
        *mean = vec3_plus(*mean, 1.0 / (double)facets, centre_of(twins->mesh, &wall->vertices));
        for (int k = 0; k < wall->vertices.corners; k++)
            twins->holds[wall->vertices.vertex[k]] = true;
    }
    return NULL;
}

Error *twins_find(Pool *pool, const Mesh *mesh, const Walls *walls, GroupNames pairs,
                  Twins *twins) {
    *twins = (Twins){.mesh = mesh, .vertex_count = mesh->vertex_count};
    NEW_ZERO(pool, twins->holds, mesh->vertex_count);
    NEW(pool, twins->shifts, pairs.count);
    for (int i = 0; i + 1 < pairs.count; i += 2) {
        const int first = mesh_find_group(mesh, pairs.names[i]);
        const int second = mesh_find_group(mesh, pairs.names[i + 1]);
        if (first < 0 || second < 0)
            continue;
        Vec3 from, to;
        TRY(add_group(pool, walls, first, twins, &from));
        TRY(add_group(pool, walls, second, twins, &to));
        twins->shifts[twins->shift_count++] = vec3_minus(to, from);
        twins->shifts[twins->shift_count++] = vec3_minus(from, to);
    }
    return NULL;
}

static bool find_translate(const Twins *twins, const VertexSet *simplex, Vec3 shift,
                           VertexSet *found) {
    const Mesh *mesh = twins->mesh;
    const Vec3 centre = vec3_plus(centre_of(mesh, simplex), 1, shift);
    const double reach = MATCH_TOLERANCE * vec3_distance(mesh_point(mesh, simplex->vertex[0]),
                                                         mesh_point(mesh, simplex->vertex[1]));
    for (const Wall *wall = twins->walls; wall < twins->walls + twins->wall_count; wall++)
        for (unsigned part = 0; part < 1U << mesh->dim; part++) {
            if (part_corners(part) != simplex->corners)
                continue;
            *found = vertex_set(wall->vertices.vertex, mesh->dim, part);
            if (vec3_distance(centre_of(mesh, found), centre) < reach)
                return true;
        }
    return false;
}

static bool is_listed(const VertexSet *simplex, const VertexSet *list, int count) {
    for (int i = 0; i < count; i++)
        if (vertices_within(simplex, &list[i]))
            return true;
    return false;
}

int twins_list(const Twins *twins, const VertexSet *simplex, VertexSet list[TWINS_MAX]) {
    int count = 0;
    list[count++] = *simplex;
    for (int k = 0; k < simplex->corners; k++)
        if (simplex->vertex[k] >= twins->vertex_count || !twins->holds[simplex->vertex[k]])
            return count;
    for (int i = 0; i < count; i++)
        for (int s = 0; s < twins->shift_count && count < TWINS_MAX; s++)
            if (find_translate(twins, &list[i], twins->shifts[s], &list[count]))
                count += !is_listed(&list[count], list, count);
    return count;
}

int32_t twins_vertex(const Mesh *mesh, const VertexSet *simplex, int corner,
                     const VertexSet *twin) {
    const Vec3 shift = vec3_minus(centre_of(mesh, twin), centre_of(mesh, simplex));
    const Vec3 place = vec3_plus(mesh_point(mesh, simplex->vertex[corner]), 1, shift);
    int32_t nearest = twin->vertex[0];
    for (int k = 1; k < twin->corners; k++)
        if (vec3_distance(mesh_point(mesh, twin->vertex[k]), place) <
            vec3_distance(mesh_point(mesh, nearest), place))
            nearest = twin->vertex[k];
    return nearest;
}
