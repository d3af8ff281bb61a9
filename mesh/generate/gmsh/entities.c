/* Wraps the SDK's flat arrays as lists of entities, elements and physical groups. */
#include "mesh/generate/gmsh/entities.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Entities entities_from_pairs(const int *pairs, size_t length) {
    Entities list = {length / 2, gmsh_allocate(length / 2, sizeof(Entity))};
    for (size_t i = 0; i < list.count; i++)
        list.items[i] = (Entity){pairs[2 * i], pairs[2 * i + 1]};
    return list;
}

bool entities_have(Entities list, Entity entity) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i].dim == entity.dim && list.items[i].tag == entity.tag)
            return true;
    return false;
}

void entities_add(Entities *list, Entity entity) {
    if (entities_have(*list, entity))
        return;
    list->items = gmsh_resize(list->items, list->count + 1, sizeof entity);
    list->items[list->count++] = entity;
}

Entities gmsh_entities(Gmsh *gmsh, int dim) {
    int *pairs;
    size_t length;
    GMSH(gmsh, ModelGetEntities, &pairs, &length, dim);
    return entities_from_pairs(pairs, length);
}

static Entities boundary_of(Gmsh *gmsh, Entities list, bool combined, bool down_to_points) {
    const bool oriented = false;
    int *pairs;
    size_t length;
    GMSH(gmsh, ModelGetBoundary, ENTITIES_IN(list), &pairs, &length, combined, oriented,
         down_to_points);
    Entities boundary = {0};
    for (size_t i = 0; i < length; i += 2)
        entities_add(&boundary, (Entity){pairs[i], abs(pairs[i + 1])});
    return boundary;
}

Entities gmsh_outside(Gmsh *gmsh, Entities list) {
    return boundary_of(gmsh, list, true, false);
}

Entities gmsh_corners(Gmsh *gmsh, Entities list) {
    return boundary_of(gmsh, list, false, true);
}

bool gmsh_is_all_open_cascade(Gmsh *gmsh) {
    int *pairs;
    size_t length;
    GMSH(gmsh, ModelOccGetEntities, &pairs, &length, ANY_DIM);
    Entities own = entities_from_pairs(pairs, length);
    return own.count == gmsh_entities(gmsh, ANY_DIM).count;
}

double gmsh_measure(Gmsh *gmsh, Entity entity) {
    double mass;
    GMSH(gmsh, ModelOccGetMass, entity.dim, entity.tag, &mass);
    return fabs(mass);
}

bool gmsh_is_type(Gmsh *gmsh, Entity entity, const char *type) {
    char *name;
    GMSH(gmsh, ModelGetType, entity.dim, entity.tag, &name);
    return strncmp(name, type, strlen(type)) == 0;
}

Vec3 gmsh_position(Gmsh *gmsh, Entity point) {
    double *coordinates;
    size_t length;
    GMSH(gmsh, ModelGetValue, 0, point.tag, NULL, 0, &coordinates, &length);
    return vec3_at(coordinates, 0);
}

Bounds gmsh_bounds(Gmsh *gmsh, Entity entity) {
    Bounds b;
    GMSH(gmsh, ModelGetBoundingBox, entity.dim, entity.tag, &b.low.x, &b.low.y, &b.low.z, &b.high.x,
         &b.high.y, &b.high.z);
    return b;
}

Bounds gmsh_bounds_of_all(Gmsh *gmsh, Entities list) {
    Bounds all = gmsh_bounds(gmsh, list.items[0]);
    for (size_t i = 1; i < list.count; i++)
        all = bounds_union(all, gmsh_bounds(gmsh, list.items[i]));
    return all;
}

static ElementBlock read_block(Gmsh *gmsh, int type, int entity_tag) {
    ElementBlock block;
    char *name;
    int dim, order;
    size_t *node_tags, node_count, length;
    double *reference, *points, *parameters;
    GMSH(gmsh, ModelMeshGetElementProperties, type, &name, &dim, &order, &block.nodes, &reference,
         &length, &block.corners);
    GMSH(gmsh, ModelMeshGetNodesByElementType, type, &node_tags, &node_count, &points, &length,
         &parameters, &length, entity_tag, false);
    block.count = node_count / block.nodes;
    block.node_tags = node_tags;
    block.points = points;
    return block;
}

ElementBlocks gmsh_elements(Gmsh *gmsh, Entity entity) {
    int *types;
    ElementBlocks blocks;
    GMSH(gmsh, ModelMeshGetElementTypes, &types, &blocks.count, entity.dim, entity.tag);
    blocks.items = gmsh_allocate(blocks.count, sizeof *blocks.items);
    for (size_t i = 0; i < blocks.count; i++)
        blocks.items[i] = read_block(gmsh, types[i], entity.tag);
    return blocks;
}

bool gmsh_is_meshed(Gmsh *gmsh, Entity entity) {
    int *types;
    size_t count;
    GMSH(gmsh, ModelMeshGetElementTypes, &types, &count, entity.dim, entity.tag);
    return count > 0;
}

static Physical read_physical(Gmsh *gmsh, int dim, int tag) {
    char *name;
    int *tags;
    size_t count;
    GMSH(gmsh, ModelGetPhysicalName, dim, tag, &name);
    GMSH(gmsh, ModelGetEntitiesForPhysicalGroup, dim, tag, &tags, &count);
    Physical group = {dim, tag, name, {count, gmsh_allocate(count, sizeof(Entity))}};
    for (size_t i = 0; i < count; i++)
        group.members.items[i] = (Entity){dim, tags[i]};
    return group;
}

Physicals gmsh_physicals(Gmsh *gmsh, int dim) {
    int *pairs;
    size_t length;
    GMSH(gmsh, ModelGetPhysicalGroups, &pairs, &length, dim);
    Physicals groups = {length / 2, gmsh_allocate(length / 2, sizeof(Physical))};
    for (size_t i = 0; i < groups.count; i++)
        groups.items[i] = read_physical(gmsh, pairs[2 * i], pairs[2 * i + 1]);
    return groups;
}

/* By a script, as the SDK's function for this has changed its arguments between versions. */
void gmsh_add_physicals(Gmsh *gmsh, Physicals groups) {
    static const char *const KINDS[] = {"Point", "Curve", "Surface", "Volume"};
    char *script;
    size_t size;
    FILE *stream = open_memstream(&script, &size);
    if (!stream)
        gmsh_end(SYSTEM_LINE, MEMORY_MEND);
    for (const Physical *group = groups.items; group < groups.items + groups.count; group++) {
        fprintf(stream, "Physical %s(%d) = {", KINDS[group->dim], group->tag);
        for (size_t i = 0; i < group->members.count; i++)
            fprintf(stream, "%s%d", i ? ", " : "", group->members.items[i].tag);
        fputs("};\n", stream);
    }
    if (fclose(stream))
        gmsh_end(SYSTEM_LINE, MEMORY_MEND);
    gmsh_script(gmsh, "%s", script);
    for (const Physical *group = groups.items; group < groups.items + groups.count; group++)
        if (*group->name)
            GMSH(gmsh, ModelSetPhysicalName, group->dim, group->tag, group->name);
}
