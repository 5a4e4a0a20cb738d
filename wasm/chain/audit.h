// Looks at a chain now and then for mass that arithmetic is losing. R-hat and ESS can't see such a
// loss, as every chain suffers it alike.
#pragma once

#include "chain/chain.h"

typedef struct Audit Audit;

Audit *audit_new(Chain *chain);
// Adds to the chain's warnings. It draws no random numbers, and leaves the chain as it was.
void audit_state(Chain *chain, Audit *audit);
