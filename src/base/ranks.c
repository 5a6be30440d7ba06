#include "base/ranks.h"

Ranks ranks = {.count = 1};
