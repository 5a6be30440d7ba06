#include "geometry/scene/containment.h"

#include "geometry/scene/faces.h"

/* A node with fewer edges is opened: that is cheap, and a point that falls within the hull of a
 * group needs a scene of its own. */
enum { LEAST_GROUP_EDGES = 64 };

/* The faces of the whole boundary, which the domain keeps from the first question on. */
typedef struct Located {
    Scene scene;
    Faces faces;
} Located;

static void located_clear(void *state) {
    Located *located = state;
    faces_clear(&located->faces);
    scene_clear(&located->scene);
}

static const KeptKind located_kind = {sizeof(Located), located_clear};

/* The fences, and about as much again for their index and the scene. */
size_t containment_bytes(const Domain *domain) {
    const Located *kept = domain_kept(domain, &located_kind);
    return kept ? 2 * sizeof(Fence) * kept->faces.fences.n : 0;
}

static bool accept_any(void *context, Group *group, Error *err) {
    (void)context;
    (void)err;
    group->response = group->placed.node;
    return true;
}

/* A group that is clear of all else, and of the points, cannot come between them. */
static bool build_faces(const Domain *domain, const XComplex *points, int count, Scene *scene,
                        Faces *faces, Error *err) {
    SceneRequest request = scene_request(domain, INFINITY);
    request.points = points;
    request.point_count = count;
    scene_request_clear_groups(&request, LEAST_GROUP_EDGES);
    request.accept = accept_any;
    if (scene_build(scene, &request, err) && faces_build(faces, scene, err))
        return true;
    faces_clear(faces);
    scene_clear(scene);
    return false;
}

static bool near_a_group(const Scene *scene, XComplex z) {
    for (size_t k = 0; k < scene->frontier.groups.n; k++)
        if (hull_near(&scene->frontier.groups.at[k].hull, z) == 0)
            return true;
    return false;
}

bool domain_contains(Domain *domain, Complex z, bool *contains, Error *err) {
    const XComplex points[] = {0, (XComplex)z - domain->base};
    Placed cover;
    if (!domain_covering(domain, points[1], &cover, err))
        return false;
    *contains = !cover.node;
    if (cover.node || xmodulus(points[1]) < domain->distance)
        return true;
    Located *kept = domain_keep(domain, &located_kind, err);
    if (!kept ||
        (!kept->faces.built && !build_faces(domain, points, 1, &kept->scene, &kept->faces, err)))
        return false;
    /* A group might hide a face that holds z, so near one the scene is built again, clear of z. */
    Scene scene = {0};
    Faces closer = {0};
    bool near = near_a_group(&kept->scene, points[1]);
    if (near && !build_faces(domain, points, 2, &scene, &closer, err))
        return false;
    const Faces *faces = near ? &closer : &kept->faces;
    *contains = faces_name(faces, points[1]) == faces_name(faces, 0);
    faces_clear(&closer);
    scene_clear(&scene);
    return true;
}
