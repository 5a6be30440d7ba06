#include "geometry/scene/frontier.h"

#include "base/interrupt.h"
#include "geometry/curve/circline.h"
#include "geometry/scene/separation.h"

#include <stdlib.h>

/* A frontier that reaches this many strands is counted to its end before more are listed. Counting
 * is much quicker than listing, so one that is too long is refused early. */
enum { COUNT_AFTER = 20000 };

/* A part whose radius is below this share of its distance from 0 would lose two digits or more of
 * its shape, so it is also kept about an origin of its own. */
static const double SMALL_PART = 1e-2;

/* A group must have this separation from its mirror image in the capture circle, so that its series
 * gains at least 0.4 digits a term. One that is nearer is opened, or left as dust. */
static const double MIRROR_SEPARATION = 2.5;

/* The usual separation of a group from the base, at which its series gains 0.3 digits a term. */
static const double BASE_SEPARATION = 2;

/* A group with this separation is clear of its neighbours, though of no use for a series. */
static const double BARE_SEPARATION = 1.01;

/* A hull may be this many roundings of its coordinates from where it is computed to be. */
enum { HULL_ROUNDINGS = 16 };

/* The siblings of a node and of its ancestors, which make up the rest of the set. */
typedef struct Others {
    const Placed *set;
    const struct Others *more;
} Others;

/* A descent of the trees. */
typedef struct Search {
    Frontier *frontier;
    const SceneRequest *request;
    const Hull *part; /* of the part in hand, in its own frame */
    double *counted;  /* if not NULL, items are not listed but counted here */
    Error *err;
} Search;

static double separation_of_others(const Search *s, const Hull *hull, const Others *others,
                                   double separation) {
    for (; others && separation > 1; others = others->more)
        separation = separation_of_set(hull, others->set, s->request->radius, separation);
    return separation;
}

static double separation_of_points(const SceneRequest *request, const Hull *hull) {
    double separation = FAR_SEPARATION;
    for (int k = 0; k < request->point_count; k++)
        separation = lesser(separation, separation_of_point(hull, cprecise(request->points[k])));
    return separation;
}

static double separation_of_capture(const SceneRequest *request, const Hull *hull) {
    return request->radius < INFINITY ? separation_of_mirror(hull, request->radius)
                                      : FAR_SEPARATION;
}

static bool has_room(const Search *s, double more) {
    Frontier *frontier = s->frontier;
    double items = s->counted ? *s->counted : (double)(frontier->strands.n + frontier->groups.n);
    frontier->overflowed = items + more > s->request->most_items;
    return !frontier->overflowed ||
           FAIL(s->err,
                "the problem is too large: more than %.0f edges would have to be taken one by one",
                s->request->most_items);
}

static bool count_item(const Search *s) {
    bool ok = has_room(s, 1);
    ++*s->counted;
    return ok;
}

static bool descend_roots(const Search *s);

static bool will_fit(const Search *s) {
    return s->frontier->strands.n != COUNT_AFTER ||
           descend_roots(&(Search){s->frontier, s->request, &UNBOUNDED_HULL, &(double){0}, s->err});
}

static bool add_strand(const Search *s, const Placed *placed, const Hull *hull,
                       const Others *others) {
    Edge edge = placed_edge(placed, placed->node->edge);
    Strand strand = {edge, *hull, 1, edge, .origin = 0};
    PreciseComplex origin = similarity_precise_apply(&placed->place, cprecise(s->part->centre));
    if (s->part->radius * modulus(placed->place.a) < SMALL_PART * modulus(origin.value)) {
        Similarity home = similarity_shift(-s->part->centre);
        Edge centred = edge_moved(placed->node->edge, &home);
        Similarity place = similarity_of_precise(similarity_a(&placed->place),
                                                 cprecise(origin.rest), placed->place.reflects);
        strand.local = edge_moved(&centred, &place);
        strand.origin = origin.value;
    }
    if (edge_is_circle(&strand.edge) || edge_is_segment(&strand.edge)) {
        double separation =
            lesser(separation_of_points(s->request, hull), separation_of_capture(s->request, hull));
        strand.separation = separation_of_others(s, hull, others, separation);
    }
    return has_room(s, 1) && will_fit(s) && PUSH(&s->frontier->strands, s->err, strand);
}

/* Whether a node may be a group or dust, wherever it stands. A root has no `others`. */
static bool may_be_group(const SceneRequest *request, const Placed *placed, const Hull *hull,
                         const Others *others) {
    return hull_is_bounded(hull) && placed->node->parts > 0 && !placed->inverted &&
           (hull->radius < request->dust || placed->node->edges >= request->least_edges) &&
           (others || !request->opens_roots);
}

static bool add_group(const Search *s, const Group *group) {
    return s->counted ? count_item(s)
                      : has_room(s, 1) && PUSH(&s->frontier->groups, s->err, *group);
}

/* Adds the node as a group if it can be one, and says so in *taken. Near the circle it is taken
 * only as dust; elsewhere, only if it has many edges and the request accepts it. */
