// Puts a model's Stan program together, block by block.
#include "export/stan.h"

#include <math.h>
#include <string.h>

// What a statement needs in Stan.
typedef struct {
  Term term;
  bool linked;
  Node *bounds[2]; // of a parameter, where they depend on other parameters
} Plan;

static void mark(Stan *stan, Map *map, const Node *node, const void *value) {
  if (!map_get(map, node->hash))
    map_put(stan->arena, map, node->hash, (void *)value);
}

static void mark_counts(Stan *stan, const Distribution *distribution, Node *const *inputs) {
  for (int k = 0; k <= distribution->argument_count; k++)
    if (stan_is_count(distribution, k))
      mark(stan, &stan->counts, inputs[k], stan);
}

// A prior's lower end (side 0) or upper end (side 1), if that moves with other parameters.
static Node *moving_bound(Stan *stan, const Term *term, int side) {
  const Distribution *distribution = term->distribution;
  Node *end = side ? term->upper : term->lower;
  if (distribution->arguments[0].domain == DOMAIN_LOWER)
    end = term->arguments[side];
  if (!end || end->values)
    return NULL;
  Graph *graph = &stan->model->graph;
  double edge = side ? distribution->upper : distribution->lower;
  if (isinf(edge))
    return end;
  return graph_binary(graph, side ? OP_PMIN : OP_PMAX, end, graph_number(graph, edge));
}

// Translates everything that the statements use, each definition after those it depends on.
static Plan *translate_statements(Stan *stan) {
  Model *model = stan->model;
  Plan *plans = NEW(stan->arena, Plan, model->terms.count);
  Nodes roots = {0}, saved = {0};
  for (int i = 0; i < model->order.count; i++) {
    const Variable *named = model->order.items[i].variable;
    const Term *term = model->order.items[i].term;
    if (named)
      mark(stan, &stan->variables, named->value, named);
    if (named && named->kind == VARIABLE_DEFINITION) {
      // One with a value for each row is written only if something still uses it.
      if (!named->by_row) {
        PUSH(stan->arena, roots, named->value);
        PUSH(stan->arena, saved, named->value);
      }
      continue;
    }
    Plan *plan = &plans[term->index];
    plan->term = stan_simplify(stan, term);
    plan->linked = stan_take_link(stan, &plan->term);
    Node *inputs[1 + MAX_OPERANDS] = {plan->term.x};
    term_inputs(&plan->term, inputs + 1);
    if (plan->term.distribution)
      mark_counts(stan, plan->term.distribution, inputs);
    for (int k = 0; k <= MAX_OPERANDS; k++)
      PUSH(stan->arena, roots, inputs[k]);
    for (int side = 0; named && side < 2; side++) {
      plan->bounds[side] = moving_bound(stan, &plan->term, side);
      PUSH(stan->arena, roots, plan->bounds[side]);
    }
  }

  Nodes order = graph_order(&model->graph, saved.items, saved.count, THROUGH_PARAMETERS);
  for (int i = 0; i < order.count; i++)
    mark(stan, &stan->saved, order.items[i], stan);
  order = graph_order(&model->graph, roots.items, roots.count, THROUGH_EVERYTHING);
  for (int i = 0; i < order.count; i++)
    if (order.items[i]->operation == OP_DENSITY)
      mark_counts(stan, order.items[i]->distribution, order.items[i]->operands);
  for (int i = 0; i < order.count; i++)
    stan_translate(stan, order.items[i]);
  return plans;
}

// A parameter's fixed ends on one side, or NULL if it has none.
static const char *fixed_bound(Stan *stan, const Node *leaf, int side) {
  const Bounds *bounds = &stan->model->bounds;
  const double *ends = (side ? bounds->upper : bounds->lower) + leaf->index;
  int length = 1;
  for (int i = 1; i < leaf->length; i++)
    length = ends[i] == ends[0] ? length : leaf->length;
  if (length == 1 && isinf(ends[0]))
    return NULL;
  Graph *graph = &stan->model->graph;
  return stan_code(stan, graph_vector(graph, copy_vector(graph->arena, ends, length), length))
      .whole;
}

