// Writes JSON. Every function takes the member's key, or NULL inside an array and at the top.
#pragma once

#include "support/arena.h"
#include <stdbool.h>

typedef struct {
  Arena arena;
  LIST(char) text;
} Json;

// Discards the previous answer.
Json *json_begin(Json *json);
const char *json_end(Json *json);

void json_open(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);
void json_number(Json *json, const char *key, double value);
void json_boolean(Json *json, const char *key, bool value);
// NULL is written as null, by these two.
void json_string(Json *json, const char *key, const char *value);
void json_numbers(Json *json, const char *key, const double *values, int count);
void json_strings(Json *json, const char *key, const char *const *values, int count);
