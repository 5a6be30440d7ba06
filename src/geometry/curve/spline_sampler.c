#include "geometry/curve/spline_sampler.h"

#include "numerics/chebyshev.h"

/* A series fits if this many of its last coefficients are below the noise. */
enum { SPARE_TERMS = 4 };

/* No two samples are farther apart in t than the first, so that no feature 1e-4 wide, as the help
 * promises, can lie between them. Steps aim at the second, so that few are found too long where t
 * is not linear in the spline's parameter. */
static const double GREATEST_SPACING = 0.98e-4, USUAL_SPACING = 0.93e-4;

/* A sample may miss the series by this many times the noise. The rounding of f shows several times
 * as large in one sample as in the coefficients, which average it. */
enum { SAMPLE_NOISES = 64 };

/* Speeds, in units of the curve's greatest coordinate. Above the first, the rounding of t is the
 * greater part of the noise, and is corrected. No speed above the second counts towards the noise,
 * or a jump would pass for noise. */
static const double FAST_SPEED = 64, GREATEST_SPEED = 1e4;

bool sampler_evaluate(Sampler *sampler, double t, Complex *z) {
    sampler->halted = !sampler->curve->f(sampler->curve->context, t, z, sampler->err) ||
                      !(norm2(*z) <= MAX_COORDINATE * MAX_COORDINATE ||
                        FAIL(sampler->err, "the curve is not finite, or beyond %g, at t = %.12g",
                             MAX_COORDINATE, t));
    return !sampler->halted;
}

/* A break is known only to a rounding, and f there may belong to the far side of it. So a regular
 * end is sampled this far inside, in u. A singular end is too sensitive to be moved. */
static XReal end_margin(const Sampler *sampler, int end) {
    const ParameterMap *map = &sampler->map;
    bool is_break = map->t[end] > 0 && map->t[end] < 1;
    return is_break && map->power[end] == 1 ? DBL_EPSILON * map->t[end] / (map->t[1] - map->t[0])
                                            : 0;
}

static bool take_sample(Sampler *sampler, XReal u, Sample *sample) {
    if (u == 0 || u == 1)
        u = u == 0 ? end_margin(sampler, 0) : 1 - end_margin(sampler, 1);
    ParameterPair at = parameter_map_at(&sampler->map, u);
    *sample = (Sample){at.t, at.u, 0};
    return sampler_evaluate(sampler, at.t, &sample->z);
}

static XReal node_of(const SplineSpan *span, int j) {
    XReal half = ((XReal)span->end - span->begin) / 2;
    return span->begin + half * (1 + (XReal)chebyshev_point(SPLINE_TERMS, j));
}

/* The greatest |f'(t)| that the samples show, up to the cap. */
static double speed_of(const Sampler *sampler, const Sample *samples) {
    double speed = 0;
    for (int j = 1; j < SPLINE_TERMS; j++)
        if (samples[j].t > samples[j - 1].t)
            speed = greater(speed, modulus(samples[j].z - samples[j - 1].z) /
                                       (samples[j].t - samples[j - 1].t));
    return lesser(speed, GREATEST_SPEED * sampler->magnitude);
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

/* The noise is
 *     eps (4 max|z| + max|f'|),
 * for a few roundings of the point, and one of t or of the first thing that f computes from t. */
bool sampler_span(Sampler *sampler, SplineSpan *span, Sample *samples, double *noise) {
    for (int j = 0; j < SPLINE_TERMS; j++)
        if (!take_sample(sampler, node_of(span, j), &samples[j]))
            return false;
    double speed = speed_of(sampler, samples);
    *noise = DBL_EPSILON * (4 * sampler->noise_factor * sampler->magnitude + speed);
    interpolate(span, samples, speed > FAST_SPEED * sampler->magnitude);
    /* The terms that are dropped sum to less than the noise. */
    span->terms = chebyshev_chop(SPLINE_TERMS, span->c, 2, *noise / (SPLINE_TERMS - 1));
    return true;
}

bool span_has_converged(const SplineSpan *span, double noise) {
    return chebyshev_chop(span->terms, span->c, 2, noise) <= SPLINE_TERMS - SPARE_TERMS;
}

/* The comparison of one span's series with samples between its nodes. */
typedef struct Check {
    Sampler *sampler;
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
        if (k < steps && !take_sample(check->sampler, a.u + (b.u - a.u) * k / steps, &next))
            return false;
        check->agrees = agrees_with(check, &next);
        if (!check->agrees)
            check->sampler->witness = next;
        else if (next.t - last.t > GREATEST_SPACING && !check_between(check, last, next))
            return false;
        last = next;
    }
    return true;
}

bool sampler_try_span(Sampler *sampler, SplineSpan *span, double *noise, bool *fits) {
    Sample samples[SPLINE_TERMS];
    if (!sampler_span(sampler, span, samples, noise))
        return false;
    Check check = {sampler, span, SAMPLE_NOISES * *noise, span_has_converged(span, *noise)};
    if (sampler->witness.u > span->begin && sampler->witness.u < span->end)
        check.agrees = check.agrees && agrees_with(&check, &sampler->witness);
    if (!sampler->curve->is_regular &&
        !check_between(&check, samples[0], samples[SPLINE_TERMS - 1]))
        return false;
    *fits = check.agrees;
    return true;
}
