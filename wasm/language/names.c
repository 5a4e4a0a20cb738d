// Decides whether each name is a column, a parameter or a definition, and orders the statements.
#include "language/compiler.h"

#include <math.h>
#include <string.h>

static Symbol *find(const Compiler *compiler, const char *name) {
  return map_get(&compiler->names, hash_text(name));
}

static Symbol *declare(Compiler *compiler, VariableKind kind, const char *name) {
  Symbol *symbol = NEW(compiler->arena, Symbol, 1);
  *symbol = (Symbol){.kind = kind, .name = name};
  map_put(compiler->arena, &compiler->names, hash_text(name), symbol);
  return symbol;
}

Expression *subject_of(Expression *left, bool through_link) {
  if (through_link && left->kind == EXPRESSION_CALL && left->operands.count == 1 &&
      left->operands.items[0])
    left = left->operands.items[0];
  if (left->kind == EXPRESSION_INDEX)
    left = left->operands.items[0];
  return left->kind == EXPRESSION_NAME ? left : NULL;
}

static Expression *index_of(const Expression *name) {
  const Expression *parent = name->parent;
  bool indexed = parent && parent->kind == EXPRESSION_INDEX && parent->operands.items[0] == name;
  return indexed ? parent->operands.items[1] : NULL;
}

// "b[2]" for `b[2]`, which may have a prior of its own; NULL unless the index is a literal.
static const char *element_name(Compiler *compiler, const Expression *name) {
  const Expression *index = index_of(name);
  if (index && index->kind == EXPRESSION_NUMBER)
    return arena_format(compiler->arena, "%s[%.15g]", name->name, index->number);
  if (index && index->kind == EXPRESSION_STRING)
    return arena_format(compiler->arena, "%s[%s]", name->name, index->name);
  return NULL;
}

static bool declare_subject(Compiler *compiler, Statement *statement, Expression *subject,
                            VariableKind kind) {
  const char *element = element_name(compiler, subject), *name = element ? element : subject->name;
  const Symbol *earlier = find(compiler, name);
  if (earlier && earlier->kind == kind)
    return REJECT(
        compiler, subject->place, "`%s` already has a %s, on line %d. Keep one of the two.", name,
        kind == VARIABLE_PARAMETER ? "prior" : "definition", earlier->statement->place.line);
  statement->symbol = subject->symbol = declare(compiler, kind, name);
  statement->symbol->statement = statement;
  statement->symbol->index = element ? NULL : index_of(subject);
  statement->symbol->column = earlier ? earlier->column : NULL; // the column that it hides
  if (statement->symbol->column)
    NOTE(compiler, "`%s` is defined on line %d, so the column of that name is not used.", name,
         statement->place.line);
  return true;
}

static bool declare_definition(Compiler *compiler, Statement *statement) {
  Expression *left = statement->left, *subject = subject_of(left, true);
  if (!subject)
    return REJECT(compiler, left->place,
                  "The left of `<-` must be a name, or `log( )` or `logit( )` of one, not `%s`.",
                  source(compiler, left));
  if (left->kind == EXPRESSION_CALL && strcmp(left->name, "log") != 0 &&
      strcmp(left->name, "logit") != 0)
    return REJECT(compiler, left->place,
                  "`%s` can't be a link: only `log` and `logit` can. Put its inverse on the right.",
                  left->name);
  return declare_subject(compiler, statement, subject, VARIABLE_DEFINITION);
}

// The one column that differs from the name in letter case alone.
static Symbol *column_by_case(Compiler *compiler, const char *name) {
  Symbol *match = NULL;
  for (int i = 0; i < compiler->table->columns.count; i++) {
    const char *candidate = compiler->table->columns.items[i].name;
    if (same_but_for_case(name, candidate) && find(compiler, candidate)->kind == VARIABLE_COLUMN) {
      if (match)
        return NULL;
      match = find(compiler, candidate);
    }
  }
  return match;
}

static void adopt_column(Compiler *compiler, const char *name, Symbol *column) {
  map_put(compiler->arena, &compiler->names, hash_text(name), column);
  NOTE(compiler, "`%s` was read as the column `%s`, which differs in letter case alone.", name,
       column->name);
}

