/* The boundary of the base's own face, as closed loops of smooth sides with the face on their left,
 * and the choice of nodes on them. The base is at 0. */
#ifndef GFUN_BIE_BORDER_H
#define GFUN_BIE_BORDER_H

#include "bie/contour.h"
#include "bie/side.h"
#include "geometry/scene/scene.h"

typedef ARRAY(Side) Loop;

/* A horn is a cusp or a thin corner of the face. This one was cut off by a straight crosscut, whose
 * middle is `cut`. */
typedef struct Horn {
    Complex tip, cut;
    double half_angle; /* that the crosscut subtends at the tip */
} Horn;

/* A neck is a place where a side all but touches another side or a corner, and a pocket is a part
 * of the face that the base reaches only through a neck. This one was cut off. A later pocket may
 * hold an earlier one's neck. */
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
    double cut_measure; /* bounds the harmonic measure of what has been cut off the face */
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

/* Two places are a pinch if their distance is below this share of the sides beside them. A wider
 * gap costs the graded nodes little. */
#define PINCH_GAP 1e-2

/* The other side whose start forms a pinch with that of side k, or k if there is none. */
size_t loop_pinch(const Loop *loop, size_t k);

/* Positive for an outer loop, negative for a hole, and 0 for slits alone. */
XReal loop_area(const Loop *loop);

double loop_distance(const Loop *loop, XComplex z);
bool loop_surrounds(const Loop *loop, XComplex z);

/* A point well inside a hole. */
Complex loop_centre(const Loop *loop);

static inline bool loop_is_circle(const Loop *loop) {
    return loop->n == 1 && edge_is_circle(&loop->at->edge);
}

/* The trapezoidal rule cannot resolve a cusp or a narrow neck, but hardly any Brownian path goes
 * far into one. These functions cut them off where the harmonic measure beyond the cut is below
 * `allowed`, and add that measure to `cut_measure`. The first closes each neck, which leaves a horn
 * on either side of it. The second must follow, and cuts the horns. It stops short of any side of
 * `others`, which may be NULL. */
bool border_close_necks(Border *border, double allowed, Error *err);
bool border_cut_horns(Border *border, const Border *others, double allowed, Error *err);

/* Whether border_cut_horns could cut the horn that would lie between the end of `in` and the start
 * of `out`, well clear of the gap between those two. */
bool border_can_cut_horn(const Border *border, const Side *in, const Side *out, double allowed);

/* What nodes are chosen for. A log_accuracy is log(1 / error), for the error that is aimed at. */
typedef struct NodeRequest {
    double log_accuracy;        /* against singularities off a side */
    double corner_log_accuracy; /* against those at its own ends */
    const Complex *points;      /* singularities beside the border itself, such as the base */
    size_t point_count;
    const Border *others; /* curves that get no nodes but may lie near, or NULL */
    size_t n;             /* if not 0, each loop just gets this many nodes, shared equally */
} NodeRequest;

/* Sets `nodes` and `order` of each side, and splits sides where something comes close. */
bool border_plan(Border *border, const NodeRequest *request, Error *err);

/* Each level of refinement has about LEVEL_GROWTH times the nodes of the one before, and none in
 * common with it. The factor is about sqrt(2): a dense solve then costs three times the last, and
 * an error that falls like n^-8, as at a graded corner, falls 15 times. */
#define LEVEL_GROWTH 1.4
size_t side_nodes(const Side *side, int level);
double border_nodes(const Border *border, int level);

/* Appends the loops to a contour. */
bool border_sample(const Border *border, int level, Contour *contour, Error *err);

/* Call this once the nodes of a border, which come first in the contour, have been moved by
 * conformal maps. It closes the breaks that the rounding of the corners' images leaves in tiny
 * sides. */
void border_close_breaks(const Border *border, int level, Contour *contour);

#endif
