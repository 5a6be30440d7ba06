/* The declaration of an option, from which its parsing, its errors and its help follow. */
#ifndef GFUN_BASE_OPTION_H
#define GFUN_BASE_OPTION_H

#include <stddef.h>
#include <stdint.h>

/* The types of options, each with the C type into which it is read. */
typedef enum OptionType {
    OPTION_REAL,    /* double, from `low` to `high` */
    OPTION_INTEGER, /* int64_t, from `low` to `high` */
    OPTION_BOOLEAN, /* bool */
    OPTION_CHOICE,  /* int64_t: the k for which choice(k) is the string */
    OPTION_TEXT,    /* const char *, which the table keeps alive */
    OPTION_POINT,   /* Complex */
    OPTION_SHAPE,   /* Shape *, which the table keeps alive */
    OPTION_TABLE,   /* bool: whether it was given; the caller reads it */
} OptionType;

typedef struct Option {
    const char *name;
    OptionType type;
    size_t offset; /* in the structure that receives it */
    const char *help;
    double low, high;
    const char *(*choice)(int k); /* NULL after the last */
    double preset;                /* the default of a number, unless this is 0 */
    const char *method;           /* the one method that takes it, or NULL */
} Option;

/* The member of the structure `values` that holds an OPTION_REAL or an OPTION_INTEGER. */
static inline double option_number(const Option *option, const void *values) {
    const void *member = (const char *)values + option->offset;
    return option->type == OPTION_REAL ? *(const double *)member : (double)*(const int64_t *)member;
}

static inline void option_set_number(const Option *option, void *values, double x) {
    void *member = (char *)values + option->offset;
    if (option->type == OPTION_REAL)
        *(double *)member = x;
    else
        *(int64_t *)member = (int64_t)x;
}

#endif
