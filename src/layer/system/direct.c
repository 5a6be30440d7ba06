#include "layer/system/direct.h"

#include "base/interrupt.h"
#include "layer/system/entries.h"
#include "numerics/parallel.h"

#include <stdlib.h>
#include <string.h>

/* A block of n nodes costs about n^3 units of work. As timed, iteration costs as much as the first
 * number of units for each unknown, and the second besides. Coasts and fractal curves need half. */
static const double WORK_OF_ITERATION = 8e4, WORK_OF_ANY_SOLVE = 1e8;

/* To that comes this times the cube of each element's unknowns. */
static const double WORK_OF_A_PATCH = 100;

/* The stages still to come cost at least this many times the one at hand. */
static const double STAGES_TO_COME = 2;

/* The reduction of the blocks of one stage, which do not depend on each other. */
typedef struct Stage {
    const Entries *entries;
    Block **blocks;
    size_t count, shares;
    double threshold;
    Workspace *workspaces; /* one for each share */
    Arena *factors;        /* likewise */
} Stage;

static bool join_halves(Block *block, Arena *arena, Error *err) {
    NodeList one = block_skeleton(block->halves[0]), other = block_skeleton(block->halves[1]);
    block->nodes = (NodeList){TAKE(arena, uint32_t, one.n + other.n, err), one.n + other.n};
    if (!block->nodes.at)
        return false;
    memcpy(block->nodes.at, one.at, one.n * sizeof *one.at);
    memcpy(block->nodes.at + one.n, other.at, other.n * sizeof *other.at);
    return true;
}

/* The halves bring their reduced matrices; between them, the entries are those of the system. */
static void fill_own_matrix(const Entries *entries, Workspace *w, Block *block, double *out) {
    size_t size = block->nodes.n, at = 0;
    if (!block->halves[0]) {
        entries_own(entries, w, block->nodes, out);
        return;
    }
    NodeList one = block_skeleton(block->halves[0]), other = block_skeleton(block->halves[1]);
    entries_between(entries, w, one, other, out + one.n * size, out + one.n, size);
    for (int k = 0; k < 2; k++) {
        Block *half = block->halves[k];
        size_t rank = block_skeleton(half).n;
        for (size_t j = 0; j < rank; j++)
            memcpy(out + (at + j) * size + at, half->matrix + j * rank, rank * sizeof *out);
        free(half->matrix);
        half->matrix = NULL;
        at += rank;
    }
}

/* In a thin gap along the capture circle, all potentials are small, and so must the threshold be.
 */
static double least_diagonal(const double *matrix, size_t size) {
    double least = 1;
    for (size_t k = 0; k < size; k++)
        least = lesser(least, fabs(matrix[k * (size + 1)]));
    return least;
}

/* Other blocks of the stage read this one's nodes, so they are put in order only afterwards. */
static bool reduce(const Stage *stage, size_t share, Block *block, Error *err) {
    Workspace *w = &stage->workspaces[share];
    Arena *factors = &stage->factors[share];
    Reduction *reduction = &block->reduction;
    size_t size = block->nodes.n, rows;
    if (!entries_outside(stage->entries, w, block, stage->threshold, &rows, err))
        return false;
    fill_own_matrix(stage->entries, w, block, w->own.at);
    double threshold = stage->threshold * least_diagonal(w->own.at, size);
    if (!interpolation_find(&reduction->skeleton, rows, (int)size, w->outside.at, threshold,
                            factors, err))
        return false;
    size_t rank = reduction->skeleton.rank;
    return (block->matrix = NEW(double, rank *rank, err)) &&
           reduction_factor(reduction, w->own.at, block->matrix, factors, err);
}

static bool reduce_share(void *context, size_t share, Error *err) {
    const Stage *stage = context;
    for (size_t k = share; k < stage->count; k += stage->shares)
        if (!interrupt_poll(err) || !reduce(stage, share, stage->blocks[k], err))
            return false;
    return true;
}

/* Puts the skeleton first, and marks the other nodes as gone. */
static bool eliminate(Entries *entries, Block *block, Arena *arena, Error *err) {
    const Interpolation *skeleton = &block->reduction.skeleton;
    uint32_t *ordered = TAKE(arena, uint32_t, skeleton->size, err);
    for (int k = 0; ordered && k < skeleton->size; k++) {
        ordered[k] = block->nodes.at[skeleton->order[k]];
        entries->eliminated[ordered[k]] = k >= skeleton->rank;
    }
    block->nodes.at = ordered;
    return ordered != NULL;
}

