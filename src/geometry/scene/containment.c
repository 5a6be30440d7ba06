#include "geometry/scene/containment.h"

#include "geometry/scene/locator.h"

/* The domain keeps a locator from the first question on. */
static void clear_locator(void *state) {
    locator_free(*(Locator **)state);
}

static const KeptKind locator_kind = {sizeof(Locator *), clear_locator};

size_t containment_bytes(const Domain *domain) {
    Locator **kept = domain_kept(domain, &locator_kind);
    return kept && *kept ? locator_bytes(*kept) : 0;
}

/* Beside an edge, the part itself says whether the point lies on it. */
bool domain_contains(Domain *domain, Complex z, bool *contains, Error *err) {
    XComplex from_base = (XComplex)z - domain->base;
    Locator **kept = domain_keep(domain, &locator_kind, err);
    Location location;
    Placed cover = {0};
    if (kept && !*kept)
        *kept = locator_new(domain, INFINITY, err);
    if (!kept || !*kept || !locator_find(*kept, from_base, &location, err) ||
        (location.on_border && !domain_covering(domain, from_base, &cover, err)))
        return false;
    *contains = location.reached && !cover.node;
    return true;
}
