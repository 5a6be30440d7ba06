/* An element is a part of the boundary that carries a density, as masses at the nodes of a
 * quadrature rule. Seen from afar those are point masses; near the element, its potential is
 * integrated exactly. Between the nodes lie check points, where the residual is measured.
 *
 * Each kind of element fills in an ElementKind, in a file of its own; the rest of the engine works
 * through that table. series.c is the plainest example, and docs/architecture.md lists the steps.
 */
#ifndef GFUN_LAYER_ELEMENT_ELEMENT_H
#define GFUN_LAYER_ELEMENT_ELEMENT_H

#include "geometry/scene/scene.h"
#include "layer/goal.h"
#include "layer/kernel/kernel.h"

/* Geometry: which part of the boundary an element covers, and where that lies. */
typedef struct Site {
    const Piece *piece;      /* it covers a stretch of this piece of the scene, */
    const Group *group;      /* or else this group */
    XReal t[2];              /* the stretch, in the edge's parameter; t[0] may be the greater */
    const Vertex *vertex[2]; /* at the ends of the stretch; NULL where it ends inside the piece */
    Anchor anchor;           /* all offsets are measured from this point */
    Complex middle;          /* the element lies within `size` of this offset */
    double size;             /* INFINITY if it reaches infinity */
    /* For a series that covers its piece or group whole, the rho at which it converges: the least
     * separation (geometry/scene/separation.h) of its neighbours, and of the singularities of its
     * own map. That is above 1. For any other element it is 0. */
    double separation;
    int label; /* of its boundary, as the problem gives it */
} Site;

/* Discretisation: an element's unknowns and check points, and where point masses will not do. */
typedef struct Grid {
    const Rule *rule; /* NULL if its nodes, if it has any, come from no rule */
    int n, checks;
    int check_start;           /* check i is point check_start + i of the rule; this is usually n */
    size_t first, first_check; /* the places of its nodes and checks among those of the mesh */
    double near_size;          /* targets this close to the middle may be near, */
    double near_separation;    /* and those whose separation is below this are */
    double far_separation;     /* every other target has at least this separation */
    int order;                 /* that it was last given; mesh_add sets this */
    bool provisional;          /* it was laid for a first look, without regard to tol */
} Grid;

/* The circle z = anchor + scale w, |w| = 1, or the slit z = anchor + scale (w + 1 / w) / 2. */
typedef struct Series {
    Complex scale;
    bool round;
    bool reflects;          /* w is conjugated: the circle is run through clockwise */
    const double *response; /* if the series stands for a group: the matrix T of cluster.h */
} Series;

/* The stretch z = anchor + F(s) of a chart, with s = u^power and nodes in 0 < u < 1. */
typedef struct Panel {
    Chart chart;
    int power;
    int cuts; /* how often refinement has cut a panel at this anchor */
} Panel;

/* The copy z = anchor + scale w, or scale conj(w), of a skeleton. */
typedef struct SkeletonCopy {
    const struct Skeleton *skeleton;
    Complex scale;
    bool reflects;
    int first_order;
} SkeletonCopy;

/* No element has more unknowns than this. One that has a rule has at most MAX_NODES. */
enum { MOST_ELEMENT_NODES = 640 };

typedef struct ElementKind ElementKind;

typedef struct Element {
    const ElementKind *kind;
    Site site;
    Grid grid;
    union { /* what only its kind reads */
        Series series;
        Panel panel;
        SkeletonCopy copy;
    };
} Element;

/* Where a target lies, in the terms from which an element's exact potential is computed. The
 * engine reads `offset` and `near`; a kind uses the other fields as it likes. */
typedef struct Target {
    Complex offset; /* from the anchor */
    Complex point;  /* in the element's own variable: 1 / w on a series, u on a panel */
    Complex s;      /* on a panel, u^power */
    double mean;    /* on a series, exp(2 times the mean of log|z - w| over the element) */
    int own_node;   /* on a skeleton: which of its own nodes the target is, or -1 */
    bool near;      /* the point masses will not do for this target */
} Target;

/* A check point beside those of the rule, at the foot of a source that those would not see
 * (system/hidden.h). */
typedef struct ExtraCheck {
    double angle;            /* as in angle.h */
    double width;            /* of the source's peak, in the angle */
    Complex offset;          /* from the anchor */
    double source_size, gap; /* if the source is an element: its size, and its distance from here */
} ExtraCheck;

/* One column of a solve, on one element. */
typedef struct LocalColumn {
    const double *masses, *data;          /* at its nodes */
    const double *check_data, *residuals; /* at its check points */
    const double *extra_residuals;
} LocalColumn;

/* What an element's error is estimated from. */
typedef struct LocalSolution {
    Goal goal;
    const Kernel *kernel;
    Points nodes, checks; /* the element's own */
    int extra_count;
    const ExtraCheck *extras;
    Points extra_points;
    LocalColumn primal, dual; /* for GOAL_POTENTIALS the two are the same */
    double noise;             /* a residual below this is the rounding of the solve */
    bool direct;              /* the potentials were summed directly, not by the multipole method */
    bool bounds_masses;       /* as in Problem */
} LocalSolution;

/* Error: an element's share of the estimate, and what refinement needs to know of its density. */
typedef struct ElementError {
    double reducible;   /* what refining the element can remove */
    double irreducible; /* what it cannot: rounding, and the error of a group's response */
    double omitted;     /* from boundary that was left out; only a finer scene removes that */
    double weight;      /* the mass, or product of masses, that the error is in proportion to */
    double decay;       /* the measured ratio of each of the density's moments to the next */
    double mean_residual;
    /* If a hidden source causes most of the error: its extra check. Else NULL. */
    const ExtraCheck *hidden;
} ElementError;

