/* A domain as polylines for a picture. The descent of its tree stops at a pixel. */
#ifndef GFUN_PICTURE_OUTLINE_H
#define GFUN_PICTURE_OUTLINE_H

#include "geometry/set/domain.h"
#include "picture/pen.h"

typedef enum Layer {
    LAYER_FILL,     /* polygons that cover the filled parts */
    LAYER_BOUNDARY, /* every edge */
    LAYER_CIRCLE,   /* the whole capture circle */
    LAYER_REACHED,  /* the boundary that the captured region shares with the domain */
    LAYER_EXIT,     /* the rest of its boundary, which lies on the circle */
    LAYER_COUNT
} Layer;

/* All coordinates are relative to the base. */
typedef struct Outline {
    Strokes layers[LAYER_COUNT];
    bool rough; /* there were too many edges to tell which of those in the circle are hidden */
} Outline;

/* r is INFINITY for no circle. Start from {0}; release with outline_clear, also after an error. */
bool outline_draw(Outline *outline, const Domain *domain, Box view, double pixel, double r,
                  Error *err);
void outline_clear(Outline *outline);

/* A box that holds the base, the bounded parts, and the near end of the unbounded ones. */
bool outline_extent(const Domain *domain, Box *box, Error *err);

#endif
