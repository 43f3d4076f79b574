/* The XOR paper's miss drop: bits flip in the signatures of a node's children, an even number in
 * every column, so the node's own signature stays the same. docs/missdrop.md derives the values. */
#ifndef TREELAB_HARNESS_MISSDROP_MISSDROP_H
#define TREELAB_HARNESS_MISSDROP_MISSDROP_H

#include <treelab/error.h>

enum { MISSDROP_MOST_BITS = 64, MISSDROP_MOST_CHILDREN = 1000, MISSDROP_MOST_THREADS = 1024 };

typedef struct missdrop_point {
    uint32_t bits;     /* the paper's M: columns */
    uint32_t children; /* N: rows */
    uint32_t flips;    /* i: at most M times N */
} missdrop_point;

/* The point at which about `percent` of the bits flip: the paper's p. The count is the nearest even
 * one, as the paper assumes; on its grid that is exact. */
missdrop_point missdrop_at_percent(uint32_t bits, uint32_t children, double percent);

/* TL_BAD_ARGUMENT for a point past the limits. The functions below check this themselves. */
tl_status missdrop_check(missdrop_point point, tl_error *error);

/* A value below about 1e-140 may be given as 0. */
typedef struct missdrop_values {
    double paper;   /* equation 4, as printed */
    double uniform; /* exact, if any set of `flips` bits is as likely as another (section 5.1) */
    double capped;  /* exact, for the process that section 6 simulates */
} missdrop_values;

tl_status missdrop_calculate(missdrop_point point, missdrop_values *values, tl_error *error);

typedef struct missdrop_plan {
    uint64_t trials; /* at least 1 */
    uint32_t seed;
    double confidence; /* of the interval, between 0 and 1 */
    unsigned threads;  /* 0: one a core. The result does not depend on it. */
    /* Optional. Called on the caller's thread, with a NULL context. */
    void (*progress)(void *context, const char *task, uint64_t done, uint64_t total);
} missdrop_plan;

typedef struct missdrop_estimate {
    uint64_t misses;
    double rate;
    double low; /* the confidence interval */
    double high;
} missdrop_estimate;

/* Runs section 6's process. Each point draws its own numbers, so a grid may share one seed. */
tl_status missdrop_simulate(missdrop_point point, const missdrop_plan *plan,
                            missdrop_estimate *estimate, tl_error *error);

#endif
