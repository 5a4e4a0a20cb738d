// Words that the model's description shares with the catalog.
#ifndef MODEL_DESCRIBE_H
#define MODEL_DESCRIBE_H

#include "density/distribution.h"

const char *domain_name(Domain domain);

#endif
