// Runs a script: its variables, calls, branches and loops.
#include "model/model.h"
#include "script/code.h"

#include <math.h>

Vector evaluate(Script *script, const Code *code) {
  if (script->flow != FLOW_ON)
    return NOTHING;
  script->operations++;
  Vector value = code->run(script, code);
  if (script->turn.watch && code->shown && script->flow == FLOW_ON)
    watch_value(script, code, value);
  return value;
}

Vector evaluate_numbers(Script *script, const Code *code) {
  Vector value = evaluate(script, code);
  if (value.kind == KIND_NONE && !failed(script))
    STOP(script, code, "`%s` has no value here. An `if` whose test is FALSE needs an `else`.",
         code_text(script, code));
  return value;
}

Vector run_constant(Script *script, const Code *code) {
  (void)script;
  return code->constant;
}

Vector run_variable(Script *script, const Code *code) {
  const Slot *slot = &script->slots.items[code->slot];
  if (slot->is_set)
    return slot->value;
  return STOP(script, code,
              "`%s` has no value yet. Give it one on an earlier line: nothing but `current` is "
              "kept from one iteration to the next.",
              slot->name);
}

Vector run_call(Script *script, const Code *code) {
  Vector arguments[MOST_NAMES];
  for (int i = 0; i < code->operands.count; i++) {
    const Code *operand = code->operands.items[i];
    arguments[i] = operand ? evaluate_numbers(script, operand) : NOTHING;
  }
  return failed(script) ? NOTHING : code->apply(script, code, arguments);
}

// Runs a line whose value isn't wanted, and gives back the memory that it used.
static void perform(Script *script, const Code *code) {
  int used = script->stack_used;
  evaluate(script, code);
  if (script->flow != FLOW_RETURN)
    script->stack_used = used;
}

static Vector conclude(Script *script, const Code *code) {
  if (script->flow == FLOW_ON && code->is_line)
    script->last = code;
  return evaluate(script, code);
}

Vector run_block(Script *script, const Code *code) {
  int count = code->operands.count;
  for (int i = 0; i < count - 1 && script->flow == FLOW_ON; i++)
    perform(script, code->operands.items[i]);
  return count ? conclude(script, code->operands.items[count - 1]) : NOTHING;
}

Vector run_assign(Script *script, const Code *code) {
  Vector value = evaluate(script, code->operands.items[0]);
  if (script->flow != FLOW_ON)
    return NOTHING;
  Slot *slot = &script->slots.items[code->slot];
  slot_set(script, code, slot, value);
  return slot->value;
}

// ", where `a` is 1 and `b` is NaN": the variables that some code reads.
static const char *with_variables(Script *script, const Code *code, const char *text, bool *told) {
  if (code->run == run_variable && !told[code->slot] && script->slots.items[code->slot].is_set) {
    const Slot *slot = &script->slots.items[code->slot];
    told[code->slot] = true;
    return arena_format(script->arena, "%.300s%s `%.60s` is %s", text, *text ? " and" : ", where",
                        slot->name, vector_text(script, slot->value));
  }
  for (int i = 0; i < code->operands.count; i++)
    if (code->operands.items[i])
      text = with_variables(script, code->operands.items[i], text, told);
  return text;
}

static bool reject_test(Script *script, const Code *test, Vector value, const char *asker) {
  const char *where =
      with_variables(script, test, "", NEW(script->arena, bool, script->slots.count));
  if (value.length == 1)
    STOP(script, test,
         "`%s` can't tell whether `%s` is TRUE in iteration %.0f%s. A NaN comes from 0 / 0, from "
         "Inf - Inf, or from the log or root of a negative number; a ratio of densities is safer "
         "as a difference of logs.",
         asker, code_text(script, test), script->turn.iteration, where);
  else
    STOP(
        script, test,
        "`%s` needs one TRUE or FALSE, but `%s` has %d values%s. Pick one with `[ ]`, or join them "
        "with `all( )` or `any( )`.",
        asker, code_text(script, test), value.length, where);
  return false;
}

static bool holds(Script *script, const Code *control) {
  const Code *test = control->operands.items[0];
  int used = script->stack_used;
  Vector value = evaluate(script, test);
  script->stack_used = used;
  if (failed(script))
    return false;
  if (value.length != 1 || isnan(value.x[0]))
    return reject_test(script, test, value, control->source->name);
  return value.x[0] != 0;
}

Vector run_if(Script *script, const Code *code) {
  int branch = holds(script, code) ? 1 : 2;
  return branch < code->operands.count ? conclude(script, code->operands.items[branch]) : NOTHING;
}

