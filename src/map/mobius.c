/* Images of shapes and domains, from those of their parts. */
#include "map/mobius.h"

#include "base/interrupt.h"
#include "geometry/scene/new_domain.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* Each image is a part of its own, of some hundreds of bytes. */
enum { MOST_PARTS = 1000000 };

typedef ARRAY(Shape *) Shapes;

/* Where the images go: the union's members, or the one shape that the image lies inside. */
typedef struct Images {
    Shapes outside;
    Shape *inside;
    bool may_have_inside;
} Images;

static bool add_image(Images *s, const Mobius *m, const Shape *one, bool is_inside, Error *err) {
    Placed part = shape_only_part(one);
    bool inside_out;
    char name[200];
    Shape *image = mobius_part(m, &part, &inside_out, err);
    if (!image)
        return false;
    image->print = image->part->print =
        fingerprint_word(FINGERPRINT("mobius", m->a, m->b, m->c, m->d), one->print);
    bool is_obstacle = inside_out == is_inside; /* the domain lies outside the image */
    if (is_obstacle && PUSH(&s->outside, err, image))
        return true;
    if (!is_obstacle && s->may_have_inside && !s->inside) {
        s->inside = image;
        return true;
    }
    shape_release(image);
    set_describe(&part, name, sizeof name);
    return !is_obstacle &&
           FAIL(err,
                s->may_have_inside
                    ? "the image would lie inside two shapes, as the pole is in the %s and "
                      "in another part, or outside 'inside'"
                    : "the pole lies inside the %s, whose image is the outside of a shape: "
                      "map a domain instead",
                name);
}

static Shape *image_of_union(Images *s, const Mobius *m, Shape *shape, Error *err) {
    ShapeWalk walk = {0};
    bool ok =
        !shape ||
        ((shape->count <= MOST_PARTS ||
          FAIL(err, "the shape has more than %d parts, too many to map one by one", MOST_PARTS)) &&
         shape_walk_start(&walk, shape, err));
    for (Shape *one = shape; ok && one; shape_release(one)) {
        one = NULL;
        ok = interrupt_poll(err) && shape_walk_next(&walk, &one, err) &&
             (!one || add_image(s, m, one, false, err));
    }
    Shape *image = ok ? shape_union(s->outside.at, s->outside.n, err) : NULL;
    for (size_t k = 0; k < s->outside.n; k++)
        shape_release(s->outside.at[k]);
    free(s->outside.at);
    free(walk.at);
    return image;
}

Shape *mobius_shape(const Mobius *m, Shape *shape, Error *err) {
    if (m->c != 0)
        return image_of_union(&(Images){.may_have_inside = false}, m, shape, err);
    Similarity place = similarity_of(m->a / m->d, m->b / m->d, false);
    return shape_copy(shape, &place, err);
}

Domain *mobius_domain(const Mobius *m, const Domain *domain, Error *err) {
    Images s = {.may_have_inside = true};
    Shape *outside = NULL;
    XComplex base = mobius_apply(m, domain->base);
    bool ok = xmodulus(base) <= MAX_COORDINATE ||
              FAIL(err, "the base is at the pole: move it with D:with_base(z)");
    if (ok && m->c == 0)
        ok = (!domain->inside || (s.inside = mobius_shape(m, domain->inside, err))) &&
             (!domain->outside || (outside = mobius_shape(m, domain->outside, err)));
    else if (ok)
        ok = (!domain->inside || add_image(&s, m, domain->inside, true, err)) &&
             (outside = image_of_union(&s, m, domain->outside, err));
    Domain *image =
        ok ? domain_new(outside && outside->count > 0 ? outside : NULL, s.inside, base, err) : NULL;
    shape_release(outside);
    shape_release(s.inside);
    return image;
}