// False if a bound can't be declared, which leaves the density to enforce it.
static bool declare_parameter(Stan *stan, const Variable *named, const Plan *plan) {
  const char *bounds = "";
  bool complete = true;
  for (int side = 0; side < 2; side++) {
    const char *bound = fixed_bound(stan, named->leaf, side);
    if (plan->bounds[side]) {
      Code code = stan_code(stan, plan->bounds[side]);
      if (code.whole && !code.late)
        bound = FORMAT(stan, code.binding == BINDS_AS_TEST ? "(%s)" : "%s", code.whole);
      else
        complete = false;
    }
    if (bound)
      bounds =
          FORMAT(stan, "%s%s%s=%s", bounds, *bounds ? ", " : "<", side ? "upper" : "lower", bound);
  }
  const char *type =
      stan_type(stan, named->leaf->length, *bounds ? FORMAT(stan, "%s>", bounds) : "");
  PUSH(stan->arena, stan->declarations[BLOCK_PARAMETERS],
       FORMAT(stan, "%s %s;%s", type, stan_name(stan, named), stan_remark(stan, named)));
  return complete;
}

static void write_statements(Stan *stan, const Plan *plans) {
  const Model *model = stan->model;
  bool *bounded = NEW(stan->arena, bool, model->terms.count);
  for (int i = 0; i < model->order.count; i++) {
    const Variable *named = model->order.items[i].variable;
    const Node *node = named ? named->value : NULL;
    if (named && named->kind == VARIABLE_PARAMETER) {
      bounded[named->prior->index] = declare_parameter(stan, named, &plans[named->prior->index]);
    } else if (node && !node->values && map_get(&stan->variables, node->hash) != named &&
               map_get(&stan->codes, node->hash)) {
      // A second name for something, which goes on being called by its first.
      Code first = stan_code(stan, node);
      stan_define(stan, node, first, named);
      stan_remember(stan, node, first);
    }
  }
  for (int s = 0; s < model->terms.count; s++) {
    const Term *term = &plans[s].term;
    if (term->distribution)
      stan_add_term(stan, term, plans[s].linked, bounded[s]);
    else
      stan_statement(stan, BLOCK_MODEL,
                     FORMAT(stan, "target += %s;", stan_code(stan, term->x).element),
                     term->x->length);
  }
}

static void write_blocks(const Stan *stan, Json *json) {
  static const char *const titles[] = {"data", "transformed data", "parameters",
                                       "transformed parameters", "model"};
  json_open(json, "blocks", '[');
  for (int block = 0; block < BLOCK_COUNT; block++) {
    json_open(json, NULL, '{');
    json_string(json, "title", titles[block]);
    json_strings(json, "declarations", stan->declarations[block].items,
                 stan->declarations[block].count);
    json_strings(json, "statements", stan->statements[block].items, stan->statements[block].count);
    json_close(json, '}');
  }
  json_close(json, ']');
}

// What Stan calls each of the model's quantities.
static void write_names(Stan *stan, Json *json) {
  const Model *model = stan->model;
  json_open(json, "names", '[');
  for (int i = 0; i < model->quantities.count; i++) {
    const Variable *named = model->owners[i];
    const char *name = stan_name(stan, named);
    if (named->value->length > 1)
      name = FORMAT(stan, "%s[%d]", name, i - named->leaf->index + 1);
    json_string(json, NULL, name);
  }
  json_close(json, ']');
}

void write_stan(Model *model, Json *json) {
  Stan *stan = &(Stan){.model = model, .arena = &model->scratch, .data = json};
  stan_choose_names(stan);
  for (int i = 0; i < model->columns.count; i++)
    mark(stan, &stan->variables, model->columns.items[i]->value, model->columns.items[i]);
  for (int i = 0; i < model->parameters.count; i++) {
    const Variable *named = model->parameters.items[i];
    stan_remember(stan, named->leaf,
                  stan_variable(stan, stan_name(stan, named), named->leaf->length));
  }

  json_open(json, NULL, '{');
  json_open(json, "data", '{');
  if (model->rows > 1) {
    PUSH(stan->arena, stan->declarations[BLOCK_DATA], FORMAT(stan, "int<lower=1> %s;", stan->rows));
    json_number(json, stan->rows, model->rows);
  }
  write_statements(stan, translate_statements(stan));
  json_close(json, '}');
  write_blocks(stan, json);
  write_names(stan, json);
  json_string(json, "failure", stan->failure);
  json_close(json, '}');
}
