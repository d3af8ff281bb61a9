#include "output/plot/streamlines.h"

/* A line ends at this part of the spacing from another. */
static const double CLOSEST = 0.35;

/* The most steps on each side of a seed. */
enum { HALF_POINTS_MAX = 4096 };

/* In the raster's pixels, chosen by eye. */
enum { WALL_GAP = 4, SPACING_MIN = 18, SPACING_MAX = 44 };

/* How near a pixel is to the lines so far. */
typedef enum { ZONE_FREE, ZONE_NO_START, ZONE_NO_ENTRY } Zone;

typedef struct {
    Pool *pool;
    const Raster *raster;
    double spacing;
    uint8_t *zones;
    Point *trail; /* the line being traced, with its seed at HALF_POINTS_MAX */
    Streamlines *lines;
} Tracer;

static bool is_in_picture(const Raster *raster, Point p) {
    return p.x >= 0 && p.y >= 0 && p.x < raster->width - 1 && p.y < raster->height - 1;
}

/* Whether the fluid begins or ends between this pixel and the one before or above it. */
static bool is_shore(const Raster *raster, int column, int row) {
    const Pixel *pixel = raster_pixel(raster, column, row);
    bool dry = isnan(pixel->value);
    return (column > 0 && dry != (bool)isnan(pixel[-1].value)) ||
           (row > 0 && dry != (bool)isnan(pixel[-raster->width].value));
}

static Zone zone_at(const Tracer *tracer, Point p) {
    if (!is_in_picture(tracer->raster, p))
        return ZONE_NO_ENTRY;
    return tracer->zones[(size_t)p.y * tracer->raster->width + (size_t)p.x];
}

/* False at a wall, and where the headings around `p` disagree, as at a stagnation point. */
static bool heading_at(const Raster *raster, Point p, Point *heading) {
    if (!is_in_picture(raster, p))
        return false;
    float across = p.x - floorf(p.x), down = p.y - floorf(p.y);
    Point sum = {0, 0};
    for (int k = 0; k < 4; k++) {
        const Pixel *pixel = raster_pixel(raster, (int)p.x + k % 2, (int)p.y + k / 2);
        if (isnan(pixel->value))
            return false;
        float weight = (k % 2 ? across : 1 - across) * (k / 2 ? down : 1 - down);
        sum = (Point){sum.x + weight * pixel->heading[0], sum.y + weight * pixel->heading[1]};
    }
    float length = hypotf(sum.x, sum.y);
    if (!(length > 0.8F))
        return false;
    *heading = (Point){sum.x / length, sum.y / length};
    return true;
}

static Point moved(Point p, double distance, Point heading) {
    return (Point){p.x + distance * heading.x, p.y + distance * heading.y};
}

/* The midpoint rule. */
static bool advance(const Raster *raster, double step, Point *p) {
    Point first, second;
    if (!heading_at(raster, *p, &first) ||
        !heading_at(raster, moved(*p, step / 2, first), &second) ||
        first.x * second.x + first.y * second.y < 0.9F)
        return false;
    *p = moved(*p, step, second);
    return true;
}

typedef struct {
    double turned; /* the angle so far, going downstream */
    bool closed;
} Winding;

/* Extends the trail from its seed, downstream (way 1) or upstream (way -1), and returns the number
 * of steps. A line that has turned full circle has closed, or is winding into a spiral. */
static int follow(Tracer *tracer, int way, Winding *winding) {
    Point *at = &tracer->trail[HALF_POINTS_MAX], seed = *at, p = seed, before = {0, 0};
    int steps = 0;
    while (steps < HALF_POINTS_MAX && !winding->closed && fabs(winding->turned) < 2.05 * M_PI &&
           advance(tracer->raster, way * STREAMLINE_STEP, &p) &&
           zone_at(tracer, p) != ZONE_NO_ENTRY) {
        Point move = {p.x - at->x, p.y - at->y};
        if (steps++ > 0)
            winding->turned += way * atan2f(before.x * move.y - before.y * move.x,
                                            before.x * move.x + before.y * move.y);
        before = move;
        winding->closed = way > 0 && fabs(winding->turned) > 1.5 * M_PI &&
                          hypotf(p.x - seed.x, p.y - seed.y) < 2 * STREAMLINE_STEP;
        *(at += way) = winding->closed ? seed : p;
    }
    return steps;
}

static void mark_disc(Tracer *tracer, Point centre, double radius, Zone zone) {
    const Raster *raster = tracer->raster;
    int top = (int)fmax(0, ceil(centre.y - radius));
    for (int row = top; row < raster->height && row < centre.y + radius; row++) {
        double half = sqrt(fmax(0, radius * radius - (row - centre.y) * (row - centre.y)));
        uint8_t *zones = &tracer->zones[(size_t)row * raster->width];
        int end = (int)fmin(raster->width, centre.x + half);
        for (int column = (int)fmax(0, centre.x - half); column < end; column++)
            zones[column] = zones[column] > zone ? zones[column] : zone;
    }
}

