/* Extra check points, which make the error estimate independent of how the mesh was laid.
 *
 * The residual on an element is analytic but for singularities at the other sources. If a source is
 * smaller than the spacing of the element's points, and nearer to the element than that spacing,
 * its peak can fall between them: it is hidden. Such an element is also checked at the foot of that
 * source, and on either side at the peak's width, where a dipole's potential is greatest.
 *
 * The sources are all the elements, and the points where densities or data are singular: vertices
 * and their mirror images, poles such as the base, and the ends of boundary on the capture circle.
 */
#ifndef GFUN_LAYER_SYSTEM_HIDDEN_H
#define GFUN_LAYER_SYSTEM_HIDDEN_H

#include "layer/mesh/mesh.h"

typedef struct ExtraChecks {
    ARRAY(ExtraCheck) list; /* element by element */
    size_t *first;          /* those of element k are first[k] to first[k + 1] - 1 */
} ExtraChecks;

/* Start from {0}; release with extra_checks_clear, also after an error. */
bool extra_checks_find(ExtraChecks *extra, const Mesh *mesh, Error *err);
void extra_checks_clear(ExtraChecks *extra);

#endif
