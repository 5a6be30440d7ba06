#include "solve/field/boundary.h"

#include "base/interrupt.h"

#include <stdlib.h>

/* f gets a rounded z, and rounds again as it computes; this many roundings cover both. */
static const double ROUNDINGS = 16;

/* A point is moved off a vertex by no more than this share of its element's size. */
static const double GREATEST_MOVE = 0.01;

void boundary_clear(Boundary *b) {
    free(b->clearance);
    b->clearance = NULL;
}

bool boundary_value(Boundary *b, PreciseComplex z, double *value, Error *err) {
    Complex written = cprecise_add(cprecise(b->base), z).value;
    if (!interrupt_poll(err) || !b->f(b->context, written, value, err))
        return false;
    b->least = b->has_values ? lesser(b->least, *value) : *value;
    b->greatest = b->has_values ? greater(b->greatest, *value) : *value;
    b->has_values = true;
    return true;
}

double boundary_resolution(const Boundary *b, XComplex z, double size) {
    return ROUNDINGS * DBL_EPSILON * (modulus(b->base + z) + size);
}

bool boundary_value_on(Boundary *b, const Scene *scene, const Element *e, Complex offset,
                       double *value, Error *err) {
    const Site *site = &e->site;
    XComplex anchor = anchor_point(&site->anchor);
    if (site->vertex[0] && site->vertex[0]->data_singular && site->size < INFINITY) {
        const Piece *piece = site->piece;
        double size = lesser(piece->strand->hull.radius, modulus(site->anchor.z));
        double least = boundary_resolution(b, anchor, size) +
                       b->clearance[2 * (piece - scene->pieces.at) + (site->t[0] != piece->t[0])];
        offset *= greater(1, lesser(least, GREATEST_MOVE * site->size) / modulus(offset));
    }
    return boundary_value(b, anchor_plus(&site->anchor, offset), value, err);
}
