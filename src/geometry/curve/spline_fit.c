/* Each span interpolates f at Chebyshev points, and is halved until its last coefficients are
 * rounding and it agrees with a fine grid of further samples. */
#include "geometry/curve/spline_fit.h"

#include "base/interrupt.h"
#include "geometry/curve/spline_marks.h"
#include "geometry/curve/spline_parameter.h"
#include "numerics/chebyshev.h"

/* A curve starts as this many spans, shared among its splines, which have at least two each. */
enum { FIRST_SPANS = 32 };

/* A curve may have this many spans, and more for each break: enough for two cusps there. */
enum { MAX_SPANS = 20000, SPANS_A_BREAK = 100 };

/* A series fits if this many of its last coefficients are below the noise. */
enum { SPARE_TERMS = 4 };

/* No two samples are farther apart in t than the first, so that no feature 1e-4 wide, as the help
 * promises, can lie between them. Steps aim at the second, so that few are found too long where t
 * is not linear in the spline's parameter. */
static const double GREATEST_SPACING = 0.98e-4, USUAL_SPACING = 0.93e-4;

/* A sample may miss the series by this many times the noise. The rounding of f shows several times
 * as large in one sample as in the coefficients, which average it. */
enum { SAMPLE_NOISES = 64 };

/* What needs a narrower span than the first is a kink: the coefficients of a corner are still 1e4
 * times the noise there. Next to an end, where f may be singular, spans go down to the second, at
 * which what is left of the curve is hardly longer than its noise. */
static const double NARROWEST_SPAN = 0x1p-28, NARROWEST_END_SPAN = 0x1p-42;

/* An end is singular if it needs a narrower span than this. */
static const double SINGULAR_END_SPAN = 0x1p-12;

/* A chart's coefficient is rounding if it is within this many times the mean of those that are.
 * With less, chance would split many charts. */
enum { CHART_ROUNDINGS = 5 };

/* Speeds, in units of the curve's greatest coordinate. Above the first, the rounding of t is the
 * greater part of the noise, and is corrected. No speed above the second counts towards the noise,
 * or a jump would pass for noise. */
static const double FAST_SPEED = 64, GREATEST_SPEED = 1e4;

/* A formula may lose digits, as sqrt(x) does where x is a small difference. A fit that fails is
 * tried again with its noise raised by these factors, and the spline then reports that noise. */
static const double NOISE_FACTORS[] = {1, 16, 256};
enum { ATTEMPTS = sizeof NOISE_FACTORS / sizeof *NOISE_FACTORS };

/* f moves at an end if, over a first span, its velocity there accounts for this share of the chord.
 * A slower start would need closer marks than a spline may have. */
static const double LEAST_LINEAR_SHARE = 1e-7;

/* The order at an end is measured as near to it as leaves four digits: where f has moved by this
 * share of the greatest coordinate, and t by the same share of 1. */
static const double LEAST_MEASURED_STEP = 1e-11;

/* Estimates of an order agree if they are within the first share of each other. An order within the
 * second share of a multiple of 1/2 is taken to be that, which often makes the curve analytic. */
static const double ORDER_TOLERANCE = 0.02, SIMPLE_ORDER_TOLERANCE = 1e-3;

/* A lower order than this is a jump. */
static const double LEAST_ORDER = 0.1;

/* At a break, f may jump by this share of the greatest coordinate, as it does by the rounding of t
 * beside a narrow spike. The splines report such a gap as their noise. */
static const double GREATEST_GAP = 1e-9;

/* A sampled edge is taken to be off by an eighth of its noise: see edge_roundoff. */
enum { GAP_TO_NOISE = 8 };

/* f at a double t, and the spline's parameter u there. */
typedef struct Sample {
    double t;
    XReal u;
    Complex z;
} Sample;

typedef struct Fit {
    const SampledCurve *curve;
    double magnitude;  /* the greatest coordinate that has been seen */
    size_t spans_left; /* for this spline and those after it */
    Spline *spline;
    ParameterMap map;
    double noise_factor;
    Sample witness; /* the last sample that a series missed; whatever replaces that must meet it */
    bool f_failed;  /* or the fit was interrupted: another attempt would be of no use */
    Error *err;
} Fit;

static bool evaluate(Fit *fit, double t, Complex *z) {
    fit->f_failed =
        !fit->curve->f(fit->curve->context, t, z, fit->err) ||
        !(norm2(*z) <= MAX_COORDINATE * MAX_COORDINATE ||
          FAIL(fit->err, "the curve is not finite, or beyond %g, at t = %.12g", MAX_COORDINATE, t));
    return !fit->f_failed;
}

/* A break is known only to a rounding, and f there may belong to the far side of it. So a regular
 * end is sampled this far inside, in u. A singular end is too sensitive to be moved. */
