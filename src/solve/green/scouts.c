#include "solve/green/scouts.h"

#include "geometry/set/set.h"

/* A stage ends when MOST_SCOUTS have survived, or after MOST_WALKS. It counts if LEAST_SURVIVORS
 * have. A walk that takes MOST_JUMPS, which is rare, is taken to be lost. */
enum { MOST_WALKS = 60, LEAST_SURVIVORS = 3, MOST_JUMPS = 1000 };

/* In strides: a walk ends this near to the boundary, and may pass the next circle by this much. */
static const double CONTACT = 1e-4, OVERSHOOT = 0.1;

/* The stride stays between these shares of the radius. It is doubled after a stage that this share
 * survives, and divided by BLOCKED_FACTOR after one that does not count. */
static const double SHORTEST_STRIDE = 1e-3, LONGEST_STRIDE = 2, EASY_SHARE = 0.4,
                    BLOCKED_FACTOR = 3;

/* Scouts.onset is the last radius with at least this chance. */
static const double LIKELY = 0.1;

Scouts scouts_start(const Domain *domain) {
    double first = domain->distance;
    return (Scouts){first, .chance = 1, .stride = first, .onset = first, .count = 1};
}

/* Moves *z until it meets the boundary or passes the next circle, and says which in *survived. */
static bool walk(Scouts *scouts, const Domain *domain, Complex *z, bool *survived, Error *err) {
    double goal = scouts->radius + scouts->stride;
    *survived = modulus(*z) >= goal;
    for (int jump = 0; jump < MOST_JUMPS && !*survived; jump++) {
        Spot nearest = {.distance = goal + OVERSHOOT * scouts->stride - modulus(*z)};
        for (int k = 0; k < domain->root_count; k++)
            if (!set_nearest(&domain->roots[k], *z, &nearest, err))
                return false;
        if (nearest.distance < CONTACT * scouts->stride)
            return true;
        *z += (double)nearest.distance * cis(2 * PI * random_uniform(&scouts->random));
        *survived = modulus(*z) >= goal;
    }
    return true;
}

static void fall_back(Scouts *scouts) {
    if (scouts->stride < SHORTEST_STRIDE * scouts->radius) {
        scouts->radius += scouts->stride;
        scouts->chance = 0;
    }
    scouts->stride /= BLOCKED_FACTOR;
}

static void move_on(Scouts *scouts, const Complex *survivors, int count, int walks) {
    double share = (double)count / walks;
    scouts->radius += scouts->stride;
    scouts->chance *= share;
    if (scouts->chance >= LIKELY)
        scouts->onset = scouts->radius;
    if (share >= EASY_SHARE)
        scouts->stride = lesser(2 * scouts->stride, LONGEST_STRIDE * scouts->radius);
    scouts->count = count;
    for (int k = 0; k < count; k++)
        scouts->at[k] = survivors[k];
}

bool scouts_advance(Scouts *scouts, const Domain *domain, Error *err) {
    Complex survivors[MOST_SCOUTS];
    int count = 0, walks = 0;
    for (; count < MOST_SCOUTS && walks < MOST_WALKS; walks++) {
        bool survived;
        survivors[count] = scouts->at[walks % scouts->count];
        if (!walk(scouts, domain, &survivors[count], &survived, err))
            return false;
        count += survived;
    }
    if (count < LEAST_SURVIVORS)
        fall_back(scouts);
    else
        move_on(scouts, survivors, count, walks);
    return true;
}
