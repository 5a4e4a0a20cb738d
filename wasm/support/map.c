#include "support/map.h"

#include <string.h>

// The finaliser of SplitMix64.
static uint64_t scramble(uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31);
}

uint64_t hash_mix(uint64_t hash, uint64_t more) {
  return scramble(scramble(hash + 0x9e3779b97f4a7c15U) + more);
}

uint64_t hash_number(uint64_t hash, double number) {
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  return hash_mix(hash, bits);
}

uint64_t hash_text(const char *text) {
  uint64_t hash = 0;
  for (; *text; text++)
    hash = hash_mix(hash, (unsigned char)*text);
  return hash;
}

static MapEntry *find(const Map *map, uint64_t key) {
  uint64_t mask = (uint64_t)map->capacity - 1;
  uint64_t slot = key & mask;
  while (map->entries[slot].value && map->entries[slot].key != key)
    slot = (slot + 1) & mask;
  return &map->entries[slot];
}

void *map_get(const Map *map, uint64_t key) {
  return map->capacity ? find(map, key)->value : NULL;
}

void map_put(Arena *arena, Map *map, uint64_t key, void *value) {
  if (2 * map->count >= map->capacity) {
    int capacity = map->capacity ? 4 * map->capacity : 64;
    Map larger = {NEW(arena, MapEntry, capacity), map->count, capacity};
    for (int i = 0; i < map->capacity; i++)
      if (map->entries[i].value)
        *find(&larger, map->entries[i].key) = map->entries[i];
    *map = larger;
  }
  MapEntry *entry = find(map, key);
  map->count += !entry->value;
  *entry = (MapEntry){key, value};
}
