#include "geometry/scene/new_domain.h"

#include "geometry/scene/solids.h"

static void clear_solids(void *state) {
    solids_clear(state);
}

static bool replace_solids(Domain *domain, Error *err) {
    static const KeptKind solids_kind = {sizeof(Solids), clear_solids};
    if (!domain->outside || domain->outside->shared_count == 0)
        return true;
    XComplex base = domain->base;
    Solids *solids = domain_keep(domain, &solids_kind, err);
    const Node *tree = solids ? solids_replace(solids, domain->outside, &base, err) : NULL;
    if (tree)
        domain->roots[0] = node_root(tree, similarity_shift(-base), false);
    return tree != NULL;
}

Domain *domain_new(Shape *outside, Shape *inside, Complex base, Error *err) {
    Domain *domain = domain_begin(outside, inside, base, err);
    if (domain && replace_solids(domain, err) && domain_finish(domain, err))
        return domain;
    domain_free(domain);
    return NULL;
}
