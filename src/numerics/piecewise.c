#include "numerics/piecewise.h"

#include "numerics/chebyshev.h"

#include <stdlib.h>

/* A polynomial fits if its last SPARE_TERMS are noise. It must then meet each sample within
 * SAMPLE_NOISES times that, which allows for the terms that were cut off. */
enum { TERMS = 25, SPARE_TERMS = 4 };
static const double SAMPLE_NOISES = 8;

/* The samples can tell apart one smooth segment for each SAMPLES_A_SEGMENT of them, and one
 * singularity for each SAMPLES_A_SINGULARITY. A few of each are always allowed. */
enum { SAMPLES_A_SEGMENT = 32, SAMPLES_A_SINGULARITY = 6, ALWAYS_ALLOWED = 24 };

/* An interval is halved at this share, which is no likely place of a kink. Towards a singularity at
 * its end it is cut at GRADING_SHARE. */
static const double HALF = 0.47, GRADING_SHARE = 0.125;

/* Halving the step divides the fourth differences of a smooth function by 16, and those at a jump
 * in a derivative up to the third by at most 8. */
static const double SMOOTH_DECAY = 11;

/* The rounding of t moves the values by their slope times the resolution. A jump must not pass for
 * such a slope, so the resolution counts as no more than this share of an interval. */
static const double GREATEST_ROUNDING = 1e-5;

typedef struct Interval {
    XReal t[2];
    Joint joint; /* at t[1] */
} Interval;

/* One attempt at one noise. Intervals wait in a queue, so the wide ones are tried first. */
typedef struct Attempt {
    Piecewise *p;
    const double *samples;
    ARRAY(Interval) queue;
    size_t smooth_cuts, singular_cuts, grading_cuts;
    double last_misfit;
    Error *err;
} Attempt;

static XReal sample_place(const Piecewise *p, size_t k) {
    return p->t[0] + (p->t[1] - p->t[0]) * ((XReal)k + 0.5) / p->samples;
}

/* A polynomial on an interval, which stays one resolution clear of the ends. */
typedef struct Fit {
    XReal from, to;
    Complex c[TERMS];
    double noise;
} Fit;

static bool interpolate(const Attempt *a, const Interval *interval, Fit *fit) {
    const Piecewise *p = a->p;
    XReal margin = xfmin(p->resolution, (interval->t[1] - interval->t[0]) / 4);
    Complex values[TERMS];
    double largest = 0, steepness = 0, value;
    fit->from = interval->t[0] + margin;
    fit->to = interval->t[1] - margin;
    for (int j = 0; j < TERMS; j++) {
        if (!p->f(p->context,
                  precise_two_sum(fit->from,
                                  (fit->to - fit->from) * (1 + chebyshev_point(TERMS, j)) / 2),
                  &value, a->err))
            return false;
        values[j] = value;
        largest = greater(largest, fabs(value));
    }
    chebyshev_fit(TERMS, values, fit->c);
    for (int k = 1; k < TERMS; k++)
        steepness = greater(steepness, k * modulus(fit->c[k]));
    fit->noise = p->noise + 8 * DBL_EPSILON * largest +
                 steepness * lesser(2 * p->resolution / (fit->to - fit->from), GREATEST_ROUNDING);
    return true;
}

/* The greatest miss of the samples in a fit's interval, and where it is. */
static double miss_of_samples(const Attempt *a, const Fit *fit, int terms, XReal *where) {
    const Piecewise *p = a->p;
    double greatest = 0;
    size_t k = (size_t)((fit->from - p->t[0]) / (p->t[1] - p->t[0]) * p->samples + 0.5);
    for (; k < p->samples && sample_place(p, k) < fit->to; k++) {
        double x = 2 * (sample_place(p, k) - fit->from) / (fit->to - fit->from) - 1;
        double miss = fabs(creal(chebyshev_value(terms, fit->c, x)) - a->samples[k]);
        *where = miss > greatest ? sample_place(p, k) : *where;
        greatest = greater(greatest, miss);
    }
    return greatest;
}

