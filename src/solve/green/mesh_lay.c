/* The first mesh. Orders follow from the distance to the nearest singularity, and from a guess at
 * how much each element matters; the aim is that one solve is enough. */
#include "solve/green/mesh.h"

#include "base/interrupt.h"

enum { LEAST_ORDER = 2, LEAST_PANEL_ORDER = 3, MANY_ELEMENTS = 500 };
static const double COARSE_ERROR = 1e-5;

/* Constants of the guesses below, fitted for the least time over the scenes of `make stress`. They
 * bear on speed alone: the error is measured afterwards. Digits are natural logarithms. */
typedef struct Habits {
    double share;                       /* of tol that a series is allowed */
    double panel_factor;                /* and a panel, times that */
    double vertex_size;                 /* of a vertex's singular term */
    double vertex_digits, chart_digits; /* spared near another vertex, and for the chart's bend */
    double crossing_digits;             /* added where the dual is singular */
    double spare_order;                 /* added to that of a series */
    double cut;                         /* of a panel at a vertex that is too long */
} Habits;

static const Habits *habits(const Mesh *mesh) {
    static const Habits integral = {0.06, 0.2, 1, 3, 0, 9, -0.3, 0.3},
                        pointwise = {0.25, 30, 0.1, 0, 3, 0, 0.3, 0.4};
    return mesh->pointwise ? &pointwise : &integral;
}

typedef struct Layer {
    Mesh *mesh;
    double allowed;
    double heaviest; /* a bound on the weight of what is being laid */
    bool coarse;
    Error *err;
} Layer;

/* In a sector of angle pi / a, the mass within s of the vertex is a series in s^a. After s = u^q
 * its leading term misses a polynomial by this much, and n nodes then come within u = 2 / n^2. */
static double vertex_error(const Layer *l, const Piece *piece, XReal t, int power, int n) {
    int end = t != piece->t[0];
    const Vertex *vertex = &l->mesh->scene->vertices.at[piece->vertex[end]];
    double error =
        vertex->data_singular && piece->t[end] < RAY_SPAN ? pow(2.0 / (n * n), power) : 0;
    /* Against a smooth integral the error is squared, but at the circle the dual is not smooth. */
    int times = l->mesh->pointwise || vertex->on_circle ? 1 : 2;
    for (int side = 0; side < 2; side++) {
        if (piece->sectors[end][side] < power * PI / 16) /* so high a power is as good as smooth */
            continue;
        double exponent = power * PI / piece->sectors[end][side];
        double miss = fabs(sin(PI * exponent));
        error = greater(error, miss < 1e-13 ? 0
                                            : habits(l->mesh)->vertex_size * miss *
                                                  pow(1.5 * greater(1, exponent / 2) / (n * n),
                                                      times * exponent));
    }
    return error;
}

/* A guess at the size of what an element's error is relative to: its harmonic measure, and for an
 * integral that times the dual's. */
static double weight(const Layer *l, const Element *e) {
    double r = l->mesh->scene->radius, distance = modulus(e->anchor + e->middle), share = 1;
    if (e->size == INFINITY) /* the measure beyond R falls at least as fast as 1 / sqrt(R) */
        return sqrt(lesser(1, 4 * l->mesh->features.extent / distance));
    if (e->kind == PANEL) {
        const Hull *hull = &e->piece->strand->hull;
        bool free = hull_far(hull, 0) < r;
        share =
            lesser(1, 2 * e->size / lesser(distance + e->size, free ? 2 * hull->radius : INFINITY));
    }
    if (l->mesh->pointwise) /* a field drops from 1 to 0 over the depth, however small that is */
        return greater(sqrt(share), e->size / (e->size + fabs(r - distance)));
    if (r == INFINITY)
        return share;
    double capacity = 1 / log(2 + 2 * fabs(r - distance) / e->size);
    double measure = log(r / clamp(distance - e->size, 1e-3 * distance + DBL_MIN, r)) * capacity;
    return lesser(share, measure * lesser(capacity, 1)) + DBL_MIN;
}

/* The order at which a density that converges at `rate` leaves an error of exp(-digits). */
static double order_for(const Layer *l, const Element *e, double rate, double digits) {
    /* Against a smooth integral a series gains as much again; a panel too, until its ends tell. */
    if (!l->mesh->pointwise && e->kind != CLUSTER)
        digits = greater(digits / 2, e->kind == PANEL ? digits - 13 : 0);
    return digits / log(greater(rate, 1 + 1e-9));
}

