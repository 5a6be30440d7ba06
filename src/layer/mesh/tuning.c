#include "layer/mesh/tuning.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

MeshTuning mesh_tuning[2] = {
    [GOAL_INTEGRALS] =
        {
            .series_share = 0.06,
            .panel_factor = 0.2,
            .vertex_strength = 1,
            .vertex_digits = 3,
            .chart_digits = 0,
            .crossing_digits = 9,
            .spare_order = -0.3,
            .vertex_cut = 0.3,
        },
    [GOAL_POTENTIALS] =
        {
            .series_share = 0.25,
            .panel_factor = 30,
            .vertex_strength = 0.1,
            .vertex_digits = 0,
            .chart_digits = 3,
            .crossing_digits = 0,
            .spare_order = 0.3,
            .vertex_cut = 0.4,
        },
};

static bool graded;

static void read_environment(void) {
    const char *value = getenv("GFUN_UNGRADED");
    graded = !value || strcmp(value, "1") != 0;
}

bool mesh_is_graded(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_environment);
    return graded;
}
