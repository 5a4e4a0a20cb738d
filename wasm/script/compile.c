// Turns a step's syntax tree into Code: finds its variables and functions, and refuses the rest.
#include "model/model.h"
#include "script/code.h"

#include <math.h>
#include <string.h>

static const char USUAL_STEP[] = "width <- 0.5\n"
                                 "proposal <- current + rnorm(length(current), 0, width)\n"
                                 "log_ratio <- log_posterior(proposal) - log_posterior(current)\n"
                                 "if (log(runif(1)) < log_ratio) proposal else current\n";

// Where an expression stands. Only a line may assign or jump, so no value changes while in use.
typedef struct {
  bool is_line, in_loop;
  int depth;
} Context;

static Code *build(Script *script, const Expression *source, Context context);

#define REFUSE(script, source, ...)                                                                \
  ((void)FAIL((script)->problem, (source)->place, __VA_ARGS__), NULL)

static bool is(const Expression *source, const char *name) {
  return source->kind != EXPRESSION_STRING && strcmp(source->name, name) == 0;
}

static bool is_assignment(const Expression *source) {
  return source->kind == EXPRESSION_OPERATOR && (is(source, "<-") || is(source, "="));
}

static Vector lasting(Script *script, double value, Kind kind) {
  return (Vector){copy_vector(script->arena, &value, 1), NULL, 1, kind};
}

// R's reserved values. False for any other name.
static bool read_reserved(Script *script, const Expression *name, Vector *value) {
  static const char *const words[] = {"FALSE", "TRUE", "NA", "Inf", "NaN", "NULL"};
  static const double values[] = {0, 1, NAN, INFINITY, NAN};
  for (int i = 0; i < 6 && *name->place.from != '`'; i++) {
    if (is(name, words[i])) {
      *value = i < 5 ? lasting(script, values[i], i < 3 ? KIND_LOGICAL : KIND_REAL) : NOTHING;
      return true;
    }
  }
  return false;
}

// A column over the rows that the model uses.
static Vector column_values(Script *script, const Column *column) {
  const Model *model = script->model;
  int rows = model->rows > 1 || model->kept_rows ? model->rows : model->row_limit;
  if (column->rows == 1 || rows <= 0 || table_row(model, rows - 1) > column->rows)
    return (Vector){column->cells, NULL, column->rows, KIND_REAL};
  double *x = model->kept_rows ? new_vector(script->arena, rows) : column->cells;
  for (int i = 0; model->kept_rows && i < rows; i++)
    x[i] = column->cells[model->kept_rows[i]];
  return (Vector){x, NULL, rows, KIND_REAL};
}

static const Column *column_named(const Script *script, const char *name) {
  const Table *table = script->model->table;
  for (int i = 0; table && i < table->columns.count; i++)
    if (strcmp(table->columns.items[i].name, name) == 0)
      return &table->columns.items[i];
  return NULL;
}

static int slot_named(Script *script, const char *name) {
  for (int i = 0; i < script->slots.count; i++)
    if (strcmp(script->slots.items[i].name, name) == 0)
      return i;
  Slot slot = {.name = name};
  const Column *column = column_named(script, name);
  if (column && !column->labels)
    slot.given = column_values(script, column);
  else if (!column && strcmp(name, "pi") == 0)
    slot.given = lasting(script, acos(-1), KIND_REAL);
  else if (!column && (strcmp(name, "T") == 0 || strcmp(name, "F") == 0))
    slot.given = lasting(script, *name == 'T', KIND_LOGICAL);
  slot.is_given = slot.given.kind != KIND_NONE;
  PUSH(script->arena, script->slots, slot);
  return script->slots.count - 1;
}

static Code *add(Script *script, Code *code, const Expression *source, Context context) {
  Code *operand = source ? build(script, source, context) : NULL;
  PUSH(script->arena, code->operands, operand);
  return script->problem->message ? NULL : code;
}

static void show(Script *script, Code *code) {
  PUSH(script->arena, script->shown, code);
  code->shown = script->shown.count;
}

// A line of a block, a branch or a loop's body.
static Code *add_line(Script *script, Code *code, const Expression *source, Context context) {
  if (!add(script, code, source, context))
    return NULL;
  Code *line = code->operands.items[code->operands.count - 1];
  line->is_line = context.is_line;
  Run *run = line->run;
  bool is_control =
      run == run_block || run == run_if || run == run_for || run == run_while || run == run_jump;
  if (context.is_line && !is_control && !line->shown)
    show(script, line);
  return code;
}