/* A white line along a wall would look like a flaw in the wall. */
static void keep_off_walls(Tracer *tracer) {
    const Raster *raster = tracer->raster;
    for (int row = 0; row < raster->height; row++) {
        for (int column = 0; column < raster->width; column++) {
            bool wall = is_shore(raster, column, row);
            if (wall || column == 0 || row == 0 || column == raster->width - 1 ||
                row == raster->height - 1)
                mark_disc(tracer, (Point){column, row}, 0.35 * tracer->spacing, ZONE_NO_START);
            if (wall)
                mark_disc(tracer, (Point){column, row}, WALL_GAP, ZONE_NO_ENTRY);
        }
    }
}

static Error *keep_line(Tracer *tracer, const Point *points, int count) {
    Streamlines *lines = tracer->lines;
    int first = lines->start[lines->count];
    RESERVE(tracer->pool, lines->points, first + count);
    RESERVE(tracer->pool, lines->start, lines->count + 2);
    lines->start[++lines->count] = first + count;
    for (int k = 0; k < count; k++) {
        lines->points[first + k] = points[k];
        if (k % 2 == 0) {
            mark_disc(tracer, points[k], 0.93 * tracer->spacing, ZONE_NO_START);
            mark_disc(tracer, points[k], CLOSEST * tracer->spacing, ZONE_NO_ENTRY);
        }
    }
    return NULL;
}

static Error *try_seed(Tracer *tracer, Point seed) {
    if (zone_at(tracer, seed) != ZONE_FREE)
        return NULL;
    Point *middle = &tracer->trail[HALF_POINTS_MAX];
    *middle = seed;
    Winding winding = {0};
    int ahead = follow(tracer, 1, &winding);
    int behind = follow(tracer, -1, &winding);
    int count = behind + 1 + ahead;
    if (count * STREAMLINE_STEP < (winding.closed ? 1.5 : 3) * tracer->spacing)
        return NULL;
    return keep_line(tracer, middle - behind, count);
}

/* Starts new lines on both sides of the lines from `line` on, the new ones included. */
static Error *spread(Tracer *tracer, int line) {
    const Streamlines *lines = tracer->lines;
    for (; line < lines->count; line++) {
        for (int k = lines->start[line]; k < lines->start[line + 1]; k += 8) {
            Point p = lines->points[k], heading;
            if (!heading_at(tracer->raster, p, &heading))
                continue;
            Point sideways = {-heading.y, heading.x};
            TRY(try_seed(tracer, moved(p, tracer->spacing, sideways)));
            TRY(try_seed(tracer, moved(p, -tracer->spacing, sideways)));
        }
    }
    return NULL;
}

static Error *grow_from(Tracer *tracer, Point seed) {
    int line = tracer->lines->count;
    TRY(try_seed(tracer, seed));
    return spread(tracer, line);
}

/* About ten lines across a passage, whose width is twice the fluid's area over its shore. */
static double choose_spacing(const Raster *raster) {
    double area = 0, shore = 1;
    for (int row = 0; row < raster->height; row++) {
        for (int column = 0; column < raster->width; column++) {
            area += !isnan(raster_pixel(raster, column, row)->value);
            shore += is_shore(raster, column, row);
        }
    }
    double width = fmin(2 * area / shore, 0.7 * fmin(raster->width, raster->height));
    return fmin(fmax(width / 10, SPACING_MIN), SPACING_MAX);
}

Error *streamlines_trace(Pool *pool, const Raster *raster, Streamlines *lines) {
    SCRATCH(scratch);
    *lines = (Streamlines){0};
    double spacing = choose_spacing(raster);
    Tracer tracer = {.pool = pool, .raster = raster, .spacing = spacing, .lines = lines};
    NEW_ZERO(pool, lines->start, 1);
    NEW_ZERO(scratch, tracer.zones, (size_t)raster->width * raster->height);
    NEW(scratch, tracer.trail, 2 * HALF_POINTS_MAX + 1);
    keep_off_walls(&tracer);

    /* A lattice of further seeds reaches eddies, and pieces that the first family does not. */
    TRY(grow_from(&tracer, (Point){0.5F * raster->width, 0.5F * (raster->height - spacing)}));
    int stride = (int)ceil(spacing / 2);
    for (int row = stride; row < raster->height - stride / 2; row += stride)
        for (int column = stride; column < raster->width; column += stride)
            TRY(grow_from(&tracer, (Point){column, row}));
    return NULL;
}