static XReal end_margin(const Fit *fit, int end) {
    const ParameterMap *map = &fit->map;
    bool is_break = map->t[end] > 0 && map->t[end] < 1;
    return is_break && map->power[end] == 1 ? DBL_EPSILON * map->t[end] / (map->t[1] - map->t[0])
                                            : 0;
}

static bool take_sample(Fit *fit, XReal u, Sample *sample) {
    if (u == 0 || u == 1)
        u = u == 0 ? end_margin(fit, 0) : 1 - end_margin(fit, 1);
    ParameterPair at = parameter_map_at(&fit->map, u);
    *sample = (Sample){at.t, at.u, 0};
    return evaluate(fit, at.t, &sample->z);
}

static XReal node_of(const SplineSpan *span, int j) {
    XReal half = ((XReal)span->end - span->begin) / 2;
    return span->begin + half * (1 + (XReal)chebyshev_point(SPLINE_TERMS, j));
}

/* The greatest |f'(t)| that the samples show, up to the cap. */
static double speed_of(const Fit *fit, const Sample *samples) {
    double speed = 0;
    for (int j = 1; j < SPLINE_TERMS; j++)
        if (samples[j].t > samples[j - 1].t)
            speed = greater(speed, modulus(samples[j].z - samples[j - 1].z) /
                                       (samples[j].t - samples[j - 1].t));
    return lesser(speed, GREATEST_SPEED * fit->magnitude);
}

/* Sets the series of a span from the samples at its nodes. The rounding of t puts each a little off
 * its node; where f is fast, it is moved back along the tangent that a first fit gives. */
static void interpolate(SplineSpan *span, const Sample *samples, bool is_fast) {
    Complex z[SPLINE_TERMS];
    span->terms = SPLINE_TERMS;
    span->origin = samples[SPLINE_TERMS / 2].z;
    for (int j = 0; j < SPLINE_TERMS; j++)
        z[j] = samples[j].z - span->origin;
    chebyshev_fit(SPLINE_TERMS, z, span->c);
    if (!is_fast)
        return;
    for (int j = 0; j < SPLINE_TERMS; j++) {
        XComplex velocity;
        spline_span_point(span, samples[j].u, &velocity);
        z[j] += velocity * (node_of(span, j) - samples[j].u);
    }
    chebyshev_fit(SPLINE_TERMS, z, span->c);
}

/* The comparison of one span's series with samples between its nodes. */
typedef struct Check {
    Fit *fit;
    const SplineSpan *span;
    double allowed; /* the greatest miss */
    bool agrees;
} Check;

/* Clenshaw's recurrence in doubles, which are enough here and several times as fast. */
static bool agrees_with(const Check *check, const Sample *sample) {
    const SplineSpan *span = check->span;
    double x = 2 * (double)(sample->u - span->begin) / (span->end - span->begin) - 1;
    Complex b1 = 0, b2 = 0;
    for (int k = span->terms - 1; k > 0; k--) {
        Complex b = span->c[k] - b2 + 2 * x * b1;
        b2 = b1;
        b1 = b;
    }
    Complex miss = span->c[0] + x * b1 - b2 - (sample->z - span->origin);
    return norm2(miss) <= check->allowed * check->allowed;
}

/* Samples between a and b at equal steps of u, and again within each step that is too long in t. */
static bool check_between(Check *check, Sample a, Sample b) {
    int steps = (int)ceil((b.t - a.t) / USUAL_SPACING);
    Sample last = a;
    for (int k = 1; steps > 1 && k <= steps && check->agrees; k++) {
        Sample next = b;
        if (k < steps && !take_sample(check->fit, a.u + (b.u - a.u) * k / steps, &next))
            return false;
        check->agrees = agrees_with(check, &next);
        if (!check->agrees)
            check->fit->witness = next;
        else if (next.t - last.t > GREATEST_SPACING && !check_between(check, last, next))
            return false;
        last = next;
    }
    return true;
}

/* Sets the series of a span, from the samples that it takes, and gives the noise in it:
 *     eps (4 max|z| + max|f'|),
 * for a few roundings of the point, and one of t or of the first thing that f computes from t. */
static bool sample_span(Fit *fit, SplineSpan *span, Sample *samples, double *noise) {
    for (int j = 0; j < SPLINE_TERMS; j++)
        if (!take_sample(fit, node_of(span, j), &samples[j]))
            return false;
    double speed = speed_of(fit, samples);
    *noise = DBL_EPSILON * (4 * fit->noise_factor * fit->magnitude + speed);
    interpolate(span, samples, speed > FAST_SPEED * fit->magnitude);
    /* The terms that are dropped sum to less than the noise. */
    span->terms = chebyshev_chop(SPLINE_TERMS, span->c, 2, *noise / (SPLINE_TERMS - 1));
    return true;
}