typedef struct Survey {
    const Layer *layer;
    const Element *e;
    double digits, order;
} Survey;

static bool heed_feature(void *context, size_t k) {
    Survey *survey = context;
    const Feature *feature = &survey->layer->mesh->features.list.at[k];
    const Element *e = survey->e;
    Complex s;
    if (!chart_preimage(&e->chart, feature->z - element_anchor(e), &s))
        return true;
    /* What is at the panel's own ends is left to its power. */
    if (feature->vertex && (feature->vertex == e->vertex || feature->vertex == e->other_vertex))
        return true;
    double digits = survey->digits + log(feature->strength);
    survey->order = greater(
        survey->order,
        order_for(survey->layer, e, element_rate_at(e, s),
                  digits - (feature->vertex ? habits(survey->layer->mesh)->vertex_digits : 0)));
    return true;
}

/* Chooses a panel's power, and returns the order that it needs. */
static double panel_order(const Layer *l, Element *e) {
    double relative = l->allowed * habits(l->mesh)->panel_factor / weight(l, e),
           digits = -log(relative);
    int usual = (int)clamp(0.7 * digits, 4, mesh_top_order(l->mesh, e)), n = LEAST_PANEL_ORDER;
    while (e->vertex && e->power < MAX_POWER &&
           vertex_error(l, e->piece, e->t[0], e->power, usual) > relative)
        e->power++;
    while (e->vertex && n < 2 * MAX_PANEL_ORDER &&
           vertex_error(l, e->piece, e->t[0], e->power, n) > relative)
        n++;
    if (e->vertex && e->vertex->on_circle)
        digits += habits(l->mesh)->crossing_digits;
    double rate = lesser(element_rate_at(e, e->chart.horizon),
                         element_rate_at(e, e->size < INFINITY ? 4 : 20));
    Survey survey = {l, e, digits,
                     greater(n, order_for(l, e, rate, digits - habits(l->mesh)->chart_digits))};
    Box near = box_around(e->anchor + e->middle, 8 * e->size);
    boxes_visit(&l->mesh->features.index, &near, heed_feature, &survey);
    return survey.order + (e->power - 1) * 0.5;
}

static bool is_singular(const Layer *l, const Piece *piece, XReal t, const Vertex *vertex) {
    return vertex && (vertex == l->mesh->scene->vertices.at || vertex->data_singular ||
                      (vertex->on_circle && l->mesh->pointwise) ||
                      vertex_error(l, piece, t, 1, 12) * l->heaviest > l->allowed);
}

/* Covers the stretch from t0 to t1; v0 and v1 are the vertices at its ends, or NULL. */
static bool cover(Layer *l, const Piece *piece, XReal t0, XReal t1, const Vertex *v0,
                  const Vertex *v1) {
    if (!is_singular(l, piece, t0, v0) && (is_singular(l, piece, t1, v1) || (v1 && !v0)))
        return cover(l, piece, t1, t0, v1, v0);
    Element e;
    bool charted = element_panel(&e, piece, t0, t1, v0, l->mesh->scene->radius);
    e.other_vertex = v1;
    e.coarse = l->coarse;
    double order = charted ? panel_order(l, &e) : INFINITY;
    XReal t;
    bool two_ends = is_singular(l, piece, t1, v1);
    if ((two_ends || order > mesh_top_order(l->mesh, &e)) &&
        mesh_cut_point(piece, t0, t1,
                       !two_ends && is_singular(l, piece, t0, v0) ? habits(l->mesh)->cut : 0.5, &t))
        return interrupt_poll(l->err) && cover(l, piece, t0, t, v0, NULL) &&
               cover(l, piece, t, t1, NULL, v1);
    if (!charted)
        return FAIL(l->err, "a curve bends too sharply to be followed");
    return mesh_add(l->mesh, &e, (int)lesser(ceil(order), mesh_top_order(l->mesh, &e)), l->err);
}

/* Far away, parallel rays are one to rounding, and only panels that match can share their density
 * stably. So each ends in the same panel, so far out that it is not likely to be refined. */
