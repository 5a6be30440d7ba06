#include "layer/mesh/orders.h"

#include "layer/element/panel.h"
#include "layer/element/series.h"
#include "layer/mesh/tuning.h"

enum { LEAST_WHOLE_ORDER = 2, LEAST_PANEL_ORDER = 3 };

/* A power of u beyond this is as smooth as a polynomial, for the orders that panels have. */
static const double SMOOTH_EXPONENT = 16;

/* An exponent this near to a whole number is one: the angle is exact but for rounding. */
static const double WHOLE_EXPONENT = 1e-13;

/* Across the scenes of `make stress`, a panel has about this many nodes for each digit. */
static const double USUAL_NODES_A_DIGIT = 0.7;

/* No panel is taken to be smoother than if it had a singularity at this point of its chart. The far
 * end of a ray starts well beyond everything else, and so is granted more. */
static const double NEAREST_UNLISTED = 4, NEAREST_UNLISTED_ON_RAY = 20;

/* Singularities are looked for within this many radii of a panel; the rule above covers the rest.
 */
static const double SEARCH_RADII = 8;

/* As measured in clouds, the higher moments of a part and of a group are this many times what the
 * masses of a pilot solve suggest. */
static const double PART_MOMENTS = 1.5, GROUP_MOMENTS = 15;

/* In a sector of angle pi / a, the mass within s of the vertex is a series in s^a, which s = u^q
 * turns into one in u^b, with b = q a. The term u^b differs from a polynomial by |sin(pi b)|, and n
 * nodes resolve it down to u = 1.5 max(1, b / 2) / n^2, so it leaves |sin(pi b)| u^b. An integral
 * squares u^b if the dual density is no more singular, as holds everywhere but on the circle. */
static double sector_error(double angle, int power, int order, bool squared) {
    if (angle * SMOOTH_EXPONENT < power * PI)
        return 0;
    double b = power * PI / angle, size = fabs(sin(PI * b));
    double resolved = 1.5 * greater(1, b / 2) / (order * order);
    return size < WHOLE_EXPONENT ? 0 : size * pow(resolved, squared ? 2 * b : b);
}

/* Where the data are singular, the mass is like s log s: that leaves the s of the first node. */
double guess_vertex_error(const Mesh *mesh, const Piece *piece, int end, int power, int order) {
    const Vertex *vertex = &mesh->scene->vertices.at[piece->vertex[end]];
    double error =
        vertex->data_singular && piece->t[end] < RAY_SPAN ? pow(2.0 / (order * order), power) : 0;
    bool squared = mesh->goal == GOAL_INTEGRALS && !vertex->on_circle;
    for (int side = 0; side < 2; side++)
        error = greater(error, mesh_tuning[mesh->goal].vertex_strength *
                                   sector_error(piece->sectors[end][side], power, order, squared));
    return error;
}

/* The share of its edge's harmonic measure that falls on a panel: its length over that of the edge,
 * or over its distance from the base if that is less or the edge is cut by the circle. */
static double share_of_edge(const Mesh *mesh, const Element *e) {
    if (element_is_whole(e))
        return 1;
    const Hull *hull = &e->site.piece->strand->hull;
    double length = modulus(element_centre(e)) + e->site.size;
    if (hull_far(hull, 0) < mesh->scene->radius)
        length = lesser(length, 2 * hull->radius);
    return lesser(1, 2 * e->site.size / length);
}

/* A lone disk of radius a at the depth d takes the mass c = 1 / log(2 d / a) for each unit of
 * potential. So its harmonic measure is c G(z, 0), and its dual mass is c. */
static double weight_in_disk(double r, double distance, double size) {
    double c = 1 / log(2 + 2 * fabs(r - distance) / size);
    double nearest =
        clamp(distance - size, 1e-3 * distance + DBL_MIN, r); /* never the base itself */
    return c * log(r / nearest) * lesser(c, 1);
}

static const Exposure *exposure_of(const Mesh *mesh, const Element *e) {
    return &mesh->exposures[item_index(mesh->scene, e->site.piece, e->site.group)];
}

/* By Beurling's estimate, the measure beyond the distance R falls at least like 1 / sqrt(R). For a
 * potential the root of the share is the safer guess, as tips take more than their length; and the
 * field of g needs the mass size / depth to fall from 1 to 0 across a gap. */
double guess_weight(const Mesh *mesh, const Element *e) {
    double distance = modulus(element_centre(e)), size = e->site.size;
    if (size == INFINITY)
        return sqrt(lesser(1, 4 * mesh->singularities.extent / distance));
    if (mesh->exposures)
        return exposure_weight(exposure_of(mesh, e)) * (e->site.group ? GROUP_MOMENTS : 1);
    double share = share_of_edge(mesh, e), r = mesh->kernel.length;
    if (mesh->kernel.kind == KERNEL_PLANE)
        return mesh->goal == GOAL_POTENTIALS ? sqrt(share) : share;
    if (mesh->goal == GOAL_POTENTIALS)
        return greater(sqrt(share), size / (size + fabs(r - distance)));
    return lesser(share, weight_in_disk(r, distance, size)) + DBL_MIN;
}

/* The n for which rho^-n = exp(-digits), less what an integral gains. */
static double order_for(const Mesh *mesh, const Element *e, double rho, double digits) {
    if (mesh->goal == GOAL_INTEGRALS)
        digits -= lesser(greater(digits, 0) / 2, e->kind->integral_gain);
    return digits / log(greater(rho, 1 + 1e-9)); /* finite even where the singularity touches */
}

