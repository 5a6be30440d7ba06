/* Summing harmonic measure over a subset of the boundary. An element that the subset includes in
 * part is cut, if it lies on an edge, and is entered, if it stands for a group. */
#include "solve/measure/measure.h"

#include "base/interrupt.h"
#include "layer/group/density.h"
#include "solve/measure/subset.h"

#include <stdlib.h>

/* A group is not entered if its mass is below this share of tol, nor after this many others, which
 * take about a second. Half of its mass then counts, and the other half is added to the error. */
static const double LIGHT_SHARE = 1e-4;
enum { MOST_GROUPS = 20000 };

typedef struct MeasureSum {
    const Measure *measure;
    Error *err;
    Subset subset;
    Precise sums[1 + SENSITIVITY_SAMPLES]; /* of the measure, then of the samples of its error */
    double error;           /* from groups that were not entered, and from the roundoff of cuts */
    long groups;            /* entered so far */
    Stretch stretch;        /* in hand, */
    ARRAY(Precise) cuts;    /* and the cuts found on it */
    bool some_in, some_out; /* of the boundary; with only one of them, the answer is exact */
    bool ok;
} MeasureSum;

/* An element's masses for sums[column]; NULL after the last. The samples are known only outside the
 * groups. */
static const double *masses_of(const MeasureSum *s, const Density *d, const Element *e,
                               int column) {
    const double *samples = s->measure->sensitivity.masses;
    if (column == 0)
        return d->masses + e->grid.first;
    if (!samples || d->solution != &s->measure->solution || column > SENSITIVITY_SAMPLES)
        return NULL;
    return samples + (column - 1) * d->solution->mesh.unknowns + e->grid.first;
}

/* The mass from the low end of the stretch in hand up to the parameter t. */
static double mass_below(const MeasureSum *s, const Element *e, const double *moments, Precise t) {
    const Stretch *stretch = &s->stretch;
    if (t.value <= stretch->t[0] || t.value >= stretch->t[1])
        return t.value <= stretch->t[0] ? 0 : moments[0];
    Precise scale =
        precise_div(precise(e->site.piece->strand->edge.span), precise(stretch->edge.span));
    double mass = e->kind->mass_up_to(e, moments, precise_mul(t, scale));
    return e->site.t[0] < e->site.t[1] ? mass : moments[0] - mass;
}

/* The edge's place is known only to its roundoff, so a cut may be off by roundoff / speed in t.
 * This is the mass within that of the cut. It matters on a part that is tiny for its distance, and
 * where the subset's border grazes the edge; but a touch or an end is taken to be exact. An exact
 * edge's roundoff counts three times: for placing it, for moving it to this frame, and for the cut.
 */
static double cut_error(const MeasureSum *s, const Element *e, const double *moments, Precise t) {
    const Edge *edge = &s->stretch.edge;
    double speed = s->subset.kind->crossing_speed(&s->subset, &s->stretch, t);
    if (speed <= DBL_EPSILON * modulus(edge_velocity(edge, t.value)) || t.value == 0 ||
        t.value == edge->span)
        return 0;
    XReal shift = (edge->sampled ? 1 : 3) * edge_roundoff(edge) / speed;
    /* The density may be unbounded at an end of the edge. Below a rounding of the way from there,
     * the shift moves less than a rounding of the mass between, or scene_roundoff_error has it. */
    if (shift < DBL_EPSILON * xfmin(t.value, edge->span - t.value))
        return 0;
    return fabs(mass_below(s, e, moments, precise_add(t, precise(shift))) -
                mass_below(s, e, moments, precise_sub(t, precise(shift)))) /
           2;
}

static void add_between(MeasureSum *s, const Density *d, const Element *e, Precise a, Precise b) {
    double moments[MAX_NODES];
    const double *masses;
    for (int column = 0; (masses = masses_of(s, d, e, column)); column++) {
        rule_moments(e->grid.rule, masses, moments);
        precise_accumulate(&s->sums[column],
                           mass_below(s, e, moments, b) - mass_below(s, e, moments, a));
        if (column == 0)
            s->error += cut_error(s, e, moments, a) + cut_error(s, e, moments, b);
    }
}

static void add_cut(void *context, Precise t) {
    MeasureSum *s = context;
    s->ok = s->ok &&
            (t.value < s->stretch.t[0] || t.value > s->stretch.t[1] || PUSH(&s->cuts, s->err, t));
}

static int ascending(const void *a, const void *b) {
    XReal x = ((const Precise *)a)->value, y = ((const Precise *)b)->value;
    return (x > y) - (x < y);
}

/* An element's stretch in the frame of the base, where its edge's parameter may be scaled. */
static Stretch stretch_of(const Density *d, const Element *e, const Hull *hull) {
    const Edge *own = &e->site.piece->strand->edge;
    Stretch stretch = {edge_moved(own, &d->place),
                       *hull,
                       {xfmin(e->site.t[0], e->site.t[1]), xfmax(e->site.t[0], e->site.t[1])}};
    for (int end = 0; end < 2; end++)
        stretch.t[end] = stretch.t[end] == own->span
                             ? stretch.edge.span
                             : stretch.t[end] * (stretch.edge.span / own->span);
    return stretch;
}

