/* Divides a wall at its creases into faces, and measures them. */
#include "mesh/generate/surface/steps.h"

/* A face is flat if its mean normal is this long: its triangles are tilted by about 0.25 degrees.
 */
static const double FLAT_NORMAL = 1 - 1e-5;

/* Flat pieces are in one plane to this angle, and to this fraction of the body's thickness. */
static const double SAME_PLANE = 2e-3;

/* A few pieces in one plane are the ends of pipes, and need a name each. This many, or any in an
 * image, are the pores in one side of a sample, and share one. */
enum { PORES_MIN = 5 };

typedef struct {
    double area;
    Vec3 normal, moment; /* sums, weighted by area */
    int face;
} Piece;

static void add_piece(Piece *sum, Piece part) {
    sum->area += part.area;
    sum->normal = vec3_plus(sum->normal, 1, part.normal);
    sum->moment = vec3_plus(sum->moment, 1, part.moment);
}

static Vec3 piece_centre(const Piece *piece) {
    return vec3_times(1 / piece->area, piece->moment);
}

static bool is_flat(const Piece *piece) {
    return vec3_length(piece->normal) > FLAT_NORMAL * piece->area;
}

/* Gives `number` as their face to the triangles that `seed` reaches without crossing a crease. */
static Piece flood(Surface *s, int32_t seed, int number, int32_t *queue) {
    Piece piece = {.face = NO_FACE};
    s->triangles[queue[0] = seed].face = number;
    for (int32_t next = 0, end = 1; next < end; next++) {
        int32_t first = 3 * queue[next];
        Vec3 normal = vec3_times(s->triangles[first / 3].inward ? -1 : 1, surface_normal(s, first));
        double area = vec3_length(normal);
        add_piece(&piece, (Piece){area, normal, vec3_times(area, surface_centre(s, first)), 0});
        for (int32_t side = first; side < first + 3; side++) {
            int32_t beyond = surface_twin(s, side) / 3;
            if (!surface_is_crease(s, side) && s->triangles[beyond].face == NO_FACE)
                s->triangles[queue[end++] = beyond].face = number;
        }
    }
    return piece;
}

static bool share_plane(const Surface *s, const Piece *a, const Piece *b) {
    Vec3 normal = vec3_unit(a->normal), step = vec3_minus(piece_centre(b), piece_centre(a));
    return is_flat(b) && vec3_distance(normal, vec3_unit(b->normal)) < SAME_PLANE &&
           fabs(vec3_dot(step, normal)) < SAME_PLANE * surface_radius(s);
}

static Face describe(const Piece *piece, int number) {
    Face face = {.flat = is_flat(piece), .area = piece->area, .tag = number};
    vec3_store(face.centre, 0, without_noise(piece_centre(piece), sqrt(piece->area)));
    if (face.flat)
        vec3_store(face.normal, 0, without_noise(vec3_unit(piece->normal), 1));
    return face;
}

/* Makes the next face of pieces[0], and of the later ones that belong with it. */
static void add_face(const Surface *s, Piece *pieces, int count, Naming *naming) {
    int in_plane = 1;
    for (int i = 1; i < count && is_flat(pieces); i++)
        in_plane += pieces[i].face == NO_FACE && share_plane(s, pieces, &pieces[i]);
    Piece sum = pieces[0];
    pieces[0].face = naming->face_count++;
    for (int i = 1; i < count && in_plane >= (s->texture == TEXTURE_VOXELS ? 2 : PORES_MIN); i++)
        if (pieces[i].face == NO_FACE && share_plane(s, pieces, &pieces[i])) {
            pieces[i].face = pieces[0].face;
            add_piece(&sum, pieces[i]);
        }
    naming->faces[pieces[0].face] = describe(&sum, pieces[0].face);
}

Error *surface_find_faces(Pool *pool, Surface *s, int wall, Naming *naming) {
    SCRATCH(scratch);
    Piece *pieces;
    int32_t *queue;
    int count = 0, *place;
    NEW(scratch, pieces, s->triangle_count);
    NEW(scratch, queue, s->triangle_count);
    for (int32_t t = 0; t < s->triangle_count; t++)
        if (s->triangles[t].part == wall && s->triangles[t].face == NO_FACE) {
            pieces[count] = flood(s, t, count, queue);
            count++;
        }
    NEW(pool, naming->faces, count);
    for (int i = 0; i < count; i++)
        if (pieces[i].face == NO_FACE)
            add_face(s, &pieces[i], count - i, naming);

    naming_number_faces(naming->faces, naming->face_count);
    NEW(scratch, place, naming->face_count);
    for (int i = 0; i < naming->face_count; i++)
        place[naming->faces[i].tag] = i;
    for (int32_t t = 0; t < s->triangle_count; t++)
        if (s->triangles[t].part == wall)
            s->triangles[t].face = place[pieces[s->triangles[t].face].face];
    return NULL;
}