static bool declare_parameter(Compiler *compiler, Statement *statement) {
  if (statement->right->kind != EXPRESSION_CALL)
    return REJECT(compiler, statement->right->place,
                  "The right of `~` must be one distribution with its arguments, not `%s`. Put a "
                  "formula inside it, as in `y ~ dnorm(a + b * x, sigma)`, or define a name with "
                  "`<-`.",
                  source(compiler, statement->right));
  Expression *subject = subject_of(statement->left, false);
  const Symbol *known = subject ? find(compiler, subject->name) : NULL;
  if (!subject || (known && known->kind != VARIABLE_PARAMETER))
    return true;
  return declare_subject(compiler, statement, subject, VARIABLE_PARAMETER);
}

// If nothing would be observed, a would-be parameter that no other line uses may be a response.
static void match_responses_by_case(Compiler *compiler) {
  Map mentioned = {0};
  for (int s = 0; s < compiler->statements.count; s++) {
    Statement *statement = &compiler->statements.items[s];
    if (statement->kind == STATEMENT_DISTRIBUTED && !statement->symbol)
      return;
    for (int i = 0; i < statement->leaves.count; i++) {
      Expression *leaf = statement->leaves.items[i];
      const Symbol *symbol = leaf->kind == EXPRESSION_NAME ? find(compiler, leaf->name) : NULL;
      if (statement->kind == STATEMENT_TARGET && symbol && symbol->kind == VARIABLE_COLUMN)
        return;
      if (symbol && !leaf->symbol)
        map_put(compiler->scratch, &mentioned, hash_text(leaf->name), leaf);
    }
  }
  for (int s = 0; s < compiler->statements.count; s++) {
    Statement *statement = &compiler->statements.items[s];
    const Symbol *symbol = statement->symbol;
    if (!symbol || symbol->kind != VARIABLE_PARAMETER || statement->left->kind != EXPRESSION_NAME ||
        map_get(&mentioned, hash_text(symbol->name)))
      continue;
    Symbol *column = column_by_case(compiler, symbol->name);
    if (column) {
      adopt_column(compiler, symbol->name, column);
      statement->symbol = statement->left->symbol = NULL;
    }
  }
}

static bool is_built_in(Expression *name) {
  static const struct {
    const char *name;
    double value;
  } constants[] = {{"pi", 3.14159265358979323846}, {"Inf", INFINITY}, {"TRUE", 1}, {"FALSE", 0}};
  for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
    // T and F count only as a named argument, as in `log = T`; elsewhere they are likelier data.
    bool initial =
        i >= 2 && name->argument_name && name->name[0] == constants[i].name[0] && !name->name[1];
    if (initial || strcmp(name->name, constants[i].name) == 0) {
      name->number = constants[i].value;
      return true;
    }
  }
  return false;
}

static bool reject_unknown(Compiler *compiler, const Statement *statement, const Expression *name) {
  Suggestion suggestion = {.written = name->name};
  Texts columns = {0};
  for (int i = 0; i < compiler->table->columns.count; i++) {
    PUSH(compiler->scratch, columns, compiler->table->columns.items[i].name);
    suggest(&suggestion, columns.items[i]);
  }
  size_t length = strlen(name->name);
  for (int s = 0; s < compiler->statements.count; s++) {
    const Symbol *symbol = compiler->statements.items[s].symbol;
    if (symbol && !strncmp(symbol->name, name->name, length) && symbol->name[length] == '[')
      return REJECT(compiler, name->place,
                    "Only single elements of `%s`, such as `%s`, have priors. Give this one a "
                    "prior too, or declare them together: `%s[1:3] ~ …`.",
                    name->name, symbol->name, name->name);
    if (symbol && symbol != statement->symbol)
      suggest(&suggestion, symbol->name);
  }
  if (!suggestion.best && statement->kind == STATEMENT_DISTRIBUTED && !statement->symbol &&
      name->place.start < statement->left->place.end)
    return REJECT(compiler, name->place,
                  "`%s` is not a column. If it is a parameter, its prior needs its bare name on "
                  "the left of `~`, not `%s`. To put a prior on a log, write `log_s ~ …` and "
                  "`s <- exp(log_s)`.",
                  name->name, source(compiler, statement->left));
  if (!strcmp(name->name, "e") && name->parent && *name->parent->name == '^')
    return REJECT(compiler, name->parent->place, "Write a power of e as `exp( )`.");
  if (suggestion.best)
    return REJECT(compiler, name->place,
                  "`%s` is not a column and has no prior; did you mean `%s`? If it is a new "
                  "parameter, give it a prior, such as `%s ~ dnorm(0, 10)`.",
                  name->name, suggestion.best, name->name);
  const char *data = columns.count
                         ? arena_format(compiler->arena, "The columns are %s.",
                                        list_names(compiler->arena, columns.items, columns.count))
                         : "No data are loaded.";
  return REJECT(compiler, name->place,
                "`%s` is not a column and has no prior. If it is a parameter, give it a prior, "
                "such as `%s ~ dnorm(0, 10)`. %s",
                name->name, name->name, data);
}

