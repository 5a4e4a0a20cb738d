// A model's lines and data, for web/formats to write as R. Unlike the translation to Stan, this
// reads the syntax, which is nearly R already, so that the lines stay as their author wrote them.
#pragma once

#include "model/model.h"

// As RModel in web/engine/description.ts. A numeric column that `step` names is written too.
void write_r_model(Model *model, const char *step, Json *json);
