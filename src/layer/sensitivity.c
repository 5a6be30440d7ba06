#include "layer/sensitivity.h"

#include "numerics/random.h"

#include <stdlib.h>

/* The share of an element's greatest residual that is counted beside its mean, for what no mean
 * over the check points shows. */
static const double UNSEEN_SHARE = 0.05;

/* Under a hidden source the whole peak acts on that source, and is counted without its margin. */
static const double HIDDEN_SHARE = 1.0 / 3;

/* A question counts each sample twice, so this makes up the RESIDUAL_SAFETY of 3. */
static const double PROJECTED_SAFETY = 1.5;

/* Samples below this share of tol are not kept. */
static const double NEGLIGIBLE_SHARE = 0.05;

/* An element's mass answers to the mean of its residual, and to the rounding of its equations. The
 * checks have half of the rule's weight, hence the 2. */
static double perturbation_size(const Solution *s, size_t k) {
    const ElementError *error = &s->error.elements[k];
    const Element *e = &s->mesh.elements.at[k];
    double constant = constants_at(&s->constants, s->columns.constants, e->site.label);
    const size_t *extras = s->system.collocation.extra.first + k;
    double share = extras[1] > extras[0] ? HIDDEN_SHARE : UNSEEN_SHARE;
    return 2 * fabs(error->mean_residual) + share * error->reducible +
           DBL_EPSILON * (1 + fabs(s->columns.data[e->grid.first]) + fabs(constant));
}

/* Each element gets its size times a number from -2 to 2. The elements of a piece share that
 * number, as the errors of one wall share their sign. */
static void fill_sample(const Solution *s, int sample, double *values) {
    for (size_t k = 0; k < s->mesh.elements.n; k++) {
        const Element *e = &s->mesh.elements.at[k];
        const Piece *piece = e->site.piece;
        Random random = random_stream(sample, piece ? (size_t)(piece - s->scene.pieces.at) : ~k);
        double value = perturbation_size(s, k) * (4 * random_uniform(&random) - 2);
        for (int j = 0; j < e->grid.n; j++)
            values[e->grid.first + j] = value;
    }
}

/* The first sample is no guess. Collocation leaves the residual p with small integrals against the
 * densities of each element; data that have the same integrals give the first-order error of every
 * sum of masses. With l_j the Lagrange polynomial of node j, those data are int p l_j / int l_j. */
static void fill_projected_residual(const Solution *s, double *values) {
    for (size_t k = 0; k < s->mesh.elements.n; k++) {
        const Element *e = &s->mesh.elements.at[k];
        const Rule *rule = e->grid.rule;
        const double *p = s->columns.residuals + e->grid.first_check;
        for (int j = 0; !e->kind->equation && j < e->grid.n; j++) {
            double integral = 0;
            for (int i = 0; i < rule->checks; i++)
                integral += rule->weight[rule->n + i] * p[i] * rule->interpolate[i * rule->n + j];
            values[e->grid.first + j] = PROJECTED_SAFETY * integral / rule->weight[j];
        }
    }
}

/* A sample has the total 0, so no sum over some of its masses exceeds half of their variation. */
bool sensitivity_find(Sensitivity *sensitivity, Solution *s, Error *err) {
    size_t n = s->mesh.unknowns;
    double *masses = NEW(double, SENSITIVITY_SAMPLES *n + s->constants.count, err), bound = 0;
    *sensitivity = (Sensitivity){masses, 0};
    if (masses)
        fill_projected_residual(s, masses);
    for (int k = 1; masses && k < SENSITIVITY_SAMPLES; k++)
        fill_sample(s, k, masses + k * n);
    if (!masses || !system_solve_approximately(&s->system, SENSITIVITY_SAMPLES, masses, err))
        return false;
    for (int k = 0; k < SENSITIVITY_SAMPLES; k++) {
        constants_impose(&s->constants, NULL, masses + k * n, masses + SENSITIVITY_SAMPLES * n);
        bound = greater(bound, masses_variation((int)n, masses + k * n) / 2);
    }
    if (bound > 0 && bound <= NEGLIGIBLE_SHARE * s->problem.tol) {
        free(masses);
        *sensitivity = (Sensitivity){NULL, bound};
    }
    return true;
}