/* What refinement does with an element whose highest order is not enough. */
typedef enum Remedy { REMEDY_NONE, REMEDY_PANELS, REMEDY_BISECT } Remedy;

/* The equation of an element that does not simply match the data at its nodes. With A its rows of
 * the collocation matrix, it has the rows R(A) and the right-hand side R'(data) instead. */
typedef struct OwnEquation {
    /* Called once for each system, before the others. */
    bool (*prepare)(Element *e, Arena *arena, Error *err);
    /* Turns A into R(A), within a size x size matrix; the element's own columns start at `own`. */
    bool (*rows)(const Element *e, double *rows, size_t size, size_t own, Error *err);
    /* Turns values = A m into R(A) m, given the element's own masses; or, if those are NULL,
     * values = data into R'(data). */
    void (*apply)(const Element *e, const double *masses, double *values);
} OwnEquation;

/* A kind without unknowns needs only `set_order`, `highest_order`, `offset` and
 * `estimate`. */
struct ElementKind {
    /* Geometry. Each `fit` sets the kind, the site and the kind's own fields, if one element of
     * this kind can cover all that it is given; either may be NULL. */
    bool (*fit_piece)(Element *e, const Piece *piece, const Kernel *kernel);
    bool (*fit_group)(Element *e, const Group *group, const Kernel *kernel);
    Hull (*hull)(const Element *e);
    /* The distance to the element from an offset, within a small factor however near that is. */
    double (*distance)(const Element *e, Complex offset);

    /* Discretisation. set_order fills in the grid, but for `first` and `first_check`. Targets
     * should be near wherever point masses would miss the potential of the highest mode by
     * `accuracy`. A kind may stop short of that, if `far_separation` holds for all other targets,
     * infinity included. A rule is one of rule.h's; FOURIER means a closed curve. */
    bool (*set_order)(Element *e, int order, double accuracy, Error *err);
    /* May be NULL. The order to start from, if it does not follow from the separation. */
    int (*first_order)(const Element *e);
    int (*highest_order)(const Element *e, Goal goal);
    /* The offset of point k of the rule, which lists its nodes and then its checks. */
    Complex (*offset)(const Element *e, int k);
    /* The offset at an angle (angle.h), and the complex angle of any offset: the imaginary part is
     * INFINITY if that is far away. The angle 0 is at t[0]. NULL for a kind that nothing comes
     * near. */
    Complex (*offset_at)(const Element *e, double angle);
    Complex (*angle_of)(const Element *e, Complex offset);
    /* The mass from t[0] up to the edge's parameter t, given the density's moments (rule.h). */
    double (*mass_up_to)(const Element *e, const double *moments, Precise t);

    /* The potential. out[j BATCH + i] is the integral of log|z_i - w| against the density that has
     * the mass 1 at node j and 0 at the others, for up to BATCH targets z_i, near or not.
     * `locate` is also given mirror images, however far away. */
    Target (*locate)(const Element *e, Complex offset);
    /* May be NULL. Locates a target again from its precise place, where the rounding of its offset
     * would show in the potential. */
    void (*locate_precisely)(const Element *e, PreciseComplex z, Target *target);
    void (*potential)(const Element *e, int count, const Target *targets, double *out);
    /* May be NULL. Sets out[j BATCH] to the potential at target + step less that at the target,
     * without cancellation; or returns false, and leaves that to plain subtraction. */
    bool (*potential_change)(const Element *e, const Target *target, Complex step, double *out);
    /* May be NULL. Writes the kernel's exact integrals at all the targets, near or far, in columns
     * `stride` apart: one for each density, whose moments are moments[k columns + column]. Or
     * returns false, where point masses and `potential` would be better. */
    bool (*exact_columns)(const Element *e, const Kernel *kernel, const Points *targets,
                          int columns, const double *moments, double *out, size_t stride);
    const OwnEquation *equation; /* NULL for plain collocation */

    /* Error. A kind that collocates can use residual_estimate (residual.h). */
    ElementError (*estimate)(const Element *e, const LocalSolution *local);
    /* The factor by which one more order divides the error. */
    double (*convergence)(const Element *e, const ElementError *error, Goal goal);
    /* An integral has up to twice the digits of the potential, as Gauss's rule has twice the degree
     * of interpolation. This is the most that the kind gains so, as a natural logarithm. */
    double integral_gain;
    Remedy remedy;
};

/* The centre of a disk of radius site.size that holds the element. */
static inline Complex element_centre(const Element *e) {
    return e->site.anchor.z + e->site.middle;
}

static inline bool element_is_whole(const Element *e) {
    return e->site.separation > 0;
}

/* The sum of n masses, and the sum of their sizes. */
double masses_sum(int n, const double *masses);
double masses_variation(int n, const double *masses);

/* The distance from z to the segment from -half to half. */
double distance_to_chord(Complex half, Complex z);

/* The root s^(1 / power) that is nearest to the positive axis. */
Complex principal_root(Complex s, int power);

/* Sets point `at` of a list to the point at an offset on the element with this index. */
void element_place(const Element *e, size_t index, const Kernel *kernel, Complex offset,
                   Points *points, size_t at);

#endif
