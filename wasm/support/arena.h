// Memory that is freed all at once, so that no error path has to tidy up.
#pragma once

#include <stddef.h>

typedef struct Block Block;

// A zeroed Arena is empty and ready.
typedef struct {
  Block *newest;
  size_t used; // of the newest block
} Arena;

// Zeroed and 16-byte aligned. Calls mcmc_out_of_memory rather than return NULL.
void *arena_allocate(Arena *arena, size_t count, size_t size);
// A copy of the arena is a mark; this frees what was allocated since the copy was made.
void arena_rewind(Arena *arena, Arena mark);
void arena_free(Arena *arena);
void *arena_grow(Arena *arena, const void *items, int count, int *capacity, size_t size);
char *arena_text(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
// 2000 as "2,000", for counts below a million.
const char *arena_grouped(Arena *arena, int count);

// Zeros, with room after them for SIMD loops that run past the end.
double *new_vector(Arena *arena, int length);
double *copy_vector(Arena *arena, const double *values, int length);

#define NEW(arena, type, count) ((type *)arena_allocate(arena, (size_t)(count), sizeof(type)))

// A growing array. A zeroed one is empty.
#define LIST(type)                                                                                 \
  struct {                                                                                         \
    __typeof__(type) *items;                                                                       \
    int count, capacity;                                                                           \
  }

#define PUSH(arena, list, ...)                                                                     \
  do {                                                                                             \
    if ((list).count == (list).capacity)                                                           \
      (list).items =                                                                               \
          arena_grow(arena, (list).items, (list).count, &(list).capacity, sizeof *(list).items);   \
    (list).items[(list).count] = (__VA_ARGS__);                                                    \
    (list).count++;                                                                                \
  } while (0)

typedef LIST(const char *) Texts;
typedef LIST(int) Indices;
typedef LIST(double) Numbers;
