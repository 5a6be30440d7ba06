#include "numerics/potential.h"

#include "numerics/isa.h"

ISA_DECLARE(const Potentials, potentials);

const Potentials *potentials(void) {
    return ISA_PICK(potentials);
}
