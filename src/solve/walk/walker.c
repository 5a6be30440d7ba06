#include "solve/walk/walker.h"

#include "base/interrupt.h"
#include "numerics/random.h"

#include <pthread.h>

enum {
    TURN_BITS = 8, /* three tables of this size take 12 kB, which stays in the first cache */
    TURNS = 1 << TURN_BITS,
    TURN_TABLES = 3,
    MAX_TRAIL = 4000000, /* points, or 64 MB: more than any picture can show */
};

/* The product of one entry of each table is any of 2^24 directions, at a fraction of the cost of a
 * sine. Their mean is exact for the harmonics below that order. */
static Complex turns[TURN_TABLES][TURNS];

static void fill_turns(void) {
    for (int table = 0; table < TURN_TABLES; table++)
        for (int k = 0; k < TURNS; k++)
            turns[table][k] = cis(ldexp(2 * PI * k, -TURN_BITS * (table + 1)));
}

static inline Complex random_direction(Random *random) {
    uint64_t bits = random_bits(random);
    return turns[0][bits % TURNS] * turns[1][(bits >> TURN_BITS) % TURNS] *
           turns[2][(bits >> 2 * TURN_BITS) % TURNS];
}

bool walk_domain_init(WalkDomain *setting, const Domain *domain, int64_t seed, double shell,
                      Error *err) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_turns);
    *setting = (WalkDomain){.seed = seed, .shell = shell};
    setting->boundary = clearance_compile(domain->roots, domain->root_count, &setting->arena, err);
    return setting->boundary != NULL;
}

void walk_domain_clear(WalkDomain *setting) {
    arena_clear(&setting->arena);
}

typedef enum Outcome { MOVED, MET, CAPTURED, FAILED } Outcome;

/* All of its lengths are in the frame of the cell in hand. */
typedef struct Walker {
    Complex z;
    Complex normal;     /* of the boundary, once it is met; 0 if that is not known */
    double uncertainty; /* of the point that was met */
    double shell;
    Random random;
    Error *err;
} Walker;

static bool find_clearance(const Walker *w, const Cell *cell, Clearance *clearance) {
    return clearance_find(cell, w->z, clearance) ? interrupt_poll(w->err)
                                                 : FAIL(w->err,
                                                        "the shape is too large for a walk: more "
                                                        "than %d of its nodes bear on one step",
                                                        MAX_CLEARANCE_VISITS);
}

/* Walks near one leaf, which is `distance` away, until it is met or the walker nears the edge of
 * the disk of radius `room` that is free of all else. */
static Outcome walk_by_leaf(Walker *w, const Cell *leaf, double distance, double room) {
    Complex start = w->z, z = start;
    for (double left = room; distance <= 2 * left;) {
        w->z = z += lesser(distance, left) * random_direction(&w->random);
        left = room - modulus(z - start);
        Foot foot = clearance_foot(leaf, z);
        distance = foot.distance;
        if (distance <= w->shell * lesser(foot.size, left) + point_roundoff(z)) {
            w->z = foot.z;
            w->normal = foot.normal;
            return MET;
        }
    }
    return MOVED;
}

static Outcome walk_in_focus(Walker *w, const Clearance *clearance, double room);

/* Walks near one group, which is `distance` away, until it is met or the steps have used up the
 * `room` that is free of all else. */
static Outcome walk_by_group(Walker *w, const Cell *group, double distance, double room) {
    w->z += distance * random_direction(&w->random);
    room -= distance;
    for (Clearance clearance; find_clearance(w, group, &clearance);) {
        Complex from = w->z;
        if (clearance.distance > room)
            return MOVED;
        if (clearance.focus != group) {
            Outcome outcome = walk_in_focus(w, &clearance, room);
            if (outcome != MOVED)
                return outcome;
        } else if (clearance.distance <= clearance.uncertainty) {
            w->uncertainty = clearance.uncertainty;
            return MET;
        } else {
            w->z += clearance.distance * random_direction(&w->random);
        }
        room -= modulus(w->z - from);
    }
    return FAILED;
}

static Complex turned_back(const Clearance *clearance, Complex v) {
    return clearance->turn * (clearance->reflects ? conj(v) : v);
}