static bool is_names(const Expression *index) {
  bool all = index->kind == EXPRESSION_CALL && is(index, "c") && index->operands.count;
  for (int i = 0; all && i < index->operands.count; i++)
    all = index->operands.items[i] && index->operands.items[i]->kind == EXPRESSION_STRING;
  return all || index->kind == EXPRESSION_STRING;
}

static Code *build_index(Script *script, Code *code, const Expression *source, Context inner) {
  const Expression *index = source->operands.items[1];
  code->variant = is(source, "[[");
  if (!add(script, code, source->operands.items[0], inner))
    return NULL;
  if (!is_names(index) || (code->variant && index->operands.count > 1))
    return add(script, code, index, inner);
  Code *names = NEW(script->arena, Code, 1);
  int count = index->operands.count ? index->operands.count : 1;
  *names = (Code){.source = index,
                  .constant = {.names = NEW(script->arena, const char *, count), .length = count}};
  for (int i = 0; i < count; i++)
    names->constant.names[i] = index->operands.count ? index->operands.items[i]->name : index->name;
  PUSH(script->arena, code->operands, names);
  return code;
}

static Code *name_target(Script *script, Code *code, const Expression *name) {
  Vector reserved;
  if (name->kind != EXPRESSION_NAME || read_reserved(script, name, &reserved))
    return REFUSE(script, name, "`%s` can't be given a value here: only `x` or `x[i]` can.",
                  quote(script->arena, name->place));
  code->slot = slot_named(script, name->name);
  script->slots.items[code->slot].assignments++;
  return code;
}

static Code *build_control(Script *script, Code *code, Context context, Context inner) {
  const Expression *source = code->source;
  Expression *const *parts = source->operands.items;
  int count = source->operands.count, heads = is(source, "{") || is(source, "repeat") ? 0 : 1;
  if (is_assignment(source)) {
    bool indexed = parts[0]->kind == EXPRESSION_INDEX;
    code->run = indexed ? run_assign_index : run_assign;
    if (!name_target(script, code, indexed ? parts[0]->operands.items[0] : parts[0]) ||
        (indexed && !build_index(script, code, parts[0], inner)))
      return NULL;
    show(script, code);
    return add(script, code, parts[1], context);
  }
  if (is(source, "break") || is(source, "next")) {
    *code = (Code){run_jump, source, .variant = is(source, "next") ? FLOW_NEXT : FLOW_BREAK};
    return context.in_loop ? code
                           : REFUSE(script, source, "`%s` belongs inside a loop.", source->name);
  }
  code->run = is(source, "{")     ? run_block
              : is(source, "if")  ? run_if
              : is(source, "for") ? run_for
                                  : run_while;
  context.in_loop |= code->run == run_for || code->run == run_while;
  if (code->run == run_for && !name_target(script, code, parts[heads++ - 1]))
    return NULL;
  if (heads && !add(script, code, parts[heads - 1], inner))
    return NULL;
  if (heads && code->run != run_for)
    show(script, code->operands.items[0]);
  for (int i = heads; i < count; i++)
    if (!add_line(script, code, parts[i], context))
      return NULL;
  return code;
}

static const Builtin *find(const Builtin *table, const char *name) {
  while (table->name && strcmp(table->name, name) != 0)
    table++;
  return table->name ? table : NULL;
}

// The distribution that `dnorm`, `rnorm` or `pnorm` is about.
static const Distribution *distribution_of(Script *script, const char *name) {
  return *name ? distribution_find(arena_format(script->arena, "d%s", name + 1)) : NULL;
}

static Texts function_names(Arena *arena) {
  Texts names = {0};
  for (const Builtin *each = builtins; each->name; each++)
    PUSH(arena, names, each->name);
  for (int i = 0; distributions[i]; i++)
    for (int k = 0; k < 2 && distributions[i]->draw; k++)
      PUSH(arena, names, arena_format(arena, "%c%s", "dr"[k], distributions[i]->name + 1));
  return names;
}

static Code *refuse_function(Script *script, const Expression *call) {
  Suggestion suggestion = {.written = call->name};
  Texts names = function_names(script->arena);
  for (int i = 0; i < names.count; i++)
    suggest(&suggestion, names.items[i]);
  const char *advice = suggestion.best
                           ? arena_format(script->arena, "Did you mean `%s`?", suggestion.best)
                           : "A step has arithmetic, densities, random draws and `log_posterior`.";
  return REFUSE(script, call, "The function `%s` isn't supported here. %s", call->name, advice);
}

