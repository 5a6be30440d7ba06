/* The boundary of the base's own face, as closed loops of smooth sides with the face on their left,
 * and the choice of nodes on them. The base is at 0. */
#ifndef GFUN_BIE_BORDER_H
#define GFUN_BIE_BORDER_H

#include "bie/contour.h"
#include "bie/side.h"
#include "geometry/scene/scene.h"

typedef ARRAY(Side) Loop;

/* What was cut off a thin corner: from its tip to the middle of the crosscut. */
typedef struct Horn {
    Complex tip, cut;
} Horn;

/* What was cut off behind a neck. A later pocket may hold an earlier one's neck. */
typedef struct Pocket {
    Complex neck;
    Loop loop;
} Pocket;

/* Start from {0}; release with border_clear, also after an error. */
typedef struct Border {
    ARRAY(Loop) loops;
    bool bounded; /* the first loop is the outer one, and the others are holes */
    ARRAY(Horn) horns;
    ARRAY(Pocket) pockets;
    double leak; /* bounds the harmonic measure of what has been cut off the face */
} Border;

bool border_trace(Border *border, const Scene *scene, Error *err);
void border_clear(Border *border);

/* Appends a loop with a copy of these sides. */
bool border_add(Border *border, const Side *sides, size_t count, Error *err);
bool border_add_circle(Border *border, Complex centre, double radius, bool outer, Error *err);

/* The last loop takes the place of the one removed. */
void border_remove(Border *border, size_t index);

/* The index of the side that ends where side k starts. */
static inline size_t loop_before(const Loop *loop, size_t k) {
    return (k + loop->n - 1) % loop->n;
}

bool loop_insert(Loop *loop, size_t index, Side side, Error *err);
void loop_remove(Loop *loop, size_t index);

/* Cuts side k in two at a share of the way along it. */
bool loop_split(Loop *loop, size_t k, double share, Error *err);

/* Whether it is one closed curve with no corner. */
bool loop_is_smooth(const Loop *loop);

/* Whether side k starts at the free end of a slit, and goes back the way that the loop came. */
bool loop_has_tip(const Loop *loop, size_t k);

/* The face's angle where side k starts, from 0 to 2 pi. */
double loop_angle(const Loop *loop, size_t k);

/* Positive for an outer loop, negative for a hole, and 0 for slits alone. */
XReal loop_area(const Loop *loop);

double loop_distance(const Loop *loop, XComplex z);
bool loop_surrounds(const Loop *loop, XComplex z);

/* A point well inside a hole. */
Complex loop_centre(const Loop *loop);

static inline bool loop_is_circle(const Loop *loop) {
    return loop->n == 1 && edge_is_circle(&loop->at->edge);
}

/* The trapezoidal rule cannot resolve a cusp or a narrow neck, but next to no Brownian path goes
 * far into one. These cut them off where the harmonic measure beyond is below `allowed`: the first
 * closes the necks; the second, which must follow it, cuts the thin corners, short of any of the
 * `others`, which may be NULL. */
bool border_close_necks(Border *border, double allowed, Error *err);
bool border_blunt_horns(Border *border, const Border *others, double allowed, Error *err);

/* What nodes are chosen for. Digits are natural logarithms of 1 / tol. */
typedef struct Demand {
    double digits, corner_digits;
    const Complex *points; /* singularities beside the border itself, such as the base */
    size_t point_count;
    const Border *others; /* curves to reckon with as well, or NULL */
    size_t n;             /* if not 0, each loop just gets this many nodes, shared equally */
} Demand;

/* Sets `need` and `order`, and splits sides where something comes close. */
bool border_plan(Border *border, const Demand *demand, Error *err);

/* Each level has about LEVEL_GROWTH times the nodes of the one before, and none in common. */
#define LEVEL_GROWTH 1.4
size_t side_nodes(const Side *side, int level);
double border_nodes(const Border *border, int level);

/* Appends the loops to a contour. */
bool border_sample(const Border *border, int level, Contour *contour, Error *err);

#endif