static bool has_converged(const SplineSpan *span, double noise) {
    return chebyshev_chop(span->terms, span->c, 2, noise) <= SPLINE_TERMS - SPARE_TERMS;
}

/* Sets the series of a span, and finds whether it gives f to the noise. */
static bool try_span(Fit *fit, SplineSpan *span, bool *fits) {
    Sample samples[SPLINE_TERMS];
    double noise;
    if (!sample_span(fit, span, samples, &noise))
        return false;
    Check check = {fit, span, SAMPLE_NOISES * noise, has_converged(span, noise)};
    if (fit->witness.u > span->begin && fit->witness.u < span->end)
        check.agrees = check.agrees && agrees_with(&check, &fit->witness);
    if (!fit->curve->is_regular && !check_between(&check, samples[0], samples[SPLINE_TERMS - 1]))
        return false;
    *fits = check.agrees;
    if (*fits)
        fit->spline->noise = greater(fit->spline->noise, 2 * noise);
    return true;
}

/* Appends spans that cover the spline's parameter from `begin` to `end`. */
static bool add_spans(Fit *fit, double begin, double end) {
    SplineSpan span = {begin, .end = end};
    bool fits;
    fit->f_failed = !interrupt_poll(fit->err);
    if (fit->f_failed || !try_span(fit, &span, &fits))
        return false;
    if (fits) {
        fit->f_failed = !PUSH(&fit->spline->spans, fit->err, span);
        return !fit->f_failed;
    }
    double middle = (begin + end) / 2, from_end = lesser(begin, 1 - end);
    double narrowest = clamp(from_end / FIRST_SPANS, NARROWEST_END_SPAN, NARROWEST_SPAN);
    if (end - begin <= narrowest || fit->spline->spans.n >= fit->spans_left)
        return FAIL(fit->err,
                    "the curve is not smooth near t = %.7g: it has a kink, a jump or noise there "
                    "(give the t of each corner in the option 'breaks')",
                    spline_user_parameter(fit->spline, middle));
    return add_spans(fit, begin, middle) && add_spans(fit, middle, end);
}

/* The width of a spline's first spans. It is a power of 2, so that their ends are exact. */
static double first_width(const Spline *spline) {
    double width = 0.5;
    while (width * FIRST_SPANS * (spline->user_ends[1] - spline->user_ends[0]) > 1)
        width /= 2;
    return width;
}

static bool attempt(Fit *fit, double noise_factor) {
    Spline *spline = fit->spline;
    double width = first_width(spline);
    spline->spans.n = 0;
    spline->noise = 0;
    fit->noise_factor = noise_factor;
    fit->witness = (Sample){0};
    for (int k = 0; k * width < 1; k++)
        if (!add_spans(fit, k * width, (k + 1) * width))
            return false;
    return true;
}

/* Finds whether f is analytic at an end, as far as one series can tell, and moves there. */
static bool find_regular(Fit *fit, int end, bool *is_regular) {
    double width = first_width(fit->spline), noise;
    SplineSpan span = {end * (1 - width), .end = end ? 1 : width};
    Sample samples[SPLINE_TERMS];
    if (!sample_span(fit, &span, samples, &noise))
        return false;
    XComplex velocity;
    spline_span_point(&span, end, &velocity);
    double chord = modulus(samples[SPLINE_TERMS - 1].z - samples[0].z);
    *is_regular = has_converged(&span, noise) &&
                  width * modulus(velocity) > LEAST_LINEAR_SHARE * chord + SPLINE_MARKOV * noise;
    return true;
}

/* With d(h) = |f(t + h) - f(t)| at an end t, the order is the limit of log2(d(2 h) / d(h)). Noise
 * spoils that for small h, so the last value is taken that agrees with the two before it. Its
 * error, which is about proportional to h, is removed by Richardson's rule. */
static bool measure_order(Fit *fit, double t, double towards, double *order) {
    Complex end, z;
    double last_distance = 0, last_order = 0;
    if (!evaluate(fit, t, &end))
        return false;
    for (int k = 1, agreed = 0; ldexp(fabs(towards - t), -k) > LEAST_MEASURED_STEP; k++) {
        if (!evaluate(fit, t + ldexp(towards - t, -k), &z))
            return false;
        double distance = modulus(z - end);
        if (distance <= LEAST_MEASURED_STEP * fit->magnitude)
            continue;
        double estimate = last_distance > 0 ? log2(last_distance / distance) : 0;
        agreed = fabs(estimate - last_order) < ORDER_TOLERANCE * estimate ? agreed + 1 : 0;
        if (agreed >= 2 && estimate > LEAST_ORDER)
            *order = 2 * estimate - last_order;
        last_distance = distance;
        last_order = estimate;
    }
    return true;
}

