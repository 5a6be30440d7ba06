/* The iteration of Nasser and Green. A circle with centre c and radius R has as its image a slit
 * with centre C' and length L', where C and L are wanted. Each round sets
 *
 *     c -= C' - C,    R -= (L' - L) / 4,
 *
 * which is exact for one slit. Anderson's mixing of the last few rounds about halves their number,
 * and lets close slits converge too. The result is verified at the end, so the constants of the
 * iteration are round figures that bear on its speed, and not on the error that is reported. */
#include "map/preimage.h"

#include "base/interrupt.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

enum {
    MEMORY = 12,        /* the rounds that are mixed; older ones are nearly dependent on these */
    MOST_ROUNDS = 300,  /* ten times what slits of ordinary spacing take */
    MOST_SWEEPS = 200,  /* of pushing circles apart, before a shorter step is tried */
    MOST_HALVINGS = 40, /* of a step, which is then too short to matter */
    MOST_CHECKS = 3,    /* verifications that may fail, each followed by more nodes */
};

/* A past round is mixed in only if this share of it is independent of the newer ones. */
#define LEAST_INDEPENDENT 0.1

/* A miss below this share of the extent of the slits may be roundoff, and may cease to fall. */
#define ROUNDOFF_MISS 1e-13

/* Vectors have three numbers for each circle, as shares of its slit's half-length. */
typedef struct Iteration {
    Preimage *preimage;
    const double *aim; /* the error of the pre-image that is to meet `tol` */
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

/* A lone slit's circle has a quarter of its length as radius. Crowded ones start smaller, so that
 * each pair fills at most 0.7 of the distance between its centres. */
static bool start(Preimage *p, const Slit *slits, Error *err) {
    for (size_t k = 0; k < p->count; k++) {
        Circle *circle = &p->circles[k];
        double half_length = modulus(slits[k].half);
        *circle =
            (Circle){slits[k], slits[k].centre, half_length / 2, .neighbour_distance = INFINITY};
        for (size_t j = 0; j < p->count; j++) {
            if (j == k)
                continue;
            double share = half_length / (half_length + modulus(slits[j].half));
            circle->neighbour_distance =
                lesser(circle->neighbour_distance, slits_distance(&slits[k], &slits[j]));
            circle->radius =
                lesser(circle->radius, 0.7 * share * modulus(slits[j].centre - slits[k].centre));
        }
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}

/* Records that a circle's image is moved from its slit by `shift`, and bent or stretched by
 * `change`. To the map a shift matters beside the distance d to the next slit, and a change also
 * beside the half-length l, so
 *
 *     relative_miss = (shift + change) / d + change / l.
 *
 * The inverse of phi is off by the miss itself, which it magnifies up to five times outside the
 * reach of preimage_tip.c, and by that relative change of the radius.
 *
 * To the harmonic measure of all the slits together, a close neighbour matters less: it only
 * shields the slit, which by Hadamard's formula lessens the effect of moving it. So there d counts
 * as at least l. */
static void record_miss(Preimage *p, const Circle *circle, double shift, double change) {
    double d = circle->neighbour_distance, l = modulus(circle->slit.half);
    double relative_miss = (shift + change) / d + change / l;
    p->miss = fmax(p->miss, shift + change);
    p->relative_miss = fmax(p->relative_miss, relative_miss);
    p->circle_error = fmax(p->circle_error, 5 * (shift + change) + relative_miss * circle->radius);
    p->measure_error = fmax(p->measure_error, (shift + change) / greater(d, l) + change / l);
}

static void read_misses(Iteration *it) {
    Preimage *p = it->preimage;
    size_t column = (size_t)(it->rounds + MEMORY - 1) % MEMORY * it->size;
    p->miss = p->relative_miss = p->circle_error = p->measure_error = 0;
    for (size_t k = 0; k < p->count; k++) {
        const Circle *circle = &p->circles[k];
        double half_length = modulus(circle->slit.half),
               longer = half_length - modulus(it->images[k].half);
        Complex shift = (circle->slit.centre - circle->centre) - it->images[k].centre;
        double miss[] = {creal(shift) / half_length, cimag(shift) / half_length,
                         longer / (2 * half_length)};
        for (size_t i = 3 * k; i < 3 * k + 3; i++) {
            it->miss_changes[column + i] = miss[i % 3] - it->miss[i];
            it->step_sums[column + i] = it->step[i] + miss[i % 3] - it->miss[i];
            it->miss[i] = miss[i % 3];
        }
        record_miss(p, circle, modulus(shift), fabs(longer));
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
        if (!(left > LEAST_INDEPENDENT * whole))
            continue;
        cblas_dscal(2 * size, 1 / left, change, 1);
        cblas_daxpy(size, -cblas_ddot(size, change, 1, it->miss, 1), sum, 1, it->step, 1);
        kept++;
    }
}

static double gap(const Circle *a, const Circle *b) {
    return modulus(a->centre - b->centre) - a->radius - b->radius;
}

/* Pushes two circles apart if their gap would shrink to less than 0.4 of what it was, so that it is
 * halved instead. Says whether it had to. */
static bool push_apart(Circle *a, Circle *b, double gap_before) {
    double lack = gap_before / 2 - gap(a, b);
    if (lack <= 0.1 * gap_before)
        return false;
    Complex push = (a->centre - b->centre) * (lack / modulus(a->centre - b->centre));
    a->centre += push * (b->radius / (a->radius + b->radius));
    b->centre -= push * (a->radius / (a->radius + b->radius));
    return true;
}

/* Takes a share of the step. It fails if a radius would change by half, or if the circles cannot be
 * kept clear of each other. An interrupt ends it early, and the next solve reports that. */
static bool try_step(const Iteration *it, double share, Circle *next) {
    const Circle *now = it->preimage->circles;
    size_t count = it->preimage->count;
    for (size_t k = 0; k < count; k++) {
        double half_length = share * modulus(now[k].slit.half);
        next[k] = now[k];
        next[k].centre += half_length * CMPLX(it->step[3 * k], it->step[3 * k + 1]);
        next[k].radius += half_length * it->step[3 * k + 2];
        if (!(next[k].radius > now[k].radius / 2 && next[k].radius < 1.5 * now[k].radius))
            return false;
    }
    bool pushed = true;
    for (int sweep = 0; pushed && sweep < MOST_SWEEPS; sweep++) {
        pushed = false;
        for (size_t k = 0; k < count && interrupt_poll(&(Error){0}); k++)
            for (size_t j = 0; j < k; j++)
                pushed |= push_apart(&next[k], &next[j], gap(&now[k], &now[j]));
    }
    return !pushed;
}

static void move(Iteration *it, Circle *next) {
    Circle *now = it->preimage->circles;
    mix(it);
    bool ok = false;
    for (int halvings = 0; !ok && halvings < MOST_HALVINGS; halvings++)
        ok = try_step(it, ldexp(1, -halvings), next);
    for (size_t k = 0; k < it->preimage->count; k++) {
        Circle after = ok ? next[k] : now[k];
        double half_length = modulus(now[k].slit.half);
        it->step[3 * k] = creal(after.centre - now[k].centre) / half_length;
        it->step[3 * k + 1] = cimag(after.centre - now[k].centre) / half_length;
        it->step[3 * k + 2] = (after.radius - now[k].radius) / half_length;
        now[k] = after;
    }
}

/* The series is an exact conformal map onto the outside of its own images of the circles, whatever
 * its errors. So its distance from the slits, at the tips and between the nodes, says how good it
 * is. */
static bool verify(Preimage *p, Error *err) {
    p->miss = p->relative_miss = p->circle_error = p->measure_error = 0;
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
        record_miss(p, circle, modulus(shift), change);
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}

/* A round needs only to be more accurate than the miss that it corrects. Its error is aimed at
 * exp(-9) miss^1.3, where the miss is the best so far as a share of the longest slit. The last
 * rounds, within a factor of 1000 of `tol`, get the full accuracy. */
static double round_log_accuracy(const Iteration *it, double tol, double miss, double full) {
    if (it->rounds > 0 && *it->aim <= 1e3 * tol)
        return full;
    return lesser(full, 9 - 1.3 * log(clamp(miss, 1e-20, 1)));
}

/* The rounds go on until the miss is met, or has stalled at roundoff: for four rounds if it is near
 * its best, and else for twenty. If the verification then finds more than four times `tol`, the
 * nodes were too few, and are chosen for a fiftieth of the error. */
static bool iterate(Iteration *it, double tol, int threads, Circle *next, Error *err) {
    Preimage *p = it->preimage;
    double final_log_accuracy = log(1 / tol), best = INFINITY, longest = 0, extent = 0;
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        longest = greater(longest, modulus(circle->slit.half));
        extent = greater(extent, modulus(circle->slit.centre) + longest);
    }
    for (int stalled = 0, checks = 0;; it->rounds++) {
        double log_accuracy = round_log_accuracy(it, tol, best / longest, final_log_accuracy);
        if (!preimage_solve(p, log_accuracy, threads, it->images, err))
            return false;
        read_misses(it);
        stalled = p->miss < best / 2 || best > ROUNDOFF_MISS * extent ? 0 : stalled + 1;
        best = lesser(p->miss, best);
        bool exhausted =
            (stalled > 3 && p->miss < 4 * best) || stalled > 20 || it->rounds == MOST_ROUNDS;
        if (*it->aim <= tol || exhausted) {
            if (!verify(p, err))
                return false;
            if (*it->aim <= 4 * tol || exhausted || ++checks == MOST_CHECKS)
                return true;
            final_log_accuracy = log_accuracy + 4;
        }
        move(it, next);
    }
}

bool preimage_build(Preimage *p, const Slit *slits, size_t count, PreimageUse use, double tol,
                    int threads, Error *err) {
    if (count > MOST_SLITS)
        return FAIL(err, "the pre-image of %zu slits is too large: the limit is %d", count,
                    MOST_SLITS);
    size_t size = 3 * count;
    Iteration it = {p, use == FOR_THE_MAP ? &p->relative_miss : &p->measure_error, size,
                    .images = NEW(Slit, count, err)};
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
