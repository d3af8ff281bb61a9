/* Makes the faces of a wall from its sheets. */
#include "mesh/generate/surface/sheets.h"
#include "mesh/generate/surface/steps.h"

/* A few sheets in one plane are the ends of pipes, and need a name each. This many, or any in an
 * image, are the pores in one side of a sample, and share one. */
enum { PORES_MIN = 5 };

/* Stands in place of the face of a sheet of the wall until it has one. */
enum { FACE_PENDING = NO_FACE - 1 };

static Face describe(const Sheet *sheet, int number) {
    Face face = {.flat = sheet_is_flat(sheet), .area = sheet->area, .tag = number};
    vec3_store(face.centre, 0, without_noise(sheet_centre(sheet), sqrt(sheet->area)));
    if (face.flat)
        vec3_store(face.normal, 0, without_noise(vec3_unit(sheet->normal), 1));
    return face;
}

/* Makes the face `number` of the sheet `first`, and of the later ones that belong with it. */
static Face gather_face(const Surface *s, const Sheets *sheets, int first, int number,
                        int *face_of) {
    const Sheet *items = sheets->items;
    int in_plane = 1;
    for (int i = first + 1; i < sheets->count && sheet_is_flat(&items[first]); i++)
        in_plane += face_of[i] == FACE_PENDING && sheets_share_plane(s, &items[first], &items[i]);
    bool are_pores = in_plane >= (s->texture == TEXTURE_VOXELS ? 2 : PORES_MIN);
    Sheet sum = items[first];
    face_of[first] = number;
    for (int i = first + 1; i < sheets->count && are_pores; i++)
        if (face_of[i] == FACE_PENDING && sheets_share_plane(s, &items[first], &items[i])) {
            face_of[i] = number;
            sheet_add(&sum, items[i]);
        }
    return describe(&sum, number);
}

Error *surface_find_faces(Pool *pool, Surface *s, int wall, Naming *naming) {
    SCRATCH(scratch);
    Sheets sheets;
    int *face_of, *place;
    TRY(surface_find_sheets(scratch, s, &sheets));
    NEW(scratch, face_of, sheets.count);
    NEW(scratch, place, sheets.count);
    NEW(pool, naming->faces, sheets.count);
    for (int32_t t = 0; t < s->triangle_count; t++)
        face_of[sheets.of_triangle[t]] = s->triangles[t].part == wall ? FACE_PENDING : NO_FACE;
    for (int i = 0; i < sheets.count; i++)
        if (face_of[i] == FACE_PENDING) {
            int number = naming->face_count++;
            naming->faces[number] = gather_face(s, &sheets, i, number, face_of);
        }

    naming_number_faces(naming->faces, naming->face_count);
    for (int i = 0; i < naming->face_count; i++)
        place[naming->faces[i].tag] = i;
    for (int32_t t = 0; t < s->triangle_count; t++)
        if (s->triangles[t].part == wall)
            s->triangles[t].face = place[face_of[sheets.of_triangle[t]]];
    return NULL;
}
