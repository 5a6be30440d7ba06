/* The iteration: each circle is moved and resized by what its image misses, c -= C' - C and
 * R -= (L' - L) / 4. Anderson's mixing of the last few rounds about halves their number, and lets
 * close slits converge too. */
#include "map/preimage.h"

#include "base/interrupt.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

enum { MEMORY = 12, MOST_ROUNDS = 300 };

/* Vectors have three numbers for each circle, as shares of its slit's half-length. */
typedef struct Iteration {
    Preimage *preimage;
    size_t size;
    int rounds;
    Slit *images;
    double *miss, *step;
    double *miss_changes, *step_sums; /* MEMORY columns each: from one round to the next */
    double *work;
} Iteration;

static double slits_distance(const Slit *a, const Slit *b) {
    return lesser(
        lesser(slit_distance(a, b->centre + b->half), slit_distance(a, b->centre - b->half)),
        lesser(slit_distance(b, a->centre + a->half), slit_distance(b, a->centre - a->half)));
}

/* A lone slit's circle has a quarter of its length as radius. Crowded ones start smaller. */
static bool start(Preimage *p, const Slit *slits, Error *err) {
    for (size_t k = 0; k < p->count; k++) {
        Circle *circle = &p->circles[k];
        double own = modulus(slits[k].half);
        *circle = (Circle){slits[k], slits[k].centre, own / 2, .room = INFINITY};
        for (size_t j = 0; j < p->count; j++) {
            if (j == k)
                continue;
            double share = own / (own + modulus(slits[j].half));
            circle->room = lesser(circle->room, slits_distance(&slits[k], &slits[j]));
            circle->radius =
                lesser(circle->radius, 0.7 * share * modulus(slits[j].centre - slits[k].centre));
        }
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}

/* A slit that is moved by `shift` and bent or stretched by `change`. */
static void note_miss(Preimage *p, const Circle *circle, double shift, double change) {
    p->miss = fmax(p->miss, shift + change);
    p->strain =
        fmax(p->strain, (shift + change) / circle->room + change / modulus(circle->slit.half));
}

static void read_misses(Iteration *it) {
    Preimage *p = it->preimage;
    size_t column = (size_t)(it->rounds + MEMORY - 1) % MEMORY * it->size;
    p->miss = p->strain = 0;
    for (size_t k = 0; k < p->count; k++) {
        const Circle *circle = &p->circles[k];
        double own = modulus(circle->slit.half), longer = own - modulus(it->images[k].half);
        Complex shift = (circle->slit.centre - circle->centre) - it->images[k].centre;
        double miss[] = {creal(shift) / own, cimag(shift) / own, longer / (2 * own)};
        for (size_t i = 3 * k; i < 3 * k + 3; i++) {
            it->miss_changes[column + i] = miss[i % 3] - it->miss[i];
            it->step_sums[column + i] = it->step[i] + miss[i % 3] - it->miss[i];
            it->miss[i] = miss[i % 3];
        }
        note_miss(p, circle, modulus(shift), fabs(longer));
    }
}

/* The plain step is the miss; from it goes the mix of past rounds that best explains that miss. */
static void mix(Iteration *it) {
    int size = (int)it->size, depth = it->rounds < MEMORY ? it->rounds : MEMORY;
    int room = size > MEMORY ? size : MEMORY, pivots[MEMORY] = {0}, rank;
    double *weights = it->work + it->size * MEMORY, work[64 * MEMORY];
    memcpy(it->step, it->miss, it->size * sizeof(double));
    memcpy(weights, it->miss, it->size * sizeof(double));
    memcpy(it->work, it->miss_changes, it->size * depth * sizeof(double));
    if (depth == 0 || LAPACKE_dgelsy_work(LAPACK_COL_MAJOR, size, depth, 1, it->work, size, weights,
                                          room, pivots, 1e-10, &rank, work, 64 * MEMORY) != 0)
        return;
    for (int c = 0; c < depth; c++)
        for (size_t i = 0; i < it->size; i++)
            it->step[i] -= weights[c] * it->step_sums[c * it->size + i];
}

static Circle stepped(const Iteration *it, size_t k) {
    Circle circle = it->preimage->circles[k];
    double own = modulus(circle.slit.half);
    circle.centre += own * CMPLX(it->step[3 * k], it->step[3 * k + 1]);
    circle.radius += own * it->step[3 * k + 2];
    return circle;
}

static double gap(const Circle *a, const Circle *b) {
    return modulus(a->centre - b->centre) - a->radius - b->radius;
}

/* No radius and no gap may lose more than a part of itself in one step. */
static bool is_safe(const Iteration *it, Circle *next) {
    const Preimage *p = it->preimage;
    for (size_t k = 0; k < p->count; k++) {
        next[k] = stepped(it, k);
        if (!(next[k].radius > 0.4 * p->circles[k].radius &&
              next[k].radius < 2 * p->circles[k].radius + modulus(next[k].slit.half) / 2))
            return false;
        for (size_t j = 0; j < k; j++)
            if (!(gap(&next[k], &next[j]) > 0.4 * gap(&p->circles[k], &p->circles[j])))
                return false;
    }
    return true;
}

static void move(Iteration *it, Circle *next) {
    Preimage *p = it->preimage;
    mix(it);
    if (!is_safe(it, next))
        memcpy(it->step, it->miss, it->size * sizeof(double));
    for (int halvings = 0; halvings < 40; halvings++) {
        if (is_safe(it, next)) {
            memcpy(p->circles, next, p->count * sizeof *next);
            return;
        }
        for (size_t i = 0; i < it->size; i++)
            it->step[i] /= 2;
    }
}

/* The series is analytic whatever its errors, so its values on the circles, between the nodes and
 * at the tips, say how good it is. */
static bool verify(Preimage *p, Error *err) {
    p->miss = p->strain = 0;
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        Complex along = circle->slit.half / modulus(circle->slit.half), ends[2];
        for (int end = 0; end < 2; end++)
            ends[end] = preimage_offset(p, circle, circle->tips[end]);
        Complex shift = (ends[0] + ends[1]) / 2;
        double change = modulus((ends[0] - ends[1]) / 2 - circle->slit.half);
        for (size_t j = 0; j <= circle->terms; j++) {
            double angle = PI * (2 * (double)j + 0.5) / (double)(circle->terms + 1);
            change = fmax(change, fabs(cross(along, preimage_offset(p, circle, angle) - shift)));
        }
        note_miss(p, circle, modulus(shift), change);
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}

/* Early rounds need few digits. */
static bool iterate(Iteration *it, double tol, int threads, Circle *next, Error *err) {
    Preimage *p = it->preimage;
    double most_digits = log(1 / tol), best = 1;
    for (int idle = 0, checks = 0;; it->rounds++) {
        double digits = lesser(most_digits, 9 - 1.3 * log(best));
        if (!preimage_solve(p, digits, threads, it->images, err))
            return false;
        read_misses(it);
        idle =
            p->strain < best / 2 || p->miss > 1e-9 * modulus(p->circles->slit.half) ? 0 : idle + 1;
        best = clamp(p->strain, 1e-20, best);
        bool spent = idle > 6 || it->rounds == MOST_ROUNDS;
        if (p->strain <= tol || spent) {
            if (!verify(p, err))
                return false;
            if (p->strain <= 4 * tol || spent || ++checks == 3)
                return true;
            most_digits = digits + 4;
        }
        move(it, next);
    }
}

bool preimage_build(Preimage *p, const Slit *slits, size_t count, double tol, int threads,
                    Error *err) {
    if (count > MOST_SLITS)
        return FAIL(err, "the pre-image of %zu slits is too large: the limit is %d", count,
                    MOST_SLITS);
    size_t size = 3 * count;
    Iteration it = {p, size, .images = NEW(Slit, count, err)};
    Circle *next = NEW(Circle, count, err);
    it.miss = NEW(double, (3 + 3 * MEMORY) * size + MEMORY, err);
    p->circles = NEW(Circle, count, err);
    p->count = count;
    bool ok = it.images && next && it.miss && p->circles && start(p, slits, err);
    if (ok && count > 0) {
        it.step = it.miss + size;
        it.miss_changes = it.step + size;
        it.step_sums = it.miss_changes + MEMORY * size;
        it.work = it.step_sums + MEMORY * size;
        ok = iterate(&it, tol, threads, next, err);
    }
    free(it.images);
    free(it.miss);
    free(next);
    return ok;
}

void preimage_clear(Preimage *preimage) {
    free(preimage->circles);
    arena_clear(&preimage->series);
    *preimage = (Preimage){0};
}
