/* Finding and keeping the responses of groups (element/cluster.h). A response comes from one solve
 * inside the group, in its own frame, whose elements may be clusters in turn. It serves every
 * similar copy of the group, at every radius. */
#ifndef GFUN_LAYER_GROUP_RESPONSES_H
#define GFUN_LAYER_GROUP_RESPONSES_H

#include "base/memo.h"
#include "geometry/scene/faces.h"
#include "layer/element/cluster.h"
#include "layer/solution.h"

#include <stdatomic.h>

enum { RESPONSE_SOURCES = 24 };

/* A response with the solve that it came from. `inside` and `masses` are kept only for
 * GOAL_POTENTIALS, whose questions go down into the group. */
typedef struct SolvedGroup {
    Response response; /* first, so that Group.response leads here */
    Solution inside;
    double *masses; /* on the mesh inside: a column for each incoming mode */
    Faces faces;    /* of the scene inside, once a field has asked for them */
    Placed root;
    XComplex sources[RESPONSE_SOURCES]; /* round the group, as near as any neighbour may come */
} SolvedGroup;

static inline SolvedGroup *solved_group(const Group *group) {
    return (SolvedGroup *)group->response;
}

/* The responses found so far, for one goal and one accuracy. Any thread may ask for more. */
typedef struct Responses {
    Goal goal;
    double tol;
    Memo found;
    atomic_size_t bytes; /* about how much memory they hold */
} Responses;

/* `tol` is that of the problems which will use them. */
void responses_init(Responses *responses, Goal goal, double tol);
void responses_clear(Responses *responses);

/* Lets a request take groups whole, if its set is large enough to gain by that. */
void responses_allow(Responses *responses, SceneRequest *request);

/* The SceneRequest.accept that this sets; its context is the Responses. */
bool responses_accept(void *context, Group *group, Error *err);

#endif
