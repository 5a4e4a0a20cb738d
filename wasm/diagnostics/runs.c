// Radix sort of draws, and what is read off the sorted order.
#include "diagnostics/runs.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS, PASSES = 3, FEW_RUNS = 64 };

// An integer that ascends as the double does.
static uint64_t ordinal(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits ^ (-(bits >> 63) | UINT64_C(1) << 63);
}

static void insertion_sort(const Run *from, Run *to, int count) {
  for (int i = 0; i < count; i++) {
    Run run = from[i];
    int place = i;
    for (; place > 0 && to[place - 1].value > run.value; place--)
      to[place] = to[place - 1];
    to[place] = run;
  }
}

// The leading 33 bits of the distance from the least value: all that three passes can sort by.
typedef struct {
  uint64_t least;
  int shift;
} Key;

static Key choose_key(const Run *runs, int count) {
  uint64_t least = UINT64_MAX;
  uint64_t greatest = 0;
  for (int i = 0; i < count; i++) {
    uint64_t bits = ordinal(runs[i].value);
    least = bits < least ? bits : least;
    greatest = bits > greatest ? bits : greatest;
  }
  int shift = 0;
  while ((greatest - least) >> shift >> (PASSES * DIGIT_BITS))
    shift++;
  return (Key){least, shift};
}

static uint64_t key_of(Key key, const Run *run) {
  return (ordinal(run->value) - key.least) >> key.shift;
}

// An odd number of passes between the two arrays ends in `to`.
static void sort_by_key(Key key, Run *from, Run *to, int count) {
  int places[PASSES][DIGITS] = {{0}};
  for (int i = 0; i < count; i++) {
    uint64_t bits = key_of(key, from + i);
#pragma unroll
    for (int pass = 0; pass < PASSES; pass++)
      places[pass][(bits >> pass * DIGIT_BITS) % DIGITS]++;
  }
  for (int pass = 0; pass < PASSES; pass++) {
    int *place = places[pass];
    for (int digit = 0, below = 0; digit < DIGITS; digit++) {
      int size = place[digit];
      place[digit] = below;
      below += size;
    }
    Key digit = {key.least, key.shift + pass * DIGIT_BITS};
    for (int i = 0; i < count; i++)
      to[place[key_of(digit, from + i) % DIGITS]++] = from[i];
    Run *filled = to;
    to = from;
    from = filled;
  }
}

// Sorts into `to`, and spoils `from`. Values that share a key differ in under 33 bits, so the
// recursion on them goes one level deep and the cost is linear for any input.
static void sort(Run *from, Run *to, int count) {
  if (count <= FEW_RUNS) {
    insertion_sort(from, to, count);
    return;
  }
  Key key = choose_key(from, count);
  sort_by_key(key, from, to, count);
  for (int i = 1; i < count; i++) {
    if (!(to[i].value < to[i - 1].value))
      continue;
    uint64_t shared = key_of(key, to + i);
    int first = i - 1;
    while (first > 0 && key_of(key, to + first - 1) == shared)
      first--;
    while (i < count && key_of(key, to + i) == shared)
      i++;
    for (int j = first; j < i; j++)
      from[j] = to[j];
    sort(from + first, to + first, i - first);
  }
}

Runs sort_runs(const double *values, int count, Run *room, Run *scratch) {
  // The open run is written at every draw, as a branch on rejections can't be predicted.
  int last = 0;
  int start = 0;
  for (int i = 0; i < count; i++) {
    bool moved = values[i] != values[i - (i > 0)];
    last += moved;
    start = moved ? i : start;
    scratch[last] = (Run){values[i], start, i - start + 1};
  }
  Runs runs = {room, count > 0 ? last + 1 : 0, count};
  sort(scratch, room, runs.count);
  return runs;
}

void truncate_runs(Runs *runs, int draws) {
  if (draws >= runs->draws)
    return;
  int kept = 0;
  for (int i = 0; i < runs->count; i++) {
    Run run = runs->items[i];
    int left = draws - run.start;
    run.repeats = run.repeats < left ? run.repeats : left;
    runs->items[kept] = run;
    kept += left > 0;
  }
  runs->count = kept;
  runs->draws = draws;
}

// The distances fall and then rise along the sorted runs, so the farthest left is at one end.
Runs fold_runs(Runs runs, double centre, Run *room) {
  int low = 0;
  int high = runs.count - 1;
  for (int place = high; place >= 0; place--) {
    int take_low = centre - runs.items[low].value > runs.items[high].value - centre;
    room[place] = runs.items[high + take_low * (low - high)];
    room[place].value = fabs(room[place].value - centre);
    low += take_low;
    high -= 1 - take_low;
  }
  return (Runs){room, runs.count, runs.draws};
}

void run_quantiles(Runs runs, const double *probabilities, int count, double *out) {
  const Run *run = runs.items;
  int below = 0;
  for (int i = 0; i < count; i++) {
    if (!(runs.draws > 0 && probabilities[i] >= 0 && probabilities[i] <= 1)) {
      out[i] = NAN;
      continue;
    }
    double position = 1 + (runs.draws - 1) * probabilities[i];
    int rank = (int)position;
    while (below >= rank)
      below -= (--run)->repeats;
    while (below + run->repeats < rank)
      below += (run++)->repeats;

    double share = position - rank;
    bool between = share > 0 && below + run->repeats == rank && run[1].value != run->value;
    out[i] = between ? (1 - share) * run->value + share * run[1].value : run->value;
  }
}
