#include "support/arena.h"

#include "mcmc.h"
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 32768, ALIGNMENT = 16, VECTOR_PADDING = 8 };

struct Block {
  Block *older;
  size_t size;
  char *bytes;
};

void *arena_allocate(Arena *arena, size_t count, size_t size) {
  if (count > (INT32_MAX - BLOCK_BYTES) / size)
    mcmc_out_of_memory();
  size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (!arena->newest || arena->used + bytes > arena->newest->size) {
    size_t room = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
    Block *block = malloc(sizeof(Block) + ALIGNMENT + room);
    if (!block)
      mcmc_out_of_memory();
    char *start = (char *)(block + 1);
    *block = (Block){arena->newest, room, start + (-(uintptr_t)start % ALIGNMENT)};
    *arena = (Arena){block, 0};
  }
  char *memory = arena->newest->bytes + arena->used;
  arena->used += bytes;
  return memset(memory, 0, bytes);
}

void arena_rewind(Arena *arena, Arena mark) {
  while (arena->newest != mark.newest) {
    Block *older = arena->newest->older;
    free(arena->newest);
    arena->newest = older;
  }
  arena->used = mark.used;
}

void arena_free(Arena *arena) {
  arena_rewind(arena, (Arena){0});
}

void *arena_grow(Arena *arena, const void *items, int count, int *capacity, size_t size) {
  int larger = 2 * count + 4;
  void *grown = arena_allocate(arena, larger, size);
  *capacity = larger;
  return count ? memcpy(grown, items, count * size) : grown;
}

char *arena_text(Arena *arena, const char *text, size_t length) {
  return memcpy(NEW(arena, char, length + 1), text, length);
}

char *arena_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = NEW(arena, char, size);
  va_start(arguments, format);
  vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

const char *arena_grouped(Arena *arena, int count) {
  return count < 1000 ? arena_format(arena, "%d", count)
                      : arena_format(arena, "%d,%03d", count / 1000, count % 1000);
}

double *new_vector(Arena *arena, int length) {
  return NEW(arena, double, length > 1 ? length + VECTOR_PADDING : 2);
}

double *copy_vector(Arena *arena, const double *values, int length) {
  return memcpy(new_vector(arena, length), values, length * sizeof(double));
}