/* Sets the orders at the ends of the spline in hand, which start as 1. */
static bool find_orders(Fit *fit) {
    Spline *spline = fit->spline;
    const double *t = spline->user_ends;
    parameter_map_init(&fit->map, t, spline->orders);
    fit->noise_factor = 1;
    for (int end = 0; end < 2; end++) {
        bool is_regular;
        double *order = &spline->orders[end];
        if (!find_regular(fit, end, &is_regular) ||
            !(is_regular || measure_order(fit, t[end], t[1 - end], order)))
            return false;
        double simple = round(2 * *order) / 2;
        if (fabs(*order - simple) < SIMPLE_ORDER_TOLERANCE * simple)
            *order = simple;
    }
    return true;
}

/* A chart is usually good to the noise of the fit, which is a cautious bound. Towards a singular
 * end the errors of the charts add up over some 25 octaves, each of which moves the field at a tip
 * as much as any other. So there they follow the rounding that the samples really show, which is
 * the size of their last coefficients. */
static double chart_noise_of(const Spline *spline) {
    const SplineSpan *first = spline->spans.at, *last = first + spline->spans.n - 1;
    double noise = spline->noise / 2, sum = 0;
    if (lesser(first->end, 1 - last->begin) > SINGULAR_END_SPAN)
        return noise;
    for (const SplineSpan *span = first; span <= last; span++)
        sum += modulus(span->c[SPLINE_TERMS - 2]);
    return clamp(CHART_ROUNDINGS * sum / (double)spline->spans.n, noise / SPLINE_TERMS, noise);
}

static bool fit_spline(Fit *fit, Spline *spline) {
    fit->spline = spline;
    if (!fit->curve->is_regular && !find_orders(fit))
        return false;
    parameter_map_init(&fit->map, spline->user_ends, spline->orders);
    for (int k = 0; k < ATTEMPTS && !fit->f_failed; k++)
        if (attempt(fit, NOISE_FACTORS[k])) {
            fit->spans_left -= (size_t)lesser((double)spline->spans.n, (double)fit->spans_left);
            spline->chart_noise = chart_noise_of(spline);
            return spline_mark(spline, fit->err);
        }
    return false;
}

/* The edges will be joined across the gap at a break, which moves them by that much. */
static bool bridge_gap(const Fit *fit, Spline *before, Spline *after) {
    double gap = modulus(after->marks.at[0].z - before->marks.at[before->marks.n - 1].z);
    if (gap > GREATEST_GAP * fit->magnitude)
        return FAIL(fit->err, "the curve jumps by %.3g at the break t = %.15g", gap,
                    after->user_ends[0]);
    if (gap > lesser(before->noise, after->noise)) {
        before->noise = greater(before->noise, GAP_TO_NOISE * gap);
        after->noise = greater(after->noise, GAP_TO_NOISE * gap);
    }
    return true;
}

static bool widen_magnitude(Fit *fit, double t) {
    Complex z;
    if (!evaluate(fit, t, &z))
        return false;
    fit->magnitude = greater(fit->magnitude, modulus(z));
    return true;
}

/* Steps of the golden ratio spread evenly, and no period of f can hide from them. */
static bool measure_magnitude(Fit *fit) {
    const double golden = 0.6180339887498949;
    bool ok = true;
    for (int k = 0; ok && k < 2 * FIRST_SPANS; k++)
        ok = widen_magnitude(fit, fmod(k * golden, 1));
    for (size_t k = 0; ok && k < fit->curve->break_count; k++) {
        const double *breaks = fit->curve->breaks;
        ok = widen_magnitude(fit, breaks[k]) &&
             (k == 0 || widen_magnitude(fit, (breaks[k - 1] + breaks[k]) / 2));
    }
    return ok;
}

bool spline_fit(Spline *splines, const SampledCurve *curve, Error *err) {
    Fit fit = {curve, .spans_left = MAX_SPANS + SPANS_A_BREAK * curve->break_count, .err = err};
    bool ok = measure_magnitude(&fit);
    for (size_t k = 0; ok && k <= curve->break_count; k++) {
        double from = k > 0 ? curve->breaks[k - 1] : 0;
        double to = k < curve->break_count ? curve->breaks[k] : 1;
        splines[k] = (Spline){.user_ends = {from, to}, .orders = {1, 1}};
        ok = fit_spline(&fit, &splines[k]) &&
             (k == 0 || bridge_gap(&fit, &splines[k - 1], &splines[k]));
    }
    return ok;
}