// A density or a generator, as a row of the table would give it.
static Builtin for_distribution(const Distribution *distribution, bool draws) {
  Builtin row = {
      .apply = draws ? apply_draw : apply_density, .required = 1, .arguments = {draws ? "n" : "x"}};
  for (int i = 0; i < distribution->argument_count; i++)
    row.arguments[1 + i] = distribution->arguments[i].name;
  row.arguments[1 + distribution->argument_count] = draws ? NULL : "log";
  return row;
}

static Code *build_call(Script *script, Code *code, Context inner) {
  const Expression *call = code->source;
  const Builtin *listed = find(builtins, call->name);
  const Distribution *named = distribution_of(script, call->name);
  if (!listed && !(named && named->draw && strchr("dr", *call->name)))
    return refuse_function(script, call);
  code->distribution = named ? choose_form(named, call) : NULL;
  Builtin row = listed ? *listed : for_distribution(code->distribution, *call->name == 'r');
  *code = (Code){row.run ? row.run : run_call, call, .apply = row.apply, .variant = row.variant,
                 .distribution = code->distribution};
  for (int k = 0; k < call->operands.count; k++) {
    const Expression *argument = call->operands.items[k];
    if (!argument)
      return REFUSE(script, call, "`%s` has a comma with nothing beside it.", call->name);
    bool tags = row.variant == TAKES_TAGS;
    const char *tag = argument->argument_name;
    if (row.required < 0 && tag &&
        (!tags || !strcmp(tag, "recursive") || !strcmp(tag, "use.names")))
      return REFUSE(script, argument, "`%s` in `%s` isn't supported here.", tag, call->name);
    if (row.required < 0 && !add(script, code, argument, inner))
      return NULL;
  }
  if (row.run == run_parallel && call->operands.count < 2)
    return REFUSE(script, call, "`%s` needs at least two arguments.", call->name);
  Expression *given[MOST_NAMES] = {0};
  if (row.required >= 0 && !match_arguments(script->problem, call, row.arguments, given))
    return NULL;
  for (int i = 0; row.arguments[i]; i++) {
    bool is_own = code->distribution && i > 0 && i <= code->distribution->argument_count;
    if (!given[i] &&
        (i < row.required || (is_own && !code->distribution->arguments[i - 1].optional))) {
      reject_missing(script->problem, call, row.arguments, i);
      return NULL;
    }
    // R has one more argument before `log` in these.
    if (given[i] && i > 0 && named && !is_own && !listed && !given[i]->argument_name &&
        (named->alternative || named == &dbeta))
      return REFUSE(script, given[i], "In `%s`, write this as `log = TRUE`.", call->name);
    if (!add(script, code, given[i], inner))
      return NULL;
  }
  return code;
}

static Code *build(Script *script, const Expression *source, Context context) {
  if (++context.depth > MCMC_MOST_NESTING)
    return REFUSE(script, source, "This is nested too deeply. Name its parts with `<-`.");
  Context inner = {.depth = context.depth};
  Code *code = NEW(script->arena, Code, 1);
  *code = (Code){.run = run_constant, .source = source};
  if (source->kind == EXPRESSION_STRING)
    return REFUSE(script, source,
                  "Text isn't supported here, except as a name in `current[\"mu\"]`.");
  if (source->kind == EXPRESSION_NUMBER) {
    double x = source->number;
    bool whole = source->place.to[-1] == 'L' && x == trunc(x) && fabs(x) < 2e9;
    code->constant = lasting(script, whole ? x + 0 : x, whole ? KIND_INTEGER : KIND_REAL);
    return code;
  }
  if (source->kind == EXPRESSION_NAME) {
    if (!read_reserved(script, source, &code->constant))
      *code = (Code){run_variable, source, .slot = slot_named(script, source->name)};
    return code;
  }
  if (source->kind == EXPRESSION_INDEX) {
    code->run = run_index;
    return build_index(script, code, source, inner);
  }
  const Builtin *row =
      find(source->operands.count == 1 ? unary_operators : binary_operators, source->name);
  bool is_call = source->kind == EXPRESSION_CALL;
  bool acts = is_call ? is(source, "return") : !row && !is(source, "{") && !is(source, "if");
  if (acts && !context.is_line)
    return REFUSE(script, source,
                  "`%s` inside another expression isn't supported here. Give it a line of its own.",
                  source->name);
  if (is_call)
    return build_call(script, code, inner);
  if (!row)
    return build_control(script, code, context, inner);
  *code =
      (Code){row->run ? row->run : run_call, source, .apply = row->apply, .variant = row->variant};
  for (int i = 0; i < source->operands.count; i++)
    if (!add(script, code, source->operands.items[i], inner))
      return NULL;
  return code;
}

