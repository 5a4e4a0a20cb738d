#include "support/json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void put(Json *json, char character) {
  PUSH(&json->arena, json->text, character);
}

static void put_all(Json *json, const char *text) {
  for (; *text; text++)
    put(json, *text);
}

static void put_quoted(Json *json, const char *text) {
  put(json, '"');
  for (; *text; text++) {
    if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\') {
      char escape[8];
      snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*text);
      put_all(json, escape);
    } else {
      put(json, *text);
    }
  }
  put(json, '"');
}

static void begin_value(Json *json, const char *key) {
  if (json->text.count && !strchr("{[", json->text.items[json->text.count - 1]))
    put(json, ',');
  if (key) {
    put_quoted(json, key);
    put(json, ':');
  }
}

static void put_value(Json *json, const char *key, const char *text) {
  begin_value(json, key);
  put_all(json, text);
}

Json *json_begin(Json *json) {
  arena_free(&json->arena);
  *json = (Json){0};
  return json;
}

const char *json_end(Json *json) {
  put(json, '\0');
  return json->text.items;
}

void json_open(Json *json, const char *key, char bracket) {
  begin_value(json, key);
  put(json, bracket);
}

void json_close(Json *json, char bracket) {
  put(json, bracket);
}

void json_number(Json *json, const char *key, double value) {
  char digits[32];
  if (isnan(value))
    snprintf(digits, sizeof digits, "null");
  else if (isinf(value))
    snprintf(digits, sizeof digits, "%de999", value > 0 ? 1 : -1);
  else if (value != 0 && fabs(value) < 1e9 && value == (int)value)
    snprintf(digits, sizeof digits, "%d", (int)value); // much quicker than %g
  else
    snprintf(digits, sizeof digits, "%.17g", value);
  put_value(json, key, digits);
}

void json_boolean(Json *json, const char *key, bool value) {
  put_value(json, key, value ? "true" : "false");
}

void json_string(Json *json, const char *key, const char *value) {
  put_value(json, key, value ? "" : "null");
  if (value)
    put_quoted(json, value);
}

void json_numbers(Json *json, const char *key, const double *values, int count) {
  if (!values) {
    put_value(json, key, "null");
    return;
  }
  json_open(json, key, '[');
  for (int i = 0; i < count; i++)
    json_number(json, NULL, values[i]);
  json_close(json, ']');
}

void json_strings(Json *json, const char *key, const char *const *values, int count) {
  json_open(json, key, '[');
  for (int i = 0; i < count; i++)
    json_string(json, NULL, values[i]);
  json_close(json, ']');
}
