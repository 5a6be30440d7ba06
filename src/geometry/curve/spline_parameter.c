#include "geometry/curve/spline_parameter.h"

#include <stdbool.h>

static bool is_linear(const ParameterMap *map) {
    return map->power[0] == 1 && map->power[1] == 1;
}

static XReal share_from_end(const ParameterMap *map, int end, XReal x) {
    XReal sum = 0;
    for (int k = BETA_TERMS; k-- > 0;)
        sum = sum * x + map->series[end][k];
    return pow(x, map->power[end]) * sum;
}

/* The binomial series of (1 - s)^(b-1), integrated term by term, gives
 *     int_0^x s^(a-1) (1-s)^(b-1) ds = x^a sum_k (1-b)(2-b)...(k-b) x^k / (k! (a + k)),
 * and B(a, b) is the sum of the integrals from the two ends to 1/2. */
void parameter_map_init(ParameterMap *map, const double t[2], const double orders[2]) {
    *map = (ParameterMap){{t[0], t[1]}, .power = {1 / orders[0], 1 / orders[1]}};
    if (is_linear(map))
        return;
    for (int end = 0; end < 2; end++) {
        XReal a = map->power[end], b = map->power[1 - end], binomial = 1;
        for (int k = 0; k < BETA_TERMS; k++) {
            map->series[end][k] = binomial / (a + k);
            binomial *= (k + 1 - b) / (k + 1);
        }
    }
    XReal beta = share_from_end(map, 0, 0.5) + share_from_end(map, 1, 0.5);
    for (int k = 0; k < 2 * BETA_TERMS; k++)
        map->series[k % 2][k / 2] /= beta;
}

/* All is measured from the nearer end, at the distance x in u. The share grows like x^power there,
 * so a relative change e in it is one of e / power in x. */
ParameterPair parameter_map_at(const ParameterMap *map, XReal u) {
    int end = u > 0.5;
    XReal x = end ? 1 - u : u, width = (XReal)map->t[1 - end] - map->t[end];
    XReal offset = width * (is_linear(map) ? x : share_from_end(map, end, x));
    double t = map->t[end] + offset;
    if (offset != 0)
        x *= 1 + (((XReal)t - map->t[end]) - offset) / (offset * map->power[end]);
    return (ParameterPair){t, end ? 1 - x : x};
}
