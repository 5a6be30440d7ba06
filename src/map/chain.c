#include "map/chain.h"

#include "bie/side.h"
#include "geometry/scene/containment.h"

#include <stdlib.h>

/* Far more than a script means to compose; it stops one that composes in a loop by mistake. */
enum { MOST_STEPS = 1000 };

/* A determinant beyond this, or below its reciprocal, could not be multiplied by a coordinate
 * within the range of a double. */
#define MOST_DETERMINANT 1e240

/* A point that an earlier map put on the boundary may miss it by this share of its distance from
 * the base: some hundreds of roundings, which is what a sum over many nodes may leave. */
#define BOUNDARY_SLACK 1e-13

/* A map in closed form has no `tol`. Its inverse is held to the default of the others. */
#define CLOSED_FORM_TOL 1e-10

/* A power of two keeps long products in range, and changes no digit. */
static Mobius rescaled(Mobius m) {
    XReal scale = xldexp(1, -xilogb(xmodulus(m.c) + xmodulus(m.d)));
    return (Mobius){m.a * scale, m.b * scale, m.c * scale, m.d * scale};
}

bool chain_append(Chain *chain, Step step, Error *err) {
    if (chain->n > 0 && !chain->at[chain->n - 1].map && !step.map) {
        Step *last = &chain->at[chain->n - 1];
        Mobius m = last->mobius = rescaled(mobius_compose(&step.mobius, &last->mobius));
        XReal determinant = xmodulus(m.a * m.d - m.b * m.c);
        return (determinant > 1 / MOST_DETERMINANT && determinant < MOST_DETERMINANT) ||
               FAIL(err, "the composition shrinks or stretches the plane beyond all range");
    }
    if (chain->n == MOST_STEPS)
        return FAIL(err, "a composition may have at most %d maps", MOST_STEPS);
    if (!PUSH(chain, err, step))
        return false;
    if (step.map)
        step.map->references++;
    return true;
}

void chain_clear(Chain *chain) {
    for (size_t k = 0; k < chain->n; k++)
        map_release(chain->at[k].map);
    free(chain->at);
    *chain = (Chain){0};
}

Step step_inverse(Step step) {
    return (Step){step.map, !step.inverted, mobius_inverse(&step.mobius)};
}

static bool is_on_boundary(const Domain *domain, Complex z, bool *on, Error *err) {
    Complex foot;
    double noise;
    if (!boundary_foot(domain, z, &foot, &noise, err))
        return false;
    *on =
        modulus(z - foot) <= SAME_POINT_NOISES * noise + BOUNDARY_SLACK * modulus(z - domain->base);
    return true;
}

bool step_admits(const Step *step, Complex z, Error *err) {
    Domain *domain = step_source(step);
    bool admitted = !domain;
    if (!admitted && (!domain_contains(domain, z, &admitted, err) ||
                      (!admitted && !is_on_boundary(domain, z, &admitted, err))))
        return false;
    return admitted ||
           FAIL(err, "the point (%.15g, %.15g) lies outside the domain of the %s%s", creal(z),
                cimag(z), step->inverted ? "inverse of the " : "", step->map->kind->name);
}

static bool step_apply(const Step *step, Complex z, Jet *jet, double *uncertainty, Error *err) {
    const Map *map = step->map;
    const Mobius *m = &step->mobius;
    double own = 0;
    if (!map)
        *jet = xmodulus(m->c * z + m->d) <= DBL_EPSILON * xmodulus(m->d) ? (Jet){INFINITY, 0}
                                                                         : mobius_jet(m, z);
    else if (!step_admits(step, z, err) ||
             !(step->inverted ? map->kind->backward(map, z, jet, &own, err)
                              : map->kind->forward(map, z, jet, err)))
        return false;
    if (map && own > (map->tol > 0 ? map->tol : CLOSED_FORM_TOL))
        *uncertainty = greater(*uncertainty, own);
    return (fabs(creal(jet->value)) <= MAX_COORDINATE &&
            fabs(cimag(jet->value)) <= MAX_COORDINATE) ||
           FAIL(err, "the point (%.15g, %.15g) is a pole of the map, or goes beyond %g", creal(z),
                cimag(z), MAX_COORDINATE);
}

bool chain_apply(const Chain *chain, Complex z, Jet *jet, double *uncertainty, Error *err) {
    *jet = (Jet){z, 1};
    for (size_t k = 0; k < chain->n; k++) {
        Jet next;
        if (!step_apply(&chain->at[k], jet->value, &next, uncertainty, err))
            return false;
        *jet = (Jet){next.value, jet->slope * next.slope};
    }
    return true;
}
