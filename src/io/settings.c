#include "io/settings.h"

#include <string.h>

Settings settings_of(const SolveOptions *options, bool h) {
    Settings settings = {solver_methods[options->method]->name, h, .values = *options};
    for (int k = 0; method_parameters[k].name; k++) {
        const Option *parameter = &method_parameters[k];
        settings.has[k] = strcmp(parameter->method, settings.method) == 0 &&
                          option_number(parameter, options) >= parameter->low;
    }
    return settings;
}

Option settings_parameter(int k) {
    const Option *parameter = &method_parameters[k];
    return (Option){parameter->name, parameter->type,
                    offsetof(Settings, values) + parameter->offset,
                    .low = lesser(parameter->low, 1), .high = 0x1p53};
}