/* T_k(+-1) = (+-1)^k, and T_k'(+-1) = (+-1)^(k + 1) k^2. */
static bool accept(Attempt *a, const Interval *interval, const Fit *fit, int terms) {
    Segment segment = {{interval->t[0], interval->t[1]}, interval->joint, .degree = terms - 1};
    for (int k = 0; k < terms; k++) {
        double c = creal(fit->c[k]), sign = k % 2 ? -1 : 1,
               slope = 2 * c * k * k / (fit->to - fit->from);
        segment.value[0] += sign * c;
        segment.value[1] += c;
        segment.slope[0] -= sign * slope;
        segment.slope[1] += slope;
    }
    return PUSH(&a->p->segments, a->err, segment);
}

/* A window of nine equally spaced values, which closes in on where the function is least smooth. */
typedef struct Window {
    Precise from; /* its steps become finer than the rounding of a double parameter */
    XReal step;
    double values[9];
    bool at_end[2]; /* of the interval that it started as */
    bool singular;
} Window;

static Precise window_place(const Window *w, int k) {
    return precise_add(w->from, precise(k * w->step));
}

/* The largest fourth difference, and the first of its five values. */
static double largest_difference(const Window *w, int *first) {
    double largest = -1;
    for (int k = 0; k < 5; k++) {
        const double *v = w->values + k;
        double difference = fabs(v[0] - 4 * v[1] + 6 * v[2] - 4 * v[3] + v[4]);
        *first = difference > largest ? k : *first;
        largest = greater(largest, difference);
    }
    return largest;
}

/* Keeps five values, and reads four more between them. */
static bool zoom(const Attempt *a, Window *w, int first) {
    Window next = {window_place(w, first), w->step / 2,
                   .at_end = {w->at_end[0] && first == 0, w->at_end[1] && first == 4}};
    for (int k = 0; k < 9; k++)
        if (k % 2 == 0)
            next.values[k] = w->values[first + k / 2];
        else if (!a->p->f(a->p->context, window_place(&next, k), &next.values[k], a->err))
            return false;
    *w = next;
    return true;
}

/* Zooms until the differences have twice running fallen as a smooth function's do, or have become
 * noise, or t can be resolved no further. A few steps are too few to call the place singular. */
static bool find_singularity(const Attempt *a, const Fit *fit, Window *w) {
    enum { SMOOTH_STEPS = 2, FEWEST_STEPS = 4, FINEST_STEP = 64 };
    *w = (Window){precise(fit->from), (fit->to - fit->from) / 8, .at_end = {true, true}};
    for (int k = 0; k < 9; k++)
        if (!a->p->f(a->p->context, window_place(w, k), &w->values[k], a->err))
            return false;
    double last = 0;
    for (int steps = 0, smooth = 0, first = 0;; steps++) {
        double difference = largest_difference(w, &first);
        smooth = SMOOTH_DECAY * difference < last ? smooth + 1 : 0;
        bool found = difference <= fit->noise || FINEST_STEP * w->step <= a->p->resolution;
        if (found || smooth == SMOOTH_STEPS) {
            w->singular = smooth < SMOOTH_STEPS && steps >= FEWEST_STEPS;
            return true;
        }
        last = difference;
        if (!zoom(a, w, first))
            return false;
    }
}

static bool split(Attempt *a, const Interval *interval, XReal t, Joint joint) {
    a->smooth_cuts += joint == JOINT_SMOOTH;
    a->singular_cuts += joint == JOINT_SINGULAR;
    a->grading_cuts += joint == JOINT_GRADING;
    return PUSH(&a->queue, a->err, (Interval){{interval->t[0], t}, joint}) &&
           PUSH(&a->queue, a->err, (Interval){{t, interval->t[1]}, interval->joint});
}

/* Cuts off the part of an interval that is next to a singularity at one of its ends. */
static bool grade_towards(Attempt *a, const Interval *interval, int end) {
    a->p->singular[end] |= interval->t[end] == a->p->t[end];
    XReal t = interval->t[end] + GRADING_SHARE * (interval->t[!end] - interval->t[end]);
    return split(a, interval, t, JOINT_GRADING);
}

/* Gives a singularity at t to an end of the whole: what lies between them is never read again. */
static bool snap_to_end(Attempt *a, Interval interval, int end, XReal t) {
    a->p->singular[end] = true;
    a->p->clearance[end] = xfabs(t - a->p->t[end]);
    a->singular_cuts++;
    interval.t[end] = t;
    return PUSH(&a->queue, a->err, interval);
}

