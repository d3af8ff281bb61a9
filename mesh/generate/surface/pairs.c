/* The sheets in one plane are taken together to find a translation, as its pores may all look
 * alike. They are then paired one by one. */
#include "mesh/generate/surface/pairs.h"

#include "mesh/generate/surface/outline.h"
#include "mesh/generate/surface/places.h"
#include "mesh/generate/surface/sheets.h"

/* Translates may differ by this fraction in area, and by this angle in their normals. */
static const double SAME_AREA = 0.02, SAME_NORMAL = 2e-3;

/* A copy lies onward from its master along this direction, to which no ordinary shift is normal.
 * Of the edges that several pairs share, one is then the master of all. */
static const Vec3 ONWARD = {1, M_LOG2E, M_PI};

typedef struct {
    Pool *pool;
    Surface *s;
    Sheets sheets;
    int plane_count, *plane_of; /* of each sheet; -1 unless it is flat and outermost */
    Sheet *planes;
    int wanted, found; /* pairs of planes */
    Vec3 span[3];      /* an orthonormal basis of their shifts, padded with zeros */
    double worst_gap;  /* between the outlines of sheets that are otherwise alike */
    Vec3 worst_place;
} Search;

static bool is_outermost(const Surface *s, const Sheet *sheet) {
    Vec3 centre = sheet_centre(sheet), normal = vec3_unit(sheet->normal);
    for (int32_t v = 0; v < s->vertex_count; v++)
        if (vec3_dot(vec3_minus(s->vertices[v].point, centre), normal) > outline_tolerance(s))
            return false;
    return true;
}

static void find_planes(Search *search) {
    for (int i = 0; i < search->sheets.count; i++) {
        const Sheet *sheet = &search->sheets.items[i];
        search->plane_of[i] = -1;
        if (!sheet_is_flat(sheet) || !is_outermost(search->s, sheet))
            continue;
        int plane = 0;
        while (plane < search->plane_count &&
               !sheets_share_plane(search->s, &search->planes[plane], sheet))
            plane++;
        search->plane_count += plane == search->plane_count;
        sheet_add(&search->planes[plane], *sheet);
        search->plane_of[i] = plane;
    }
}

static bool are_alike(const Sheet *master, const Sheet *copy) {
    return fabs(copy->area / master->area - 1) < SAME_AREA &&
           vec3_length(vec3_plus(vec3_unit(master->normal), 1, vec3_unit(copy->normal))) <
               SAME_NORMAL;
}

/* One that is all but normal to the planes is made so, or the other sides would be bent. */
static Vec3 shift_between(const Surface *s, const Sheet *master, const Sheet *copy) {
    Vec3 shift = vec3_minus(sheet_centre(copy), sheet_centre(master));
    Vec3 normal = vec3_unit(copy->normal), across = vec3_times(vec3_dot(shift, normal), normal);
    return vec3_distance(shift, across) < outline_tolerance(s) ? across : shift;
}

static void mark_sheet(const Search *search, int sheet, int pairing) {
    for (int32_t t = 0; t < search->s->triangle_count; t++)
        if (search->sheets.of_triangle[t] == sheet)
            search->s->triangles[t].pairing = pairing;
}

/* Whether all of `from`, moved by `shift`, lies along `to`. */
static bool lies_along(Search *search, Outline from, Outline to, Vec3 shift, double tolerance) {
    const Surface *s = search->s;
    for (int32_t i = 0; i < from.count; i++) {
        Vec3 point = surface_tail(s, from.sides[i]);
        double gap;
        outline_nearest_side(s, to, vec3_plus(point, 1, shift), &gap);
        if (gap <= tolerance)
            continue;
        if (gap > search->worst_gap) {
            search->worst_gap = gap;
            search->worst_place = point;
        }
        return false;
    }
    return true;
}

