/* The iteration: each circle is moved and resized by what its image misses, c -= C' - C and
 * R -= (L' - L) / 4. Anderson's mixing of the last few rounds about halves their number, and lets
 * close slits converge too. */
#include "map/preimage.h"

#include "base/interrupt.h"

#include <cblas.h>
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
    double strain = (shift + change) / circle->room + change / modulus(circle->slit.half);
    p->miss = fmax(p->miss, shift + change);
    p->strain = fmax(p->strain, strain);
    p->drift = fmax(p->drift, shift + change + strain * circle->radius / 4);
}

static void read_misses(Iteration *it) {
    Preimage *p = it->preimage;
    size_t column = (size_t)(it->rounds + MEMORY - 1) % MEMORY * it->size;
    p->miss = p->strain = p->drift = 0;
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

/* The plain step is the miss; from it goes the mix of past rounds that best explains that miss.
 * Gram-Schmidt takes the newest first, and drops a round that adds little to newer ones: it was
 * made far from here, and would mislead. */
static void mix(Iteration *it) {
    int size = (int)it->size, kept = 0;
    memcpy(it->step, it->miss, it->size * sizeof(double));
    for (int age = 1; age <= MEMORY && age <= it->rounds; age++) {
        size_t column = (size_t)(it->rounds - age) % MEMORY * it->size;
        double *change = it->work + 2 * it->size * kept, *sum = change + size;
        memcpy(change, it->miss_changes + column, it->size * sizeof(double));
        memcpy(sum, it->step_sums + column, it->size * sizeof(double));
        double whole = cblas_dnrm2(size, change, 1);
        for (const double *newer = it->work; newer < change; newer += 2 * it->size)
            cblas_daxpy(2 * size, -cblas_ddot(size, newer, 1, change, 1), newer, 1, change, 1);
        double left = cblas_dnrm2(size, change, 1);
        if (!(left > 0.1 * whole))
            continue;
        cblas_dscal(2 * size, 1 / left, change, 1);
        cblas_daxpy(size, -cblas_ddot(size, change, 1, it->miss, 1), sum, 1, it->step, 1);
        kept++;
    }
}

static double gap(const Circle *a, const Circle *b) {
    return modulus(a->centre - b->centre) - a->radius - b->radius;
}

/* Pushes a pair apart whose gap would lose more than half of itself. Says whether it had to. */
static bool part(Circle *a, Circle *b, double gap_before) {
    double lack = gap_before / 2 - gap(a, b);
    if (lack <= 0.1 * gap_before)
        return false;
    Complex push = (a->centre - b->centre) * (lack / modulus(a->centre - b->centre));
    a->centre += push * (b->radius / (a->radius + b->radius));
    b->centre -= push * (a->radius / (a->radius + b->radius));
    return true;
}

/* Takes a share of the step, and says whether the circles could be kept clear of each other. */
static bool try_step(const Iteration *it, double share, Circle *next) {
    const Circle *now = it->preimage->circles;
    size_t count = it->preimage->count;
    for (size_t k = 0; k < count; k++) {
        double own = share * modulus(now[k].slit.half);
        next[k] = now[k];
        next[k].centre += own * CMPLX(it->step[3 * k], it->step[3 * k + 1]);
        next[k].radius += own * it->step[3 * k + 2];
        if (!(next[k].radius > now[k].radius / 2 && next[k].radius < 1.5 * now[k].radius))
            return false;
    }
    bool pushed = true;
    for (int sweep = 0; pushed && sweep < 200; sweep++) {
        pushed = false;
        for (size_t k = 0; k < count && interrupt_poll(&(Error){0});
             k++) /* the next solve reports it */
            for (size_t j = 0; j < k; j++)
                pushed |= part(&next[k], &next[j], gap(&now[k], &now[j]));
    }
    return !pushed;
}

static void move(Iteration *it, Circle *next) {
    Circle *now = it->preimage->circles;
    mix(it);
    bool ok = false;
    for (int halvings = 0; !ok && halvings < 40; halvings++)
        ok = try_step(it, ldexp(1, -halvings), next);
    for (size_t k = 0; k < it->preimage->count; k++) {
        Circle after = ok ? next[k] : now[k];
        double own = modulus(now[k].slit.half);
        it->step[3 * k] = creal(after.centre - now[k].centre) / own;
        it->step[3 * k + 1] = cimag(after.centre - now[k].centre) / own;
        it->step[3 * k + 2] = (after.radius - now[k].radius) / own;
        now[k] = after;
    }
}

/* The series is analytic whatever its errors, so its values on the circles, between the nodes and
 * at the tips, say how good it is. */
static bool verify(Preimage *p, Error *err) {
    p->miss = p->strain = p->drift = 0;
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        Complex along = slit_axis(&circle->slit), ends[2];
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
    double most_digits = log(1 / tol), best = INFINITY, longest = 0, extent = 0;
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        longest = greater(longest, modulus(circle->slit.half));
        extent = greater(extent, modulus(circle->slit.centre) + longest);
    }
    for (int idle = 0, checks = 0;; it->rounds++) {
        double digits = p->strain <= 1e3 * tol && it->rounds > 0
                            ? most_digits
                            : lesser(most_digits, 9 - 1.3 * log(clamp(best / longest, 1e-20, 1)));
        if (!preimage_solve(p, digits, threads, it->images, err))
            return false;
        read_misses(it);
        idle = p->miss < best / 2 || best > 1e-13 * extent ? 0 : idle + 1;
        best = lesser(p->miss, best);
        bool spent = (idle > 3 && p->miss < 4 * best) || idle > 20 || it->rounds == MOST_ROUNDS;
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
    it.miss = NEW(double, (2 + 4 * MEMORY) * size, err);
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