static bool resolve(Compiler *compiler, const Statement *statement, Expression *name) {
  const char *element = element_name(compiler, name);
  Symbol *symbol = element ? find(compiler, element) : NULL;
  symbol = symbol ? symbol : find(compiler, name->name);
  if (!symbol && is_built_in(name))
    return true;
  if (!symbol && (symbol = column_by_case(compiler, name->name)))
    adopt_column(compiler, name->name, symbol);
  if (!symbol) {
    // `a[control]` picks an element by its label, which levels.c looks up.
    const Expression *parent = name->parent;
    bool label = parent && parent->kind == EXPRESSION_INDEX && parent->operands.items[1] == name &&
                 name->place.start > statement->left->place.end;
    name->kind = label ? EXPRESSION_STRING : name->kind;
    return label || reject_unknown(compiler, statement, name);
  }
  if (symbol->kind == VARIABLE_COLUMN && !symbol->used)
    PUSH(compiler->arena, compiler->columns, symbol);
  symbol->used = true;
  name->symbol = symbol;
  return true;
}

typedef struct {
  int statement, next_leaf;
} Visit;

static bool reject_circle(Compiler *compiler, const Visit *path, int count,
                          const Expression *name) {
  Texts names = {0};
  for (int i = 0; i < count; i++) {
    const Symbol *symbol = compiler->statements.items[path[i].statement].symbol;
    if (names.count || symbol == name->symbol)
      PUSH(compiler->scratch, names, symbol->name);
  }
  if (names.count > 1)
    return REJECT(compiler, name->place,
                  "%s depend on each other in a circle. Rewrite one of them without the others.",
                  list_names(compiler->arena, names.items, names.count));
  return REJECT(compiler, name->place, "`%s` depends on itself, which is circular. %s", name->name,
                name->symbol->column ? "To change a column, give the result a new name."
                                     : "Use another name on one side.");
}

// Depth first, with a stack of its own, as a chain of definitions can be thousands long.
static bool order_statements(Compiler *compiler) {
  enum { UNSEEN, OPEN, DONE };
  int count = compiler->statements.count, depth = 0;
  char *state = NEW(compiler->scratch, char, count);
  Visit *path = NEW(compiler->scratch, Visit, count);
  for (int root = 0; root < count; root++) {
    if (state[root] == UNSEEN)
      path[depth++] = (Visit){root, 0};
    while (depth) {
      Visit *top = &path[depth - 1];
      Statement *statement = &compiler->statements.items[top->statement];
      state[top->statement] = OPEN;
      if (top->next_leaf == statement->leaves.count) {
        state[top->statement] = DONE;
        PUSH(compiler->arena, compiler->order, top->statement);
        depth--;
        continue;
      }
      const Expression *leaf = statement->leaves.items[top->next_leaf++];
      bool is_subject = statement->symbol && top->next_leaf == 1;
      if (is_subject || !leaf->symbol || !leaf->symbol->statement)
        continue;
      int needed = leaf->symbol->statement->number;
      if (state[needed] == OPEN)
        return reject_circle(compiler, path, depth, leaf);
      if (state[needed] == UNSEEN)
        path[depth++] = (Visit){needed, 0};
    }
  }
  return true;
}

bool resolve_names(Compiler *compiler) {
  Statement *statements = compiler->statements.items;
  int count = compiler->statements.count;
  for (int i = 0; i < compiler->table->columns.count; i++) {
    const Column *column = &compiler->table->columns.items[i];
    declare(compiler, VARIABLE_COLUMN, column->name)->column = column;
  }
  for (int s = 0; s < count; s++)
    if (statements[s].kind == STATEMENT_DEFINITION && !declare_definition(compiler, &statements[s]))
      return false;
  for (int s = 0; s < count; s++)
    if (statements[s].kind == STATEMENT_DISTRIBUTED && !declare_parameter(compiler, &statements[s]))
      return false;
  match_responses_by_case(compiler);
  for (int s = 0; s < count; s++) {
    for (int i = 0; i < statements[s].leaves.count; i++) {
      Expression *leaf = statements[s].leaves.items[i];
      if (leaf->kind == EXPRESSION_NAME && !leaf->symbol &&
          !resolve(compiler, &statements[s], leaf))
        return false;
    }
  }
  return order_statements(compiler);
}
