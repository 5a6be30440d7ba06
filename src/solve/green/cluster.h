/* A cluster stands for a group of parts through its response: the masses on its hull with which it
 * answers an incoming potential. The response is found once, in the group's own frame, by a solve
 * whose elements may be clusters in turn; it serves every similar copy at every radius. */
#ifndef GFUN_SOLVE_GREEN_CLUSTER_H
#define GFUN_SOLVE_GREEN_CLUSTER_H

#include "base/table.h"
#include "geometry/scene/faces.h"
#include "solve/green/solution.h"

#include <pthread.h>

/* In a group's own frame its hull has centre 0, axis 1 and radius 1, and the kernel this ceiling.
 */
#define OWN_CEILING 4.0

enum { RESPONSE_PROBES = 24 };

typedef struct Response {
    const Rule *rule; /* of the highest order at which it may be used */
    double rate;      /* it holds for sources at this rate or beyond */
    double *matrix;   /* from the modes of the incoming potential to the moments */
    double error;     /* for unit masses */
    double *masses;   /* inside, for each incoming mode; kept with `inside` for pointwise goals */
    Solution inside;
    Faces faces; /* of `inside`, once a field has asked for them */
    Placed root;
    XComplex probes[RESPONSE_PROBES];
} Response;

/* The responses found so far, at one accuracy. Any thread may ask for more. */
typedef struct Clusters {
    double tol;
    bool pointwise;
    Table responses;
    pthread_mutex_t lock;
} Clusters;

void clusters_init(Clusters *clusters, double tol, bool pointwise);
void clusters_clear(Clusters *clusters);

/* Lets an request take groups whole, if its set is large enough to gain by that. */
void clusters_allow(Clusters *clusters, SceneRequest *request);

/* The `accept` that this sets; its context is the Clusters. */
bool clusters_accept(void *context, Group *group, Error *err);

static inline int cluster_order(const Group *group) {
    return ((const Response *)group->response)->rule->order;
}

static inline double cluster_error(const Group *group) {
    return ((const Response *)group->response)->error;
}

/* From the group's own frame to the plane of the scene that it is in. */
Similarity cluster_place(const Group *group);

/* The modes of a rule, continued harmonically to a point of a group's own frame; `stride` apart. */
void cluster_modes_at(const Rule *rule, Complex z, double *out, size_t stride);

/* In cluster_rows.c. With A the row block that a plain series would have, S its self-potential in
 * the group's own frame and T the response, a cluster's equation is m + T (A - S) m = T data. */

/* Sets e->response, which is T. */
bool cluster_respond(Element *e, Arena *arena, Error *err);

/* Turns the rows A of a size x size matrix into I + T (A - S); the element's own columns start at
 * `own`. */
bool cluster_rows(const Element *e, double *rows, size_t size, size_t own, Error *err);

/* The same for products: each cluster's values v become m + T (v - S m). NULL masses are 0. */
void cluster_apply_all(const Mesh *mesh, int columns, const double *masses, double *values);

/* The modes of the potential that a cluster must match, from its masses and the residuals at its
 * nodes; padded with zeros to the response's number. */
void cluster_incoming(const Element *e, const double *masses, const double *residuals,
                      double *modes);

#endif