static Texts variable_names(const Script *script) {
  Texts names = {0};
  const Table *table = script->model->table;
  for (int i = 0; i < script->slots.count; i++) {
    const Slot *slot = &script->slots.items[i];
    if (i <= SLOT_ITERATION || (slot->assignments && !slot->is_given))
      PUSH(script->arena, names, slot->name);
  }
  for (int i = 0; table && i < table->columns.count; i++)
    if (!table->columns.items[i].labels)
      PUSH(script->arena, names, table->columns.items[i].name);
  return names;
}

static bool refuse_name(Script *script, const Expression *name) {
  const Model *model = script->model;
  Problem *problem = script->problem;
  if (column_named(script, name->name))
    return FAIL(problem, name->place, "`%s` is a column of text, which isn't supported in a step.",
                name->name);
  for (int i = 0; i < model->quantities.count; i++) {
    if (strcmp(model->owners[i]->name, name->name) != 0)
      continue;
    if (i < model->dimension)
      return FAIL(problem, name->place, "`%s` is a parameter. Read it as `current[\"%s\"]`.",
                  name->name, model->quantities.items[i]);
    return FAIL(problem, name->place,
                "The model's `%s` isn't known in a step. Work it out here from `current`.",
                name->name);
  }
  if (find(builtins, name->name))
    return FAIL(problem, name->place, "`%s` is a function: write `%s(…)`.", name->name, name->name);
  Suggestion suggestion = {.written = name->name};
  Texts names = variable_names(script);
  for (int i = 0; i < names.count; i++)
    suggest(&suggestion, names.items[i]);
  if (suggestion.best)
    return FAIL(problem, name->place, "There is no `%s`; did you mean `%s`?", name->name,
                suggestion.best);
  return FAIL(problem, name->place, "There is no `%s`. Give it a value first, as in `%s <- 1`.",
              name->name, name->name);
}

// Whether each variable that is read is given, or is assigned somewhere.
static bool check_names(Script *script, const Code *code) {
  const Slot *slot = &script->slots.items[code->slot];
  if (code->run == run_variable && !slot->is_given && !slot->assignments)
    return refuse_name(script, code->source);
  for (int i = 0; i < code->operands.count; i++)
    if (code->operands.items[i] && !check_names(script, code->operands.items[i]))
      return false;
  return true;
}

Script *script_new(Model *model, const char *text, Problem *problem) {
  Arena *arena = problem->arena;
  Script *script = NEW(arena, Script, 1);
  *script = (Script){
      .model = model, .problem = problem, .arena = arena, .text = text ? text : USUAL_STEP};
  Vector current = {new_vector(arena, model->dimension), model->quantities.items, model->dimension,
                    KIND_REAL};
  PUSH(arena, script->slots, (Slot){"current", .given = current, .is_given = true});
  PUSH(arena, script->slots,
       (Slot){"iteration", .given = lasting(script, 1, KIND_INTEGER), .is_given = true});
  const Expression *tree = parse_step(script->text, problem);
  script->root = tree ? build(script, tree, (Context){.is_line = true}) : NULL;
  if (script->root && check_names(script, script->root))
    return script;
  problem->in_step = true;
  return NULL;
}

void script_describe(const Script *script, Json *json) {
  json_open(json, NULL, '{');
  json_string(json, "text", script->text);
  json_open(json, "numbers", '[');
  for (int i = 0; i < script->root->operands.count; i++) {
    const Code *line = script->root->operands.items[i];
    const Slot *slot = &script->slots.items[line->slot];
    const Expression *number = line->run == run_assign ? line->operands.items[0]->source : NULL;
    if (!number || number->kind != EXPRESSION_NUMBER || slot->assignments > 1)
      continue;
    json_open(json, NULL, '{');
    json_string(json, "name", slot->name);
    json_number(json, "value", number->number);
    json_place(json, number->place);
    json_close(json, '}');
  }
  json_close(json, ']');
  Texts functions = function_names(script->arena), names = variable_names(script);
  json_strings(json, "functions", functions.items, functions.count);
  json_strings(json, "names", names.items, names.count);
  json_close(json, '}');
}
