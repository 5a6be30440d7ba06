#include "layer/mesh/tuning.h"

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