static Outcome walk_in_focus(Walker *w, const Clearance *clearance, double room) {
    const Cell *focus = clearance->focus;
    Complex from = w->z;
    double distance = clearance->distance / clearance->scale;
    room = lesser(room, clearance->room) / clearance->scale;
    w->z = clearance->z;
    Outcome outcome = cell_is_leaf(focus) ? walk_by_leaf(w, focus, distance, room)
                                          : walk_by_group(w, focus, distance, room);
    w->z = from + turned_back(clearance, w->z - clearance->z);
    if (outcome == MET) {
        w->normal = turned_back(clearance, w->normal);
        w->uncertainty = greater(w->uncertainty * clearance->scale, clearance->uncertainty);
    }
    return outcome;
}

/* From outside the circle that bounds the set, a path meets that circle as it would from the
 * inverse point a: at the image of a uniform point under the Moebius map that takes 0 to a. */
static void return_from_afar(Walker *w, const Bound *bound) {
    Complex a = (w->z - bound->centre) * (bound->radius / norm2(w->z - bound->centre));
    Complex e = random_direction(&w->random);
    w->z = bound->centre + bound->radius * (e + a) / (1 + conj(a) * e);
}

/* Walks near the capture circle, which is `distance` away, until it is met or the steps have used
 * up the `room` that is free of boundary. */
static Outcome walk_by_circle(Walker *w, double r, double distance, double room) {
    while (distance <= room) {
        if (distance <= w->shell * lesser(room, r) + point_roundoff(w->z))
            return CAPTURED;
        w->z += distance * random_direction(&w->random);
        room -= distance;
        distance = r - modulus(w->z);
    }
    return MOVED;
}

static Outcome step(Walker *w, const Cell *boundary, double r, double longest) {
    const Bound *bound = &boundary->bound;
    if (r == INFINITY && norm2(w->z - bound->centre) > 4 * bound->radius * bound->radius)
        return_from_afar(w, bound);
    Clearance clearance;
    if (!find_clearance(w, boundary, &clearance))
        return FAILED;
    double out = modulus(w->z), to_circle = r - out, distance = clearance.distance;
    /* Half the way to the base keeps the shell small beside the radii that h tells apart. */
    double room = lesser(lesser(to_circle, longest), out / 2);
    if (2 * distance <= room)
        return walk_in_focus(w, &clearance, room);
    /* Boundary that lies on the circle, to rounding, comes first. */
    if (to_circle <= point_roundoff(w->z))
        return distance <= greater(to_circle, 0) + clearance.uncertainty ? MET : CAPTURED;
    room = lesser(distance - 2 * clearance.uncertainty, longest);
    if (2 * to_circle <= room)
        return walk_by_circle(w, r, to_circle, room);
    w->z += lesser(lesser(distance, to_circle), longest) * random_direction(&w->random);
    return MOVED;
}

/* The radius at which a walk met the boundary. Boundary that runs along a circle about the base, to
 * within a millionth of a radian, is given the least radius that its uncertainty allows, which
 * makes h right-continuous. Elsewhere that would be a bias. */
static double radius_met(const Walker *w) {
    double radius = modulus(w->z);
    bool along =
        fabs(cross(w->normal, w->z)) <= (1e-6 * radius + 8 * w->uncertainty) * modulus(w->normal);
    return along ? radius - w->uncertainty : radius;
}

/* A point within a third of a step of the last is left out, unless it is an end of the walk. */
static bool add_to_trail(Trail *trail, Complex z, bool always, Error *err) {
    if (!always && modulus(z - trail->points.at[trail->points.n - 1]) < trail->step / 3)
        return true;
    return trail->points.n < MAX_TRAIL
               ? PUSH(&trail->points, err, z)
               : FAIL(err, "the paths have more than %d points: take fewer walks or a longer step",
                      MAX_TRAIL);
}

bool walker_run(const WalkDomain *setting, uint64_t number, double r, Trail *trail, double *radius,
                Error *err) {
    Walker w = {.shell = setting->shell, random_stream((uint64_t)setting->seed, number), err};
    Outcome outcome = !trail || add_to_trail(trail, 0, true, err) ? MOVED : FAILED;
    while (outcome == MOVED) {
        outcome = step(&w, setting->boundary, r, trail ? trail->step : INFINITY);
        if (trail && outcome != FAILED && !add_to_trail(trail, w.z, outcome != MOVED, err))
            outcome = FAILED;
    }
    *radius = outcome == MET ? radius_met(&w) : INFINITY;
    return outcome != FAILED;
}
