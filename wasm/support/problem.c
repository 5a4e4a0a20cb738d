#include "support/problem.h"

#include <string.h>

enum { LONGEST_QUOTE = 70, LONGEST_COMPARED = 40, MOST_LISTED = 8 };

void problem_set(Problem *problem, Place place, const char *message) {
  if (!problem->message)
    *problem = (Problem){.arena = problem->arena, .message = message, .place = place};
}

void json_place(Json *json, Place place) {
  json_number(json, "line", place.line);
  json_number(json, "column", place.column);
  json_number(json, "start", place.start);
  json_number(json, "end", place.end);
}

const char *problem_json(const Problem *problem, Json *json) {
  if (!problem->message)
    return NULL;
  json_open(json_begin(json), NULL, '{');
  json_string(json, "message", problem->message);
  json_string(json, "source", problem->in_step ? "step" : "model");
  json_place(json, problem->place);
  json_close(json, '}');
  return json_end(json);
}

const char *quote(Arena *arena, Place place) {
  char text[LONGEST_QUOTE + 4];
  int length = 0;
  const char *next = place.from;
  for (; next < place.to; next++) {
    bool continuation = (*next & 0xc0) == 0x80, space = strchr(" \t\r\n", *next);
    if (length >= LONGEST_QUOTE + (continuation ? 3 : 0))
      break;
    if (*next != '`' && !(space && length && text[length - 1] == ' '))
      text[length++] = (char)(space ? ' ' : *next);
  }
  text[length] = '\0';
  return arena_format(arena, "%s%s", text, next < place.to ? "…" : "");
}

unsigned next_character(const char **text) {
  unsigned character = (unsigned char)*(*text)++;
  if (character < 0xc0)
    return character;
  int more = character >= 0xf0 ? 3 : character >= 0xe0 ? 2 : 1;
  character &= 0x3fU >> more;
  for (; more > 0 && (**text & 0xc0) == 0x80; more--)
    character = character << 6 | (*(*text)++ & 0x3f);
  return character;
}

// Latin, Greek and Cyrillic.
static unsigned lower_case(unsigned c) {
  if ((c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde) || (c >= 0x391 && c <= 0x3ab) ||
      (c >= 0x410 && c <= 0x42f))
    return c + 0x20;
  if (c >= 0x400 && c <= 0x40f)
    return c + 0x50;
  if ((c >= 0x139 && c <= 0x148) || (c >= 0x179 && c <= 0x17e))
    return c + (c & 1);
  return c >= 0x100 && c <= 0x177 ? c | 1 : c;
}

bool same_but_for_case(const char *a, const char *b) {
  while (*a && *b)
    if (lower_case(next_character(&a)) != lower_case(next_character(&b)))
      return false;
  return *a == *b;
}

static int fold(const char *text, unsigned *out) {
  int length = 0;
  while (*text && length < LONGEST_COMPARED) {
    unsigned c = lower_case(next_character(&text));
    out[length++] = c == ' ' || c == '.' ? '_' : c;
  }
  return length;
}

static int smaller(int a, int b) {
  return a < b ? a : b;
}

// Edit distance, in which swapping two neighbours is one edit.
void suggest(Suggestion *suggestion, const char *candidate) {
  unsigned a[LONGEST_COMPARED], b[LONGEST_COMPARED];
  int rows = fold(suggestion->written, a), columns = fold(candidate, b);
  int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
  for (int i = 0; i <= rows; i++) {
    for (int j = 0; j <= columns; j++) {
      cost[i][j] = i + j;
      if (i && j)
        cost[i][j] = smaller(1 + smaller(cost[i - 1][j], cost[i][j - 1]),
                             cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  int distance = cost[rows][columns], allowed = rows < 2 ? 0 : rows < 6 ? 1 : 2;
  if (distance <= allowed && (!suggestion->best || distance < suggestion->distance))
    *suggestion = (Suggestion){suggestion->written, candidate, distance};
}

const char *list_names(Arena *arena, const char *const *names, int count) {
  const char *list = "";
  for (int i = 0; i < count && i < MOST_LISTED; i++)
    list = arena_format(arena, "%s%s`%s`", list,
                        !i              ? ""
                        : i + 1 < count ? ", "
                                        : " and ",
                        names[i]);
  return count > MOST_LISTED ? arena_format(arena, "%s and %d more", list, count - MOST_LISTED)
                             : list;
}
