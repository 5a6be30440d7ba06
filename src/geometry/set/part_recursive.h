/* Polygons whose sides come from a recursion, as those of Koch's snowflake do. Each side of an
 * initiator is replaced by a similar copy of a generator, and so is each side of that, `level`
 * times over. The tree has one subtree for each level, which all its copies share. */
#ifndef GFUN_GEOMETRY_SET_PART_RECURSIVE_H
#define GFUN_GEOMETRY_SET_PART_RECURSIVE_H

#include "geometry/set/part.h"

/* The most sides of an initiator or a generator; and of a polygon whose vertices are listed. */
enum { MAX_GENERATOR = 32, MAX_LISTED_SIDES = 1000000 };

/* At this level the number of sides still fits in a double, whatever the generator. */
enum { MAX_RECURSION_LEVEL = 200 };

/* An inner vertex of the generator. On the side from a to b it lies at
 *     a + (b - a) factor / divisor,  or at  b + (b - a) factor / divisor  if `from_end`.
 * With a divisor, a third of the way is exact. */
typedef struct Bend {
    Complex factor;
    double divisor;
    bool from_end;
} Bend;

typedef struct Recursion {
    int corner_count, bend_count, level;
    Complex corners[MAX_GENERATOR]; /* of the initiator, counter-clockwise */
    Bend bends[MAX_GENERATOR - 1];
} Recursion;

/* The caller must know that the polygon does not cross itself: it has too many sides to check. If
 * its vertices can be listed, its fingerprint is that of the polygon with those vertices. */
Part *part_recursive(const Recursion *recursion, Error *err);

/* The part's vertices in order, to release with free; or NULL if they are too many to list. */
Corner *recursive_corners(const Part *part, Error *err);

/* Goes once round a recursive part where it stands, step by step. A stretch whose hull is not
 * opened is one step, along its chord. */
typedef struct Tour {
    bool (*opens)(void *context, const Hull *hull);
    void (*visit)(void *context, XComplex from, XComplex to);
    void *context;
} Tour;

void recursive_tour(const Placed *part, const Tour *tour);

/* Whether the polygon winds round z, which is at least `distance` > 0 from its sides. */
bool recursive_encloses(const Placed *part, XComplex z, double distance);

#endif
