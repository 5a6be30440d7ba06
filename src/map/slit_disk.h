/* The disk |z| < r less a radial slit, and its map psi onto the upper half-plane: section 4.2 of
 * Green and Nasser. */
#ifndef GFUN_MAP_SLIT_DISK_H
#define GFUN_MAP_SLIT_DISK_H

#include "bie/contour.h"

typedef struct SlitDisk {
    Complex axis; /* where the slit meets the circle */
    double w;     /* the slit's image is [-w, w] */
} SlitDisk;

/* The slit runs from a to r along the axis, which has modulus 1. */
SlitDisk slit_disk_of(XReal r, XComplex axis, XReal a);

Jet slit_disk_map(const SlitDisk *disk, Complex z); /* psi */
Jet slit_disk_inverse(const SlitDisk *disk, Complex w);

/* V_r, at the point whose image is w. */
double slit_disk_measure(const SlitDisk *disk, Complex w);

#endif