/* Data that need the degree d on a piece need about d sqrt(l) on a share l of it. The nodes and
 * checks together must resolve that, or the residual could pass over a bump that the survey saw. */
static double order_for_data(const Element *e) {
    const Piece *piece = e->site.piece;
    if (!piece || piece->t[1] == RAY_SPAN)
        return 0;
    double share = xfabs(e->site.t[1] - e->site.t[0]) / (piece->t[1] - piece->t[0]);
    return piece->data_degree * sqrt(share) / 2;
}

/* The error of a series' point masses (residual.c) is not weighed by the dual mass. At order n it
 * is about (primal mass) rho^(1 - n) far^-n, where far is the separation of the far targets. */
static double order_for_point_masses(const Mesh *mesh, const Element *e, double allowed) {
    double rho = e->site.separation, far = series_widest_near(e);
    return log(PART_MOMENTS * exposure_of(mesh, e)->primal * rho / allowed + 1) / log(rho * far);
}

/* A first look only has to show which elements are screened. For that, a third of a potential's
 * digits will do, on any kind of element that would gain in an integral. */
double guess_whole_order(const Mesh *mesh, const Element *e, double allowed, bool first_look) {
    double least = greater(LEAST_WHOLE_ORDER, ceil(order_for_data(e)));
    if (!mesh_is_graded() || e->kind->highest_order(e, mesh->goal) == 0)
        return least;
    if (mesh->exposures)
        least = greater(least, ceil(order_for_point_masses(mesh, e, allowed)));
    double digits = log(guess_weight(mesh, e) / allowed);
    if (first_look && mesh->goal == GOAL_POTENTIALS && e->kind->integral_gain > 0)
        digits /= 3;
    double order = order_for(mesh, e, e->site.separation, digits);
    return greater(least, ceil(order + mesh_tuning[mesh->goal].spare_order));
}

/* The search for the singularity that asks most of a panel. */
typedef struct PanelNeeds {
    const Mesh *mesh;
    const Element *e;
    double digits, order;
} PanelNeeds;

/* A vertex at one of the panel's own ends is left to its power. */
static void heed(PanelNeeds *needs, const Singularity *singularity) {
    const Vertex *vertex = singularity->vertex;
    const Element *e = needs->e;
    PreciseComplex z = vertex ? vertex_point(vertex) : cprecise(singularity->z);
    Complex s;
    if ((vertex && (vertex == e->site.vertex[0] || vertex == e->site.vertex[1])) ||
        !chart_preimage(&e->panel.chart, anchor_offset(&e->site.anchor, z), &s))
        return;
    double digits = needs->digits + log(singularity->strength) -
                    (vertex ? mesh_tuning[needs->mesh->goal].vertex_digits : 0);
    needs->order = greater(needs->order, order_for(needs->mesh, e, panel_separation(e, s), digits));
}

static bool heed_listed(void *context, size_t k) {
    PanelNeeds *needs = context;
    heed(needs, &needs->mesh->singularities.list.at[k]);
    return true;
}

/* Takes the least power at which a panel of the usual order meets the relative error at its vertex,
 * and returns the least order that meets it with that power. */
static int choose_power(const Mesh *mesh, Element *e, double relative) {
    const Piece *piece = e->site.piece;
    int end = e->site.t[0] != piece->t[0], order = LEAST_PANEL_ORDER;
    int usual = (int)clamp(-USUAL_NODES_A_DIGIT * log(relative), 4, HIGHEST_PANEL_ORDER);
    if (!e->site.vertex[0])
        return order;
    while (e->panel.power < MAX_POWER &&
           guess_vertex_error(mesh, piece, end, e->panel.power, usual) > relative)
        e->panel.power++;
    while (order < 2 * MAX_PANEL_ORDER &&
           guess_vertex_error(mesh, piece, end, e->panel.power, order) > relative)
        order++;
    return order;
}

/* The orders that the vertex, the chart and the listed singularities nearby ask for. */
static void heed_geometry(PanelNeeds *needs, Element *e, double relative) {
    const Mesh *mesh = needs->mesh;
    const MeshTuning *tuning = &mesh_tuning[mesh->goal];
    needs->order = choose_power(mesh, e, relative);
    if (e->site.vertex[0] && e->site.vertex[0]->on_circle)
        needs->digits += tuning->crossing_digits;
    double unlisted = e->site.size < INFINITY ? NEAREST_UNLISTED : NEAREST_UNLISTED_ON_RAY;
    double rho = lesser(panel_separation(e, e->panel.chart.horizon), panel_separation(e, unlisted));
    needs->order =
        greater(needs->order, order_for(mesh, e, rho, needs->digits - tuning->chart_digits));
    Box near = box_around(element_centre(e), SEARCH_RADII * e->site.size);
    boxes_visit(&mesh->singularities.index, &near, heed_listed, needs);
}

/* The order is the greatest that anything asks for. The factor u^(power - 1) in the density, from
 * ds, costs half a node for each degree. */
double guess_panel_order(const Mesh *mesh, Element *e, double allowed, const Singularity *found) {
    double relative = allowed * mesh_tuning[mesh->goal].panel_factor / guess_weight(mesh, e);
    PanelNeeds needs = {mesh, e, -log(relative), LEAST_PANEL_ORDER};
    if (mesh_is_graded())
        heed_geometry(&needs, e, relative);
    if (found)
        heed(&needs, found);
    return greater(needs.order + (e->panel.power - 1) / 2.0, order_for_data(e));
}
