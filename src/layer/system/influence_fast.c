/* The fast multipole method sums the point masses and their mirror images; a sparse correction
 * then puts each element's exact potential in their place at the targets near it. */
#include "layer/system/influence.h"

#include "base/interrupt.h"
#include "numerics/parallel.h"

#include <stdlib.h>

enum { POINTS_BETWEEN_POLLS = 4096 };

/* The points, followed by their mirror images if `images_in` is not NULL. */
static bool to_fmm_points(const Points *points, const Kernel *images_in, FmmPoints *out,
                          Arena *arena, Error *err) {
    size_t count = points->count, all = images_in ? 2 * count : count;
    Complex *hi = TAKE(arena, Complex, 2 * all, err);
    for (size_t k = 0; hi && k < all; k++) {
        if (k % POINTS_BETWEEN_POLLS == 0 && !interrupt_poll(err))
            return false;
        size_t own = k < count ? k : k - count;
        hi[k] = points_anchor(points, own);
        hi[all + k] =
            points_offset(points, own) + (k < count ? 0 : kernel_to_image(images_in, points, own));
    }
    *out = (FmmPoints){all, hi, hi ? hi + all : NULL};
    return hi != NULL;
}

bool influence_plan(Influence *influence, double tol, int threads, Error *err) {
    Arena arena = {0};
    const Kernel *kernel = &influence->kernel;
    FmmPoints sources, targets;
    if (to_fmm_points(influence->nodes, kernel_has_images(kernel) ? kernel : NULL, &sources, &arena,
                      err) &&
        to_fmm_points(influence->targets, NULL, &targets, &arena, err))
        influence->fmm = fmm_new(sources, targets, clamp(tol, 1e-15, 1e-3), threads, err);
    arena_clear(&arena);
    return influence->fmm && (influence->corrections = corrections_find(influence, threads, err));
}

void influence_clear(Influence *influence) {
    corrections_free(influence->corrections);
    fmm_free(influence->fmm);
    influence->corrections = NULL;
    influence->fmm = NULL;
}

typedef struct Application {
    const Influence *influence;
    const double *masses;
    double *out;
} Application;

/* The kernel is symmetric, so it is the sources that are reflected, and its constant term is taken
 * at them. This adds that term, and the corrections, to one column. */
static bool correct_column(void *context, size_t column, Error *err) {
    const Application *a = context;
    const Influence *influence = a->influence;
    const double *masses = a->masses + column * influence->nodes->count;
    double *out = a->out + column * influence->targets->count;
    Precise constant = precise(0);
    (void)err;
    for (size_t j = 0; j < influence->nodes->count; j++)
        precise_accumulate(
            &constant, masses[j] * kernel_constant_term(&influence->kernel, influence->nodes, j));
    for (size_t i = 0; i < influence->targets->count; i++)
        out[i] += (double)constant.value;
    corrections_apply(influence->corrections, influence->mesh, masses, out);
    return true;
}

bool influence_apply_plan(const Influence *influence, int columns, const double *masses,
                          double *out, int threads, Error *err) {
    size_t count = influence->nodes->count,
           all = kernel_has_images(&influence->kernel) ? 2 * count : count;
    double *charges = NEW(double, all *columns, err);
    for (int c = 0; charges && c < columns; c++)
        for (size_t j = 0; j < all; j++)
            charges[c * all + j] =
                j < count ? -masses[c * count + j] : masses[c * count + j - count];
    bool ok =
        charges && fmm_log(influence->fmm, columns, charges, out, threads, err) &&
        parallel_for(threads, columns, correct_column, &(Application){influence, masses, out}, err);
    free(charges);
    return ok;
}
