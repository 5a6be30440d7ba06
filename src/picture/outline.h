/* A domain as polylines for a picture. The descent of its tree stops at a pixel. */
#ifndef GFUN_PICTURE_OUTLINE_H
#define GFUN_PICTURE_OUTLINE_H

#include "geometry/set/domain.h"
#include "picture/pen.h"

/* The kinds of line in a picture, each of which is drawn in a style of its own. */
typedef enum Ink {
    INK_FILL,     /* polygons that cover the filled parts */
    INK_BOUNDARY, /* every edge */
    INK_CIRCLE,   /* the whole capture circle */
    INK_REACHED,  /* the boundary that the captured region shares with the domain */
    INK_EXIT,     /* the rest of its boundary, which lies on the circle */
    INK_COUNT
} Ink;

/* All coordinates are relative to the base. */
typedef struct Outline {
    Strokes strokes[INK_COUNT];
    /* The circle holds too many edges to tell which are hidden from the base, so INK_REACHED has
     * them all, and INK_EXIT may be empty. */
    bool shows_hidden;
} Outline;

/* `pixel` is the side of a pixel, and r is INFINITY for no circle. Start from {0}; release with
 * outline_clear, also after an error. */
bool outline_draw(Outline *outline, const Domain *domain, Box view, double pixel, double r,
                  Error *err);
void outline_clear(Outline *outline);

/* A box that holds the base, the bounded parts, and the near end of the unbounded ones. */
bool outline_extent(const Domain *domain, Box *box, Error *err);

#endif