static bool try_group(const Search *s, const Placed *placed, const Hull *hull, const Others *others,
                      bool *taken) {
    const SceneRequest *request = s->request;
    if (!may_be_group(request, placed, hull, others))
        return true;
    double points = separation_of_points(request, hull);
    double mirror = separation_of_capture(request, hull);
    bool near_circle = !(mirror >= MIRROR_SEPARATION);
    bool suits =
        near_circle ? hull->radius < request->dust : placed->node->edges >= request->least_edges;
    if (points < request->point_separation || !suits)
        return true;
    double sources = near_circle ? points : lesser(points, mirror);
    Group group = {*placed, *hull, separation_of_others(s, hull, others, sources),
                   .response = NULL};
    if (!near_circle && group.separation >= request->neighbour_separation &&
        !request->accept(request->context, &group, s->err))
        return false;
    *taken = near_circle || group.response != NULL;
    return !*taken || add_group(s, &group);
}

/* The same for a node of a tangle. Neither a source nor the capture circle may come within the
 * reach of its setting. Dust may be any small node at the circle, even a stretch of a part. */
static bool try_tangled_group(const Search *s, const Placed *placed, const Hull *hull,
                              const Setting *setting, bool *taken) {
    const SceneRequest *request = s->request;
    if (!setting || setting->tangle_radius == 0 || placed->node != setting->self.node)
        return true;
    double reach = SETTING_REACH * hull->radius;
    for (int k = 0; k < request->point_count; k++)
        if (modulus(hull_offset(hull, cprecise(request->points[k]))) <= reach)
            return true;
    Group group = {*placed, *hull, .separation = 0};
    if (request->radius - xmodulus(hull->centre) > reach) {
        group.setting = setting;
        if (!request->tangles.accept(request->tangles.context, &group, s->err))
            return false;
    }
    *taken = group.setting ? group.response != NULL : hull->radius < request->dust;
    return !*taken || add_group(s, &group);
}

/* `setting` is the node's, or NULL. */
static bool descend(const Search *s, const Placed *placed, const Others *others,
                    const Setting *setting) {
    Hull hull = placed_hull(placed);
    double rounding =
        HULL_ROUNDINGS * DBL_EPSILON * (modulus(placed->place.b) + modulus(hull.centre));
    if (hull_near(&hull, 0) > s->request->radius + lesser(rounding, hull.radius))
        return true;
    if (placed->node->kind == NODE_EDGE)
        return s->counted ? count_item(s) : add_strand(s, placed, &hull, others);
    /* Where there can be no groups, a refusal need not wait for the edges to be listed. */
    if (s->request->least_edges == INFINITY && !setting && s->request->dust == 0 &&
        hull_far(&hull, 0) <= s->request->radius && !has_room(s, placed->node->edges))
        return false;
    bool taken = false;
    bool is_tangled = setting && setting->tangle_radius > 0;
    if (!interrupt_poll(s->err) ||
        !(is_tangled ? try_tangled_group(s, placed, &hull, setting, &taken)
                     : try_group(s, placed, &hull, others, &taken)))
        return false;
    if (taken)
        return true;
    Placed first = placed_child(placed, 0);
    if (node_children(placed->node) == 1)
        return descend(&(Search){s->frontier, s->request, &placed->node->hull, s->counted, s->err},
                       &first, others, setting);
    Placed second = placed_child(placed, 1);
    return descend(s, &first, &(Others){&second, others}, setting ? setting->halves[0] : NULL) &&
           descend(s, &second, &(Others){&first, others}, setting ? setting->halves[1] : NULL);
}

static bool descend_roots(const Search *s) {
    const SceneRequest *request = s->request;
    for (int k = 0; k < request->root_count; k++) {
        Others other = {&request->roots[request->root_count - 1 - k], NULL};
        const Settings *settings = request->tangles.settings;
        if (!descend(s, &request->roots[k], request->root_count > 1 ? &other : NULL,
                     settings ? settings->roots[k] : NULL))
            return false;
    }
    return true;
}

SceneRequest scene_request(const Domain *domain, double r) {
    static const XComplex base = 0;
    return (SceneRequest){domain->roots,
                          domain->root_count,
                          r,
                          &base,
                          1,
                          .point_separation = BASE_SEPARATION,
                          .least_edges = INFINITY,
                          .most_items = MAX_FRONTIER};
}

void scene_request_clear_groups(SceneRequest *request, double least_edges) {
    request->point_separation = request->neighbour_separation = BARE_SEPARATION;
    request->least_edges = least_edges;
}

bool frontier_open(Frontier *frontier, const SceneRequest *request, Error *err) {
    return descend_roots(&(Search){frontier, request, &UNBOUNDED_HULL, NULL, err}) &&
           (!request->tangles.settings || frontier_add_collars(frontier, err));
}

void frontier_clear(Frontier *frontier) {
    free(frontier->strands.at);
    free(frontier->groups.at);
    *frontier = (Frontier){0};
}