// && and ||, which skip their right side when the left settles it.
Vector run_logic(Script *script, const Code *code) {
  double settles = code->variant == OP_OR, result = !settles;
  for (int i = 0; i < 2 && result != settles; i++) {
    Vector side = evaluate(script, code->operands.items[i]);
    if (!failed(script) && side.length != 1)
      reject_test(script, code->operands.items[i], side, code->source->name);
    if (failed(script) || !side.length)
      return NOTHING;
    result = operation_value((Operation)code->variant, NULL, (double[]){result, side.x[0]});
  }
  return scalar_new(script, code, result, KIND_LOGICAL);
}

// As in R, a side that no element chooses isn't evaluated.
Vector run_ifelse(Script *script, const Code *code) {
  Vector test = evaluate_numbers(script, code->operands.items[0]);
  Vector result = vector_clone(script, code, test);
  result.kind = KIND_LOGICAL;
  for (int side = 1; side <= 2; side++) {
    Vector chosen = NOTHING;
    for (int i = 0; i < result.length && i < test.length; i++) {
      if (isnan(test.x[i]) || (test.x[i] != 0) != (side == 1))
        continue;
      if (chosen.kind == KIND_NONE)
        chosen = evaluate_numbers(script, code->operands.items[side]);
      if (failed(script))
        return NOTHING;
      result.x[i] = recycled(chosen, i);
    }
    result.kind = chosen.kind > result.kind ? chosen.kind : result.kind;
  }
  return result;
}

// One pass of a loop's body. False if the loop is over.
static bool go_round(Script *script, const Code *loop) {
  perform(script, loop->operands.items[loop->operands.count - 1]);
  bool broken = script->flow == FLOW_BREAK;
  if (broken || script->flow == FLOW_NEXT)
    script->flow = FLOW_ON;
  return !broken && script->flow == FLOW_ON && spend(script, loop, 1);
}

Vector run_for(Script *script, const Code *code) {
  Vector values = vector_clone(script, code, evaluate(script, code->operands.items[0]));
  const Code *outer = script->loop;
  script->loop = outer ? outer : code;
  Slot *slot = &script->slots.items[code->slot];
  slot_set(script, code, slot, NOTHING);
  for (int i = 0; i < values.length; i++) {
    slot_set(script, code, slot, (Vector){values.x + i, NULL, 1, values.kind});
    if (!go_round(script, code))
      break;
  }
  script->loop = outer;
  return NOTHING;
}

// With no test, it is `repeat`.
Vector run_while(Script *script, const Code *code) {
  const Code *outer = script->loop;
  script->loop = code;
  bool going = true;
  while (going)
    going = (code->operands.count == 1 || holds(script, code)) && go_round(script, code);
  script->loop = outer;
  return NOTHING;
}

Vector run_jump(Script *script, const Code *code) {
  Vector value = code->operands.count ? evaluate(script, code->operands.items[0]) : NOTHING;
  if (script->flow == FLOW_ON) {
    script->last = code;
    script->returned = value;
    script->flow = (Flow)code->variant;
  }
  return NOTHING;
}

const double *script_run(Script *script, Turn turn) {
  if (failed(script))
    return NULL;
  Model *model = script->model;
  script->turn = turn;
  script->flow = FLOW_ON;
  script->operations = script->slots.count;
  script->stack_used = 0;
  script->uniform = NAN;
  Slot *slots = script->slots.items;
  for (int i = 0; i < model->dimension; i++)
    slots[SLOT_CURRENT].given.x[i] = turn.current[i];
  slots[SLOT_ITERATION].given.x[0] = fmax(1, turn.iteration);
  for (int i = 0; i < script->slots.count; i++) {
    slots[i].value = slots[i].given;
    slots[i].is_set = slots[i].is_given;
  }
  if (turn.watch) {
    turn.watch->line_count = script->shown.count;
    turn.watch->lines = NEW(turn.watch->arena, LineValue, script->shown.count);
  }
  Vector result = evaluate(script, script->root);
  if (script->flow == FLOW_RETURN)
    result = script->returned;
  if (!failed(script) && result.kind == KIND_NONE)
    stop(script, script->last,
         "The step ends here with no value. Its last line must give the chain's next point "
         "whichever way it goes, as `if (…) proposal else current` does.");
  bool fine =
      !failed(script) && check_point(script, script->last, result, "The step must end with");
  return fine ? result.x : NULL;
}
