// A hash table keyed by 64-bit hashes. Equal hashes count as equal keys: among the million keys
// that the engine's limits allow, a chance collision has a probability below 1e-7.
#pragma once

#include "support/arena.h"
#include <stdint.h>

typedef struct {
  uint64_t key;
  void *value;
} MapEntry;

// A zeroed Map is empty.
typedef struct {
  MapEntry *entries;
  int count, capacity;
} Map;

uint64_t hash_mix(uint64_t hash, uint64_t more);
uint64_t hash_number(uint64_t hash, double number);
uint64_t hash_text(const char *text);

// NULL when the key is absent.
void *map_get(const Map *map, uint64_t key);
void map_put(Arena *arena, Map *map, uint64_t key, void *value);