/* Gathers the stage that starts at stage->blocks, and sets its cost. */
static bool begin_stage(Direct *direct, Stage *stage, double *work, Error *err) {
    Block **end = direct->blocks.in_stages + direct->blocks.count, **at = stage->blocks;
    *work = 0;
    for (; at < end && (*at)->stage == stage->blocks[0]->stage; at++) {
        if ((*at)->halves[0] && !join_halves(*at, &direct->arena, err))
            return false;
        int size = (*at)->nodes.n;
        direct->largest = size > direct->largest ? size : direct->largest;
        *work += (double)size * size * size;
    }
    stage->count = at - stage->blocks;
    return true;
}

/* The preconditioner factors each element with its neighbours, which is dear if they are large. */
static double work_of_iteration(const Mesh *mesh) {
    double work = WORK_OF_ITERATION * (double)mesh->unknowns + WORK_OF_ANY_SOLVE;
    for (size_t k = 0; k < mesh->elements.n; k++)
        work += WORK_OF_A_PATCH * pow(mesh->elements.at[k].grid.n, 3);
    return work;
}

static bool reduce_all(Direct *direct, Entries *entries, Stage *stage, Error *err) {
    double spent = 0, work, budget = work_of_iteration(entries->c->mesh);
    for (size_t done = 0; done < direct->blocks.count; done += stage->count) {
        stage->blocks = direct->blocks.in_stages + done;
        if (!begin_stage(direct, stage, &work, err))
            return false;
        spent += work;
        if (spent + STAGES_TO_COME * work > budget)
            return true;
        if (!parallel_for(entries->c->threads,
                          stage->count < stage->shares ? stage->count : stage->shares, reduce_share,
                          stage, err))
            return false;
        for (size_t k = 0; k < stage->count; k++)
            if (!eliminate(entries, stage->blocks[k], &direct->arena, err))
                return false;
    }
    direct->factored = true;
    return true;
}

/* A block's digits do not depend on the share that it falls in, so there is one for each thread. */
bool direct_factor(Direct *direct, const Collocation *c, const Corrections *corrections,
                   double threshold, Error *err) {
    Entries entries = {0};
    size_t shares = c->threads;
    Stage stage = {&entries, .shares = shares, .threshold = threshold,
                   .workspaces = NEW(Workspace, shares, err), .factors = NEW(Arena, shares, err)};
    direct->unknowns = c->mesh->unknowns;
    bool ok = stage.workspaces && stage.factors &&
              blocks_build(&direct->blocks, c, &direct->arena, err) &&
              entries_begin(&entries, c, corrections, &direct->blocks, err) &&
              reduce_all(direct, &entries, &stage, err);
    for (size_t k = 0; k < direct->blocks.count; k++)
        free(direct->blocks.in_stages[k]->matrix);
    for (size_t k = 0; stage.workspaces && stage.factors && k < shares; k++) {
        workspace_clear(&stage.workspaces[k]);
        arena_adopt(&direct->arena, &stage.factors[k]);
    }
    free(stage.workspaces);
    free(stage.factors);
    entries_clear(&entries);
    if (!direct->factored)
        direct_clear(direct);
    return ok;
}

void direct_clear(Direct *direct) {
    arena_clear(&direct->arena);
    *direct = (Direct){0};
}

typedef void ReductionStep(const Reduction *reduction, int columns, double *values);

static void step(const Direct *direct, const Block *block, ReductionStep *take, int columns,
                 double *data, double *local) {
    size_t size = block->nodes.n;
    for (size_t c = 0; c < (size_t)columns; c++)
        for (size_t k = 0; k < size; k++)
            local[c * size + k] = data[c * direct->unknowns + block->nodes.at[k]];
    take(&block->reduction, columns, local);
    for (size_t c = 0; c < (size_t)columns; c++)
        for (size_t k = 0; k < size; k++)
            data[c * direct->unknowns + block->nodes.at[k]] = local[c * size + k];
}

/* Nothing lies outside the root, so its skeleton is empty, and its forward step solves it. */
bool direct_solve(const Direct *direct, int columns, double *data, Error *err) {
    double *local = NEW(double, (size_t)direct->largest *columns, err);
    for (size_t k = 0; local && k < direct->blocks.count; k++)
        step(direct, direct->blocks.in_stages[k], reduction_forward, columns, data, local);
    for (size_t k = direct->blocks.count; local && k-- > 0;)
        step(direct, direct->blocks.in_stages[k], reduction_backward, columns, data, local);
    free(local);
    return local != NULL;
}
