// What a model's handle owns.
#pragma once

#include "analysis/analysis.h"

struct McmcModel {
  Model model;
  Analysis analysis;
  Json description, answer;
};

// Starts a call: frees the scratch memory of the last one.
static inline Analysis *enter(McmcModel *handle) {
  arena_free(&handle->model.scratch);
  return &handle->analysis;
}
