/* The maps z -> (a z + b) / (c z + d), and the images of lines and circles under them. */
#ifndef GFUN_MAP_MOBIUS_H
#define GFUN_MAP_MOBIUS_H

#include "bie/contour.h"
#include "geometry/set/domain.h"

typedef struct Mobius {
    XComplex a, b, c, d;
} Mobius;

static inline XComplex mobius_apply(const Mobius *m, XComplex z) {
    return (m->a * z + m->b) / (m->c * z + m->d);
}

static inline XComplex mobius_slope(const Mobius *m, XComplex z) {
    XComplex below = m->c * z + m->d;
    return (m->a * m->d - m->b * m->c) / (below * below);
}

static inline Jet mobius_jet(const Mobius *m, Complex z) {
    return (Jet){mobius_apply(m, z), mobius_slope(m, z)};
}

static inline Mobius mobius_inverse(const Mobius *m) {
    return (Mobius){m->d, -m->b, -m->c, m->a};
}

/* m after n. */
static inline Mobius mobius_compose(const Mobius *m, const Mobius *n) {
    return (Mobius){m->a * n->a + m->b * n->c, m->a * n->b + m->b * n->d, m->c * n->a + m->d * n->c,
                    m->c * n->b + m->d * n->d};
}

/* The half-plane of z0 onto the unit disk, with z0 to 0: the line goes through `on` along
 * `direction`, which has modulus 1. The derivative at z0 is positive. */
static inline Mobius mobius_to_disk(XComplex on, XComplex direction, XComplex z0) {
    XComplex mirror = on + direction * direction * xconj(z0 - on);
    XComplex turn = (z0 - mirror) / xmodulus(z0 - mirror);
    return (Mobius){turn, -turn * z0, 1, -mirror};
}

/* The image of a circle that misses the pole, of a map that is not affine. */
void mobius_circle(const Mobius *m, XComplex *centre, XReal *radius);

/* Each returns a new reference, or NULL where the image cannot be written with the shapes. */
Shape *mobius_shape(const Mobius *m, Shape *shape, Error *err);
Domain *mobius_domain(const Mobius *m, const Domain *domain, Error *err);

/* The same for one part, under a map that is not affine. If the part holds the pole, the result is
 * the complement of its image, and *inside_out is set. */
Shape *mobius_part(const Mobius *m, const Placed *part, bool *inside_out, Error *err);

#endif