static Error *try_pair(Search *search, int master, int copy, Vec3 shift) {
    SCRATCH(scratch);
    Surface *s = search->s;
    int pairing = s->pair_count + 1;
    Outline from, to;
    mark_sheet(search, master, pairing);
    mark_sheet(search, copy, -pairing);
    TRY(surface_find_outline(scratch, s, pairing, &from));
    TRY(surface_find_outline(scratch, s, -pairing, &to));
    double tolerance =
        fmin(outline_tolerance(s), SAME_AREA * sqrt(search->sheets.items[master].area));
    if (!lies_along(search, from, to, shift, tolerance) ||
        !lies_along(search, to, from, vec3_times(-1, shift), tolerance)) {
        mark_sheet(search, master, UNPAIRED);
        mark_sheet(search, copy, UNPAIRED);
        return NULL;
    }
    RESERVE(search->pool, s->shifts, pairing);
    s->shifts[s->pair_count++] = shift;
    search->plane_of[master] = search->plane_of[copy] = -1;
    return NULL;
}

static Error *pair_sheets(Search *search, int master_plane, int copy_plane, Vec3 shift) {
    const Sheet *sheets = search->sheets.items;
    for (int master = 0; master < search->sheets.count; master++)
        for (int copy = 0; copy < search->sheets.count && search->plane_of[master] == master_plane;
             copy++) {
            Vec3 step = vec3_minus(sheet_centre(&sheets[copy]), sheet_centre(&sheets[master]));
            if (search->plane_of[copy] == copy_plane && are_alike(&sheets[master], &sheets[copy]) &&
                vec3_distance(step, shift) < 2 * outline_tolerance(search->s))
                TRY(try_pair(search, master, copy, shift));
        }
    return NULL;
}

/* Once there are enough, a pair is only taken if it leads in a new direction. The bevels that
 * marching cubes leave along a sample's edges are thus left alone. */
static Error *pair_planes(Search *search, int master, int copy) {
    const Sheet *planes = search->planes;
    Vec3 shift = shift_between(search->s, &planes[master], &planes[copy]), beyond = shift;
    int rank = 0, before = search->s->pair_count;
    for (; rank < 3 && vec3_length(search->span[rank]) > 0; rank++)
        beyond = vec3_plus(beyond, -vec3_dot(beyond, search->span[rank]), search->span[rank]);
    bool is_new = rank < 3 && vec3_length(beyond) > outline_tolerance(search->s);
    if (!are_alike(&planes[master], &planes[copy]) || vec3_dot(shift, ONWARD) <= 0 ||
        (!is_new && search->found >= search->wanted))
        return NULL;
    TRY(pair_sheets(search, master, copy, shift));
    search->found += search->s->pair_count > before;
    if (is_new && search->s->pair_count > before)
        search->span[rank] = vec3_unit(beyond);
    return NULL;
}

static Error *pair_largest_first(Search *search) {
    SCRATCH(scratch);
    bool *done;
    NEW_ZERO(scratch, done, search->plane_count);
    for (int count = 0; count < search->plane_count; count++) {
        int master = -1;
        for (int i = 0; i < search->plane_count; i++)
            if (!done[i] && (master < 0 || search->planes[i].area > search->planes[master].area))
                master = i;
        done[master] = true;
        for (int copy = 0; copy < search->plane_count; copy++)
            TRY(pair_planes(search, master, copy));
    }
    return NULL;
}

static void warn_of_too_few(const Search *search, const Log *log) {
    if (search->worst_gap > 0)
        log_message(log, LOG_WARNING,
                    "opposite sides of the surface cannot be meshed alike, as their outlines are "
                    "%.3g apart at %s: cut the cell where it repeats",
                    search->worst_gap, surface_place(search->worst_place).text);
    else
        log_message(log, LOG_WARNING,
                    "the periodic sides of a surface must be flat, parallel and of one shape, with "
                    "all the fluid between them; this one has %d such pair%s. A sample that does "
                    "not repeat takes --bc A=pressure:1 --bc B=outflow instead",
                    search->s->pair_count, search->s->pair_count == 1 ? "" : "s");
}

Error *surface_find_pairs(Pool *pool, Surface *s, int wanted, const Log *log) {
    SCRATCH(scratch);
    Search search = {.pool = pool, .s = s, .wanted = wanted};
    TRY(surface_find_sheets(scratch, s, &search.sheets));
    NEW(scratch, search.plane_of, search.sheets.count);
    NEW_ZERO(scratch, search.planes, search.sheets.count);
    find_planes(&search);
    TRY(pair_largest_first(&search));
    if (s->pair_count < wanted)
        warn_of_too_few(&search, log);
    return NULL;
}