static bool cover_parallel_ray(Layer *l, const Piece *piece, const Vertex *start,
                               const Vertex *end) {
    const Edge *edge = &piece->strand->edge;
    double near = 4 * l->mesh->features.extent, far = near * pow(l->mesh->tol, -0.6);
    XReal shift = xdot(edge->from, edge->tangent), t = near - shift;
    bool ok = cover(l, piece, piece->t[0], t, start, NULL);
    for (int k = 1; ok && t + shift < far; k++) {
        XReal next = ldexp(near, 2 * k) - shift;
        ok = cover(l, piece, t, next, NULL, NULL);
        t = next;
    }
    Element e;
    element_panel(&e, piece, RAY_SPAN, t, end, INFINITY);
    e.power = 2;
    return ok && mesh_add(l->mesh, &e, 10, l->err);
}

static bool cover_piece(Layer *l, const Piece *piece) {
    const Vertex *vertices = l->mesh->scene->vertices.at;
    const Vertex *v0 = &vertices[piece->vertex[0]], *v1 = &vertices[piece->vertex[1]];
    if (piece->t[1] != RAY_SPAN)
        return cover(l, piece, piece->t[0], piece->t[1], v0, v1);
    if (piece->parallel)
        return cover_parallel_ray(l, piece, v0, v1);
    XReal t = piece->t[0] + 4 * l->mesh->features.extent;
    return cover(l, piece, piece->t[0], t, v0, NULL) && cover(l, piece, RAY_SPAN, t, v1, NULL);
}

static double series_order(const Layer *l, const Element *e) {
    /* A first look needs no more modes for a pointwise goal than for an integral. */
    double digits = log(weight(l, e) / l->allowed) /
                    (l->coarse && l->mesh->pointwise && e->kind == SERIES ? 3 : 1);
    return greater(LEAST_ORDER,
                   ceil(order_for(l, e, e->rate, digits) + habits(l->mesh)->spare_order));
}

static bool lay_piece(Layer *l, const Piece *piece) {
    if (piece->whole && piece->strand->separation > 1) {
        Element e = element_series(piece, l->mesh->scene->radius);
        double order = series_order(l, &e);
        if (order <= mesh_top_order(l->mesh, &e))
            return mesh_add(l->mesh, &e, (int)order, l->err);
    }
    return features_find(&l->mesh->features, l->mesh->scene, l->mesh->request, l->err) &&
           cover_piece(l, piece);
}

static bool lay_group(Layer *l, const Group *group) {
    Element e = element_group(group, l->mesh->scene->radius);
    return mesh_add(
        l->mesh, &e,
        e.kind == DUST ? 0 : (int)lesser(series_order(l, &e), mesh_top_order(l->mesh, &e)), l->err);
}

bool mesh_cover(Mesh *mesh, const Element *e, double allowed, Error *err) {
    Layer l = {mesh, allowed, 1, false, err};
    if (!features_find(&mesh->features, mesh->scene, mesh->request, err))
        return false;
    l.heaviest = weight(&l, e);
    l.allowed *= greater(1, l.heaviest / greater(e->weight, allowed));
    if (e->coarse) /* these two make up for weights that are guessed too high */
        l.allowed *= habits(mesh)->vertex_size / habits(mesh)->panel_factor;
    return e->kind == PANEL ? cover(&l, e->piece, e->t[0], e->t[1], e->vertex, e->other_vertex)
                            : cover_piece(&l, e->piece);
}

bool mesh_lay(Mesh *mesh, Error *err) {
    const Scene *scene = mesh->scene;
    double count = (double)(scene->pieces.n + scene->frontier.groups.n);
    Layer l = {mesh, mesh->tol * habits(mesh)->share / (mesh->pointwise ? 1 : sqrt(count + 3)), 1,
               .err = err};
    /* Among many parts most are screened, which only a solve can tell: start coarse. */
    l.coarse =
        count + 3 * (double)scene->frontier.groups.n > MANY_ELEMENTS && l.allowed < COARSE_ERROR;
    l.allowed = l.coarse ? COARSE_ERROR : l.allowed;
    bool ok = true;
    for (size_t k = 0; ok && k < scene->pieces.n; k++)
        ok = interrupt_poll(err) && lay_piece(&l, &scene->pieces.at[k]);
    for (size_t k = 0; ok && k < scene->frontier.groups.n; k++)
        ok = lay_group(&l, &scene->frontier.groups.at[k]);
    return ok;
}
