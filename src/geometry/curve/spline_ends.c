/* How f leaves the ends of a spline: the m in f(t) - f(t0) ~ (t - t0)^m. */
#include "geometry/curve/spline_sampler.h"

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

/* Finds whether f is analytic at an end, as far as one series can tell, and moves there. */
static bool find_regular(Sampler *sampler, int end, double width, bool *is_regular) {
    double noise;
    SplineSpan span = {end * (1 - width), .end = end ? 1 : width};
    Sample samples[SPLINE_TERMS];
    if (!sampler_span(sampler, &span, samples, &noise))
        return false;
    XComplex velocity;
    spline_span_point(&span, end, &velocity);
    double chord = modulus(samples[SPLINE_TERMS - 1].z - samples[0].z);
    *is_regular = span_has_converged(&span, noise) &&
                  width * modulus(velocity) > LEAST_LINEAR_SHARE * chord + SPLINE_MARKOV * noise;
    return true;
}

/* With d(h) = |f(t + h) - f(t)| at an end t, the order is the limit of log2(d(2 h) / d(h)). Noise
 * spoils that for small h, so the last value is taken that agrees with the two before it. Its
 * error, which is about proportional to h, is removed by Richardson's rule. */
static bool measure_order(Sampler *sampler, double t, double towards, double *order) {
    Complex end, z;
    double last_distance = 0, last_order = 0;
    if (!sampler_evaluate(sampler, t, &end))
        return false;
    for (int k = 1, agreed = 0; ldexp(fabs(towards - t), -k) > LEAST_MEASURED_STEP; k++) {
        if (!sampler_evaluate(sampler, t + ldexp(towards - t, -k), &z))
            return false;
        double distance = modulus(z - end);
        if (distance <= LEAST_MEASURED_STEP * sampler->magnitude)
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

bool sampler_find_orders(Sampler *sampler, double width, double orders[2]) {
    const double *t = sampler->map.t;
    for (int end = 0; end < 2; end++) {
        bool is_regular;
        orders[end] = 1;
        if (!find_regular(sampler, end, width, &is_regular) ||
            !(is_regular || measure_order(sampler, t[end], t[1 - end], &orders[end])))
            return false;
        double simple = round(2 * orders[end]) / 2;
        if (fabs(orders[end] - simple) < SIMPLE_ORDER_TOLERANCE * simple)
            orders[end] = simple;
    }
    return true;
}
