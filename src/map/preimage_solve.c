/* The map of the outside of given circles onto the outside of slits in given directions theta. With
 * A = i exp(-i theta) and gamma = Im(exp(-i theta) eta), it is phi = zeta + f. */
#include "map/preimage.h"

#include "base/interrupt.h"
#include "bie/equation.h"
#include "bie/fourier.h"

/* Beyond 40 for each circle, more nodes than this mean that some circles all but touch. They take
 * 600 MB. */
enum { MOST_NODES = 400000 };

/* The nodes for a circle of radius R, as a multiple of 4. Take another circle of radius R' whose
 * centre is d away. The series on the first converges like exp(-u k), where the pair's limit point
 * gives
 *
 *     cosh u = (d^2 - R'^2 + R^2) / (2 d R),
 *
 * and n nodes give n / 2 terms. The trapezoidal rule on it converges like (R / (d - R'))^n at the
 * other circle. The bounds of 100 leave a lone circle a few nodes. */
static double nodes_for(const Preimage *p, const Circle *circle, double log_accuracy) {
    double cosh_u = 100, nearest = 100, R = circle->radius;
    for (const Circle *other = p->circles; other < p->circles + p->count; other++) {
        if (other == circle)
            continue;
        double d = modulus(other->centre - circle->centre), gap = d - other->radius;
        cosh_u = lesser(cosh_u, (gap * (d + other->radius) + R * R) / (2 * d * R));
        nearest = lesser(nearest, gap / R);
    }
    return 4 * ceil(1 + log_accuracy * greater(2 / acosh(cosh_u), 1 / log(nearest)) / 4);
}

static bool place_nodes(const Preimage *p, double log_accuracy, Contour *contour, Error *err) {
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        double n = nodes_for(p, circle, log_accuracy);
        size_t first = contour->count;
        if (!(n > 0 && (double)first + n <= MOST_NODES + 40.0 * (double)p->count))
            return FAIL(err, "crowding: the slits lie so close that their circles all but touch");
        if (!interrupt_poll(err) || !contour_extend(contour, (size_t)n, err))
            return false;
        for (size_t j = first; j < contour->count; j++) {
            contour->hi[j] = circle->centre;
            contour->lo[j] = circle->radius * cis(-2 * PI * (double)(j - first) / n);
            contour->dz[j] = -I * contour->lo[j] * (2 * PI / n);
        }
    }
    return true;
}

/* The real function with the Fourier coefficients c, and its first two derivatives. */
static void interpolate(const Complex *c, size_t n, double t, double x[3]) {
    Complex step = cis(t), power = 2;
    x[0] = creal(c[0]);
    x[1] = x[2] = 0;
    for (size_t k = 1; 2 * k < n; k++) {
        power *= step;
        Complex term = c[k] * power;
        x[0] += creal(term);
        x[1] -= (double)k * cimag(term);
        x[2] -= (double)(k * k) * creal(term);
    }
}

/* Newton's method, from the node j at which the values are greatest or least. */
static double extreme(const Complex *c, size_t n, size_t j, double *t) {
    double x[3] = {0}, step = 2 * PI / (double)n, change = 1;
    *t = step * (double)j;
    for (int round = 0; round < 20 && fabs(change) > 1e-14; round++) {
        interpolate(c, n, *t, x);
        change = x[2] != 0 ? clamp(x[1] / x[2], -step, step) : 0;
        *t -= change;
    }
    return x[0];
}

/* In the slit's own frame, phi - centre = (Re(lo) + mu) - i nu and f = mu - i (gamma + nu). */
static bool read_image(Circle *circle, size_t n, const Complex *lo, const double *gamma,
                       const double *mu, double nu, Slit *image, Error *err) {
    Complex along = slit_axis(&circle->slit), *c = circle->a;
    size_t ends[2] = {0, 0};
    for (size_t j = 0; j < n; j++) {
        c[j] = dot(along, lo[j]) + mu[j];
        ends[0] = creal(c[j]) > creal(c[ends[0]]) ? j : ends[0];
        ends[1] = creal(c[j]) < creal(c[ends[1]]) ? j : ends[1];
    }
    if (!fourier_analyse(n, c, err))
        return false;
    double t[2], high = extreme(c, n, ends[0], t), low = extreme(c, n, ends[1], t + 1);
    *image = (Slit){along * CMPLX((high + low) / 2, -nu), along * (high - low) / 2};
    circle->tips[0] = -t[0];
    circle->tips[1] = -t[0] + fmod(t[0] - t[1] + 4 * PI, 2 * PI);
    for (size_t j = 0; j < n; j++)
        c[j] = along * CMPLX(mu[j], -gamma[j]);
    circle->a++;
    circle->terms = n / 2 - 1;
    return fourier_analyse(n, c, err);
}

static bool solve_on(Preimage *p, const Contour *contour, double tol, int threads, Slit *images,
                     Arena *scratch, Error *err) {
    size_t n = contour->count;
    Complex *A = TAKE(scratch, Complex, n, err), *series = TAKE(&p->series, Complex, n, err);
    double *gamma = TAKE(scratch, double, 2 * n + p->count, err);
    if (!A || !series || !gamma)
        return false;
    double *mu = gamma + n, *nu = mu + n;
    for (size_t k = 0; k < contour->curves.n; k++) {
        Curve curve = contour->curves.at[k];
        Complex along = slit_axis(&p->circles[k].slit);
        for (size_t j = curve.first; j < curve.first + curve.n; j++) {
            A[j] = I * conj(along);
            gamma[j] = cross(along, contour->lo[j]);
        }
    }
    Equation equation = {contour, A, tol, threads, .columns = 1};
    bool ok = equation_prepare(&equation, err) && equation_solve(&equation, 1, gamma, mu, nu, err);
    equation_clear(&equation);
    for (size_t k = 0; ok && k < contour->curves.n; k++) {
        size_t j = contour->curves.at[k].first;
        p->circles[k].a = series + j;
        ok = read_image(&p->circles[k], contour->curves.at[k].n, contour->lo + j, gamma + j, mu + j,
                        nu[k], &images[k], err);
    }
    return ok;
}

bool preimage_solve(Preimage *p, double log_accuracy, int threads, Slit *images, Error *err) {
    Contour contour = {0};
    Arena scratch = {0};
    arena_clear(&p->series);
    bool ok = place_nodes(p, log_accuracy, &contour, err) &&
              solve_on(p, &contour, exp(-log_accuracy) / 100, threads, images, &scratch, err);
    p->unknowns = contour.count;
    contour_clear(&contour);
    arena_clear(&scratch);
    return ok;
}
