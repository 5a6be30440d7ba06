/* The two regions that Green and Nasser map onto the upper half-plane in closed form: the disk
 * |z| < r less a disk that crosses it, and less a radial slit. The capture circle is at 0. */
#ifndef GFUN_MAP_LENS_H
#define GFUN_MAP_LENS_H

#include "bie/contour.h"

typedef struct Lens {
    Complex axis; /* r times the direction of the disk */
    double k2, width;
} Lens;

/* The other circle crosses the axis, of modulus 1, at `near` < r. Its curvature is 1 / R for a
 * disk that is taken away, and -1 / R for one that the region lies inside. It crosses the capture
 * circle if k2 < 0, and touches it if k2 = 0. */
Lens lens_of(XReal r, XComplex axis, XReal near, XReal curvature);

/* U_r: 1 on the other circle and 0 on the capture circle, whether they meet or not. */
double lens_measure(const Lens *lens, Complex z);

/* These need k2 <= 0. */
Jet lens_map(const Lens *lens, Complex z);
Complex lens_inverse(const Lens *lens, Complex w);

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
