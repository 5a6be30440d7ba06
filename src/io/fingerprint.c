#include "io/fingerprint.h"

#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/circline.h"

#include <stdlib.h>
#include <string.h>

/* The output function of SplitMix64. The hash of base/table.h is free to change; this is not. */
static uint64_t add_word(uint64_t print, uint64_t word) {
    uint64_t z = (print ^ word) + 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

uint64_t fingerprint_real(uint64_t print, double x) {
    uint64_t bits;
    x += 0.0; /* -0 and 0 are one number */
    memcpy(&bits, &x, sizeof bits);
    return add_word(print, bits);
}

uint64_t fingerprint_bytes(uint64_t print, const char *bytes, size_t size) {
    for (size_t k = 0; k < size; k++)
        print = add_word(print, (unsigned char)bytes[k]);
    return print;
}

/* By value, as two doubles: the bytes of a long double include padding. */
static uint64_t add_real(uint64_t print, XReal x) {
    return fingerprint_real(fingerprint_real(print, (double)x), (double)(x - (double)x));
}

static uint64_t add_point(uint64_t print, XComplex z) {
    return add_real(add_real(print, creall(z)), cimagl(z));
}

static uint64_t add_place(uint64_t print, const Similarity *s) {
    return add_word(add_point(add_point(print, s->a), s->b), s->reflects);
}

static uint64_t add_edge(uint64_t print, const Edge *edge) {
    print = add_word(add_word(print, edge_is_circline(edge)), edge->filled + 1);
    print = add_real(add_point(add_point(print, edge->from), edge->to), edge->span);
    return edge_is_circline(edge) ? add_real(add_point(print, edge->tangent), edge->curvature)
                                  : add_place(add_real(print, edge->begin), &edge->place);
}

static uint64_t add_part(uint64_t print, const Part *part) {
    for (size_t k = 0; k < part->count; k++)
        print = add_edge(print, &part->edges[k]);
    for (size_t k = 0; k < part->spline.spans.n; k++) {
        const SplineSpan *span = &part->spline.spans.at[k];
        print = add_point(add_real(print, span->end), span->origin);
        for (int j = 0; j < span->terms; j++)
            print = add_point(print, span->c[j]);
    }
    return print;
}

/* A shape whose members are being added. There is no recursion: unions nest a million deep. */
typedef struct Visiting {
    const Shape *shape;
    size_t next;
    uint64_t print;
} Visiting;

static Visiting begin(const Shape *shape) {
    uint64_t print = add_place(add_word(0, shape->size), &shape->place);
    return (Visiting){shape, 0, shape->part ? add_part(print, shape->part) : print};
}

/* A finished shape's print is kept in the bits of its entry's number, and is never 0. */
static bool add_shape(uint64_t *print, const Shape *root, Table *finished, Error *err) {
    ARRAY(Visiting) stack = {0};
    uint64_t last = 0;
    bool ok = !root || PUSH(&stack, err, begin(root));
    while (ok && stack.n > 0) {
        Visiting *top = &stack.at[stack.n - 1];
        bool complete = top->next == top->shape->size;
        const Shape *shape = complete ? top->shape : top->shape->members[top->next];
        Entry *entry = table_entry(finished, shape, 0, err);
        if (!entry || !interrupt_poll(err)) {
            ok = false;
        } else if (complete) {
            last = stack.at[--stack.n].print | 1;
            memcpy(&entry->number, &last, sizeof last);
        } else if (memcpy(&last, &entry->number, sizeof last), last) {
            top->print = add_word(top->print, last);
            top->next++;
        } else {
            ok = PUSH(&stack, err, begin(shape));
        }
    }
    free(stack.at);
    *print = add_word(*print, last);
    return ok;
}

bool fingerprint_boundary(const Domain *domain, uint64_t *print, Error *err) {
    Table finished = {0};
    *print = 0;
    bool ok = add_shape(print, domain->outside, &finished, err) &&
              add_shape(print, domain->inside, &finished, err);
    free(finished.entries);
    return ok;
}
