/* The choice of a plane through a 3D flow: the one that the flow crosses least, placed where most
 * of it passes. That is a plane of symmetry if there is one. */
#include "output/plot/view.h"

/* The plane is chosen among this many layers across the domain. */
enum { LAYERS = 40 };

/* Merits are parts of one. Thinness counts for this much beside stillness, and an axis is preferred
 * to the best direction if it falls short by less than the slack. */
static const double THINNESS_WEIGHT = 0.2, NORMAL_SLACK = 0.001, RIGHT_SLACK = 0.1;

/* The middle plane is taken if it passes this part of what the best one does. */
static const double MIDDLE_SHARE = 0.85;

static const Vec3 AXES[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

/* Symmetric. */
typedef struct {
    Vec3 row[3];
} Tensor;

static Vec3 tensor_apply(const Tensor *t, Vec3 v) {
    return (Vec3){vec3_dot(t->row[0], v), vec3_dot(t->row[1], v), vec3_dot(t->row[2], v)};
}

static double tensor_along(const Tensor *t, Vec3 v) {
    return vec3_dot(v, tensor_apply(t, v));
}

static void tensor_add_square(Tensor *t, double weight, Vec3 v) {
    for (int k = 0; k < 3; k++)
        t->row[k] = vec3_plus(t->row[k], weight * vec3_dot(v, AXES[k]), v);
}

/* To a trace of 1, unless it is zero. */
static Tensor tensor_normalized(Tensor t) {
    double trace = t.row[0].x + t.row[1].y + t.row[2].z;
    for (int k = 0; k < 3 && trace > 0; k++)
        t.row[k] = vec3_times(1 / trace, t.row[k]);
    return t;
}

/* The eigenvector of the largest eigenvalue: what repeated squaring leaves of the rows. */
static Vec3 tensor_main_direction(Tensor t) {
    for (int step = 0; step < 30; step++) {
        t = tensor_normalized(t);
        t = (Tensor){
            {tensor_apply(&t, t.row[0]), tensor_apply(&t, t.row[1]), tensor_apply(&t, t.row[2])}};
    }
    Vec3 longest = t.row[0];
    for (int k = 1; k < 3; k++)
        if (vec3_length(t.row[k]) > vec3_length(longest))
            longest = t.row[k];
    return vec3_unit(longest);
}

typedef struct {
    Vec3 corners[4], centre, velocity;
    double volume;
} CellSample;

static CellSample sample_cell(const Flow *flow, int32_t cell) {
    CellSample sample = {0};
    for (int k = 0; k < 4; k++) {
        sample.corners[k] = vertex_position(flow->mesh, mesh_cell(flow->mesh, cell)[k]);
        sample.centre = vec3_plus(sample.centre, 0.25, sample.corners[k]);
    }
    for (int k = 4; k < 10; k++) {
        int32_t node = flow->nodes->of_cell[(size_t)cell * 10 + k];
        sample.velocity = vec3_plus(sample.velocity, 1.0 / 6, vec3_at(flow->velocity, node));
    }
    const Vec3 *x = sample.corners;
    sample.volume = vec3_dot(triangle_normal(x[0], x[1], x[2]), vec3_minus(x[3], x[0])) / 3;
    return sample;
}

/* Integrals over the fluid; nothing but doubles, so that ranks can sum them as an array. */
typedef struct {
    double volume;
    Vec3 position, velocity;
    Tensor spread, motion; /* of x x^T about the centroid, and of u u^T */
} Moments;

static Moments integrate(const Flow *flow, Vec3 origin) {
    Moments m = {0};
    for (int32_t cell = 0; cell < flow->mesh->cell_count; cell++) {
        CellSample sample = sample_cell(flow, cell);
        Vec3 offset = vec3_minus(sample.centre, origin);
        m.volume += sample.volume;
        m.position = vec3_plus(m.position, sample.volume, offset);
        m.velocity = vec3_plus(m.velocity, sample.volume, sample.velocity);
        tensor_add_square(&m.spread, sample.volume, offset);
        for (int k = 0; k < 4; k++) /* makes it exact, so that the mesh cannot break a symmetry */
            tensor_add_square(&m.spread, sample.volume / 20,
                              vec3_minus(sample.corners[k], sample.centre));
        tensor_add_square(&m.motion, sample.volume, sample.velocity);
    }
    comm_sum(flow->mesh->comm, (double *)&m, sizeof m / sizeof m.volume);
    tensor_add_square(&m.spread, -1 / m.volume, m.position);
    m.spread = tensor_normalized(m.spread);
    m.motion = tensor_normalized(m.motion);
    return m;
}

/* The direction that `merit` favours, or an axis if one comes within `slack` of it. */
static Vec3 best_direction(const Tensor *merit, double slack, const int preference[3]) {
    Vec3 best = tensor_main_direction(*merit);
    for (int k = 0; k < 3; k++)
        if (tensor_along(merit, AXES[preference[k]]) > tensor_along(merit, best) - slack)
            return AXES[preference[k]];
    return best;
}

/* Where the motion leaves a choice, as in a straight pipe, the thinnest direction wins. */
static Vec3 choose_normal(const Moments *m) {
    Tensor stillness;
    for (int k = 0; k < 3; k++)
        stillness.row[k] = vec3_plus(vec3_plus(vec3_times(2, AXES[k]), -1, m->motion.row[k]),
                                     -THINNESS_WEIGHT, m->spread.row[k]);
    return best_direction(&stillness, NORMAL_SLACK, (int[]){2, 1, 0});
}

/* The longest direction in the plane; downstream, unless it is an axis. */
static Vec3 choose_right(const Moments *m, Vec3 normal) {
    Tensor in_plane;
    for (int k = 0; k < 3; k++) {
        Vec3 v = vec3_plus(AXES[k], -vec3_dot(AXES[k], normal), normal);
        v = vec3_plus(tensor_apply(&m->spread, v), 1, v); /* never zero, even for one cell */
        in_plane.row[k] = vec3_plus(v, -vec3_dot(v, normal), normal);
    }
    Vec3 right =
        best_direction(&in_plane, view_axis_along(normal) < 0 ? -1 : RIGHT_SLACK, (int[]){0, 1, 2});
    bool upstream = view_axis_along(right) < 0 && vec3_dot(right, m->velocity) < 0;
    return vec3_times(upstream ? -1 : 1, right);
}

/* The middle of the domain if much of the flow passes there, else the layer with the most. */
static double choose_depth(const Flow *flow, const View *view) {
    double passing[LAYERS] = {0}, thickness = view_extent(view, 2) / LAYERS;
    for (int32_t cell = 0; cell < flow->mesh->cell_count; cell++) {
        CellSample sample = sample_cell(flow, cell);
        double low = LAYERS, high = 0;
        for (int k = 0; k < 4; k++) {
            double at = (vec3_dot(view->toward, sample.corners[k]) - view->low[2]) / thickness;
            low = fmin(low, at);
            high = fmax(high, at);
        }
        double density = sample.volume * vec3_length(sample.velocity) / (high - low);
        for (int layer = (int)low; layer < high && layer < LAYERS; layer++)
            passing[layer] += density * (fmin(high, layer + 1) - fmax(low, layer));
    }
    comm_sum(flow->mesh->comm, passing, LAYERS);
    int best = 0;
    for (int layer = 1; layer < LAYERS; layer++)
        best = passing[layer] > passing[best] ? layer : best;
    bool middle = passing[LAYERS / 2 - 1] + passing[LAYERS / 2] >= 2 * MIDDLE_SHARE * passing[best];
    return middle ? 0.5 * (view->low[2] + view->high[2]) : view->low[2] + (best + 0.5) * thickness;
}

Cut view_cut(const Flow *flow) {
    View box = view_of_mesh(flow->mesh, AXES[0], AXES[1]);
    Moments moments = integrate(flow, vec3_at(box.low, 0));
    Vec3 normal = choose_normal(&moments), right = choose_right(&moments, normal);
    Vec3 up = vec3_cross(normal, right);
    if (up.x + 2 * up.y + 4 * up.z < 0)
        up = vec3_times(-1, up);

    Cut cut = {.view = view_of_mesh(flow->mesh, right, up), .fullness = moments.volume};
    cut.depth = choose_depth(flow, &cut.view);
    for (int k = 0; k < 3; k++)
        cut.fullness /= view_extent(&cut.view, k);
    return cut;
}