static void add_part_of_edge(MeasureSum *s, const Density *d, const Element *e, const Hull *hull) {
    const SubsetKind *kind = s->subset.kind;
    s->stretch = stretch_of(d, e, hull);
    s->cuts.n = 0;
    add_cut(s, precise(s->stretch.t[0]));
    add_cut(s, precise(s->stretch.t[1]));
    if (!kind->cut(&s->subset, &s->stretch, add_cut, s, s->err))
        s->ok = false;
    if (s->ok)
        qsort(s->cuts.at, s->cuts.n, sizeof(Precise), ascending);
    for (size_t k = 1; s->ok && k < s->cuts.n; k++) {
        Precise a = s->cuts.at[k - 1], b = s->cuts.at[k];
        bool held = false;
        if (a.value == b.value)
            continue;
        s->ok = kind->holds(&s->subset, &s->stretch, a.value, b.value, &held, s->err);
        s->some_in |= held;
        s->some_out |= !held;
        if (held)
            add_between(s, d, e, a, b);
    }
}

static void add_density(MeasureSum *s, const Density *d);

static void add_part_of_group(MeasureSum *s, const Density *d, const Element *e) {
    double mass = masses_sum(e->grid.n, d->masses + e->grid.first);
    if (fabs(mass) <= LIGHT_SHARE * s->measure->tol || ++s->groups > MOST_GROUPS) {
        s->some_in = s->some_out = true;
        precise_accumulate(&s->sums[0], mass / 2);
        s->error += fabs(mass) / 2;
        return;
    }
    Density inner = {0};
    s->ok = interrupt_poll(s->err) && density_inside(d, e, &inner, s->err);
    if (s->ok)
        add_density(s, &inner);
    free(inner.owned);
}

static void add_element(MeasureSum *s, const Density *d, const Element *e) {
    Hull own = e->kind->hull(e), hull = hull_moved(&own, &d->place);
    Placed group = e->site.group ? e->site.group->placed : (Placed){0};
    Inclusion inclusion;
    const double *masses;
    if (group.node)
        group.place = similarity_compose(&d->place, &group.place);
    s->ok =
        s->subset.kind->includes(&s->subset, &hull, group.node ? &group : NULL, &inclusion, s->err);
    if (!s->ok)
        return;
    s->some_in |= inclusion == INCLUDES_ALL;
    s->some_out |= inclusion == INCLUDES_NONE;
    if (inclusion == INCLUDES_ALL)
        for (int column = 0; (masses = masses_of(s, d, e, column)); column++)
            precise_accumulate(&s->sums[column], masses_sum(e->grid.n, masses));
    else if (inclusion == INCLUDES_SOME && group.node)
        add_part_of_group(s, d, e);
    else if (inclusion == INCLUDES_SOME)
        add_part_of_edge(s, d, e, &hull);
}

static void add_density(MeasureSum *s, const Density *d) {
    for (size_t k = 0; s->ok && k < d->solution->mesh.elements.n; k++)
        add_element(s, d, &d->solution->mesh.elements.at[k]);
}

/* On open boundary, a residual moves no more mass than its own size, which the error of the
 * potential covers. Where it moves more, twice the largest sample does. */
static double error_of(const MeasureSum *s) {
    const Solution *solution = &s->measure->solution;
    double moved = s->measure->sensitivity.bound;
    for (int column = 1; column <= SENSITIVITY_SAMPLES; column++)
        moved = greater(moved, xfabs(s->sums[column].value));
    return greater(solution->error.total, 2 * moved) + s->error +
           scene_roundoff_error(&solution->scene, s->sums[0].value);
}

static bool sum_over(const Measure *measure, Subset subset, Estimate *estimate, Error *err) {
    MeasureSum s = {measure, err, subset, .ok = true};
    Density density = density_of(&measure->solution, 0);
    add_density(&s, &density);
    free(s.cuts.at);
    bool exact = !s.some_in || !s.some_out;
    double error = exact ? 0 : lesser(error_of(&s), 1);
    *estimate = (Estimate){exact ? s.some_in : clamp(s.sums[0].value, 0, 1), error,
                           error <= measure->tol, measure->solution.mesh.unknowns};
    return s.ok;
}

bool measure_within(const Measure *measure, double r, Estimate *estimate, Error *err) {
    return sum_over(measure, subset_disk(r), estimate, err);
}

bool measure_in_set(const Measure *measure, const Node *set, Estimate *estimate, Error *err) {
    Placed shape = node_root(set, similarity_shift(-measure->domain->base), false);
    return sum_over(measure, subset_shape(shape), estimate, err);
}
