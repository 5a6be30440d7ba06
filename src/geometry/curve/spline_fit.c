/* Each span interpolates f at Chebyshev points, and is halved until its last coefficients are
 * rounding and it agrees with a fine grid of further samples. */
#include "geometry/curve/spline_fit.h"

#include "base/interrupt.h"
#include "geometry/curve/spline_marks.h"
#include "geometry/curve/spline_sampler.h"

/* A curve starts as this many spans, shared among its splines, which have at least two each. */
enum { FIRST_SPANS = 32 };

/* A curve may have this many spans, and more for each break: enough for two cusps there. */
enum { MAX_SPANS = 20000, SPANS_A_BREAK = 100 };

/* What needs a narrower span than the first is a kink: the coefficients of a corner are still 1e4
 * times the noise there. Next to an end, where f may be singular, spans go down to the second, at
 * which what is left of the curve is hardly longer than its noise. */
static const double NARROWEST_SPAN = 0x1p-28, NARROWEST_END_SPAN = 0x1p-42;

/* An end is singular if it needs a narrower span than this. */
static const double SINGULAR_END_SPAN = 0x1p-12;

/* A chart's coefficient is rounding if it is within this many times the mean of those that are.
 * With less, chance would split many charts. */
enum { CHART_ROUNDINGS = 5 };

/* A formula may lose digits, as sqrt(x) does where x is a small difference. A fit that fails is
 * tried again with its noise raised by these factors, and the spline then reports that noise. */
static const double NOISE_FACTORS[] = {1, 16, 256};
enum { ATTEMPTS = sizeof NOISE_FACTORS / sizeof *NOISE_FACTORS };

/* At a break, f may jump by this share of the greatest coordinate, as it does by the rounding of t
 * beside a narrow spike. The splines report such a gap as their noise. */
static const double GREATEST_GAP = 1e-9;

/* A sampled edge is taken to be off by an eighth of its noise: see edge_roundoff. */
enum { GAP_TO_NOISE = 8 };

typedef struct Fit {
    Sampler *sampler;
    Spline *spline;    /* the one in hand */
    double spans_left; /* for it and those after it */
} Fit;

/* Appends spans that cover the spline's parameter from `begin` to `end`. */
static bool add_spans(const Fit *fit, double begin, double end) {
    Sampler *sampler = fit->sampler;
    Spline *spline = fit->spline;
    SplineSpan span = {begin, .end = end};
    double noise;
    bool fits;
    sampler->halted = !interrupt_poll(sampler->err);
    if (sampler->halted || !sampler_try_span(sampler, &span, &noise, &fits))
        return false;
    if (fits) { /* the series and the samples may each be off by the noise */
        spline->noise = greater(spline->noise, 2 * noise);
        sampler->halted = !PUSH(&spline->spans, sampler->err, span);
        return !sampler->halted;
    }
    double middle = (begin + end) / 2, from_end = lesser(begin, 1 - end);
    double narrowest = clamp(from_end / FIRST_SPANS, NARROWEST_END_SPAN, NARROWEST_SPAN);
    if (end - begin <= narrowest || (double)spline->spans.n >= fit->spans_left)
        return FAIL(sampler->err,
                    "the curve is not smooth near t = %.7g: it has a kink, a jump or noise there "
                    "(give the t of each corner in the option 'breaks')",
                    spline_user_parameter(spline, middle));
    return add_spans(fit, begin, middle) && add_spans(fit, middle, end);
}

/* The width of a spline's first spans. It is a power of 2, so that their ends are exact. */
static double first_width(const Spline *spline) {
    double width = 0.5;
    while (width * FIRST_SPANS * (spline->user_ends[1] - spline->user_ends[0]) > 1)
        width /= 2;
    return width;
}

/* Fits all the spans of the spline in hand afresh. */
static bool attempt(const Fit *fit, double noise_factor) {
    double width = first_width(fit->spline);
    fit->spline->spans.n = 0;
    fit->spline->noise = 0;
    fit->sampler->noise_factor = noise_factor;
    fit->sampler->witness = (Sample){0};
    for (int k = 0; k * width < 1; k++)
        if (!add_spans(fit, k * width, (k + 1) * width))
            return false;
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

/* The orders are found with the linear map, and then give the map for the fit. */
static bool choose_map(Sampler *sampler, Spline *spline) {
    parameter_map_init(&sampler->map, spline->user_ends, spline->orders);
    sampler->noise_factor = 1;
    if (!sampler->curve->is_regular &&
        !sampler_find_orders(sampler, first_width(spline), spline->orders))
        return false;
    parameter_map_init(&sampler->map, spline->user_ends, spline->orders);
    return true;
}

static bool fit_spline(Fit *fit, Spline *spline) {
    fit->spline = spline;
    if (!choose_map(fit->sampler, spline))
        return false;
    for (int k = 0; k < ATTEMPTS && !fit->sampler->halted; k++)
        if (attempt(fit, NOISE_FACTORS[k])) {
            fit->spans_left -= (double)spline->spans.n;
            spline->chart_noise = chart_noise_of(spline);
            return spline_mark(spline, fit->sampler->err);
        }
    return false;
}

/* The edges will be joined across the gap at a break, which moves them by that much. */
static bool bridge_gap(const Sampler *sampler, Spline *before, Spline *after) {
    double gap = modulus(after->marks.at[0].z - before->marks.at[before->marks.n - 1].z);
    if (gap > GREATEST_GAP * sampler->magnitude)
        return FAIL(sampler->err, "the curve jumps by %.3g at the break t = %.15g", gap,
                    after->user_ends[0]);
    if (gap > lesser(before->noise, after->noise)) {
        before->noise = greater(before->noise, GAP_TO_NOISE * gap);
        after->noise = greater(after->noise, GAP_TO_NOISE * gap);
    }
    return true;
}

static bool widen_magnitude(Sampler *sampler, double t) {
    Complex z;
    if (!sampler_evaluate(sampler, t, &z))
        return false;
    sampler->magnitude = greater(sampler->magnitude, modulus(z));
    return true;
}

/* Steps of the golden ratio spread evenly, and no period of f can hide from them. */
static bool measure_magnitude(Sampler *sampler) {
    const double golden = 0.6180339887498949;
    bool ok = true;
    for (int k = 0; ok && k < 2 * FIRST_SPANS; k++)
        ok = widen_magnitude(sampler, fmod(k * golden, 1));
    for (size_t k = 0; ok && k < sampler->curve->break_count; k++) {
        const double *breaks = sampler->curve->breaks;
        ok = widen_magnitude(sampler, breaks[k]) &&
             (k == 0 || widen_magnitude(sampler, (breaks[k - 1] + breaks[k]) / 2));
    }
    return ok;
}

bool spline_fit(Spline *splines, const SampledCurve *curve, Error *err) {
    Sampler sampler = {curve, .err = err};
    Fit fit = {&sampler, .spans_left = MAX_SPANS + SPANS_A_BREAK * (double)curve->break_count};
    bool ok = measure_magnitude(&sampler);
    for (size_t k = 0; ok && k <= curve->break_count; k++) {
        double from = k > 0 ? curve->breaks[k - 1] : 0;
        double to = k < curve->break_count ? curve->breaks[k] : 1;
        splines[k] = (Spline){.user_ends = {from, to}, .orders = {1, 1}};
        ok = fit_spline(&fit, &splines[k]) &&
             (k == 0 || bridge_gap(&sampler, &splines[k - 1], &splines[k]));
    }
    return ok;
}