static bool split_at_singularity(Attempt *a, const Interval *interval, const Fit *fit) {
    const Piecewise *p = a->p;
    Window w;
    if (!find_singularity(a, fit, &w))
        return false;
    XReal t = window_place(&w, 4).value, width = interval->t[1] - interval->t[0];
    if (!w.singular) {
        bool is_local = 64 * w.step < width;
        double share =
            is_local ? clamp((t - interval->t[0]) / width, GRADING_SHARE, 1 - GRADING_SHARE) : HALF;
        return split(a, interval, interval->t[0] + share * width, JOINT_SMOOTH);
    }
    for (int end = 0; end < 2; end++) {
        if (w.at_end[end])
            return grade_towards(a, interval, end);
        bool is_outermost = xfabs(interval->t[end] - p->t[end]) <= p->clearance[end];
        if (is_outermost && xfabs(t - p->t[end]) <= p->snap[end])
            return snap_to_end(a, *interval, end, t);
    }
    return split(a, interval, t, JOINT_SINGULAR);
}

/* Accepts an interval, or queues its parts. One that only the samples refute is cut at the worst of
 * them, which the parts then see at their ends. */
static bool try_interval(Attempt *a, Interval interval) {
    Fit fit;
    if (!interpolate(a, &interval, &fit))
        return false;
    int terms = chebyshev_chop(TERMS, fit.c, 1, fit.noise);
    if (interval.t[1] - interval.t[0] <= 8 * a->p->resolution)
        return accept(a, &interval, &fit, 1);
    if (terms > TERMS - SPARE_TERMS) {
        a->last_misfit = modulus(fit.c[terms - 1]) + modulus(fit.c[TERMS - SPARE_TERMS]);
        return split_at_singularity(a, &interval, &fit);
    }
    XReal worst = fit.from;
    double miss = miss_of_samples(a, &fit, terms, &worst);
    if (miss <= SAMPLE_NOISES * fit.noise)
        return accept(a, &interval, &fit, terms);
    a->last_misfit = miss;
    return split(a, &interval, worst, JOINT_SMOOTH);
}

/* Each singularity may take about 16 steps of grading on either side, down to the resolution. */
static bool is_over_budget(const Attempt *a) {
    size_t singularities = ALWAYS_ALLOWED + a->p->samples / SAMPLES_A_SINGULARITY;
    return a->smooth_cuts > ALWAYS_ALLOWED + a->p->samples / SAMPLES_A_SEGMENT ||
           a->singular_cuts > singularities || a->grading_cuts > 4 * singularities;
}

/* *misfit is 0 if the attempt succeeds; else about how much its last polynomial missed. */
static bool attempt(Piecewise *p, const double *samples, double *misfit, Error *err) {
    Attempt a = {p, samples, .err = err};
    p->segments.n = 0;
    for (int end = 0; end < 2; end++) {
        p->singular[end] = false;
        p->clearance[end] = 0;
    }
    bool ok = PUSH(&a.queue, err, (Interval){{p->t[0], p->t[1]}, JOINT_SMOOTH});
    size_t done = 0;
    while (ok && done < a.queue.n && !is_over_budget(&a))
        ok = try_interval(&a, a.queue.at[done++]);
    *misfit = done < a.queue.n ? greater(a.last_misfit, DBL_MIN) : 0;
    free(a.queue.at);
    return ok;
}

static int by_start(const void *a, const void *b) {
    const Segment *p = a, *q = b;
    return (p->t[0] > q->t[0]) - (p->t[0] < q->t[0]);
}

bool piecewise_fit(Piecewise *p, Error *err) {
    double *samples = NEW(double, p->samples, err), misfit = 0;
    bool ok = samples != NULL;
    for (size_t k = 0; ok && k < p->samples; k++)
        ok = p->f(p->context, precise(sample_place(p, k)), &samples[k], err);
    while (ok && (ok = attempt(p, samples, &misfit, err)) && misfit > 0)
        p->noise = greater(4 * p->noise, 2 * misfit);
    if (ok)
        qsort(p->segments.at, p->segments.n, sizeof(Segment), by_start);
    free(samples);
    return ok;
}
