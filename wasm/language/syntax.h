// The syntax tree. The parser fills in what was written; later passes add what it means.
#pragma once

#include "language/scanner.h"
#include "mcmc.h"
#include "program/term.h"

typedef struct Symbol Symbol;

typedef enum {
  EXPRESSION_NUMBER, // a minus sign directly before it is part of it, unless a power follows
  EXPRESSION_STRING,
  EXPRESSION_NAME,
  EXPRESSION_OPERATOR, // `name` is its text; one or two operands
  EXPRESSION_CALL,     // operands are the arguments; an empty one is NULL
  EXPRESSION_INDEX,    // the name and the index
} ExpressionKind;

typedef struct Expression Expression;
typedef LIST(Expression *) Expressions;

// Only the first operand of an operator can be more than MCMC_MOST_NESTING deep, as in a + b + c +
// ... Walk down that side with a loop.
struct Expression {
  ExpressionKind kind;
  Place place;
  const char *name;
  double number;
  Expressions operands;
  Expression *parent;
  const char *argument_name; // when it is given as `name = this`

  Symbol *symbol; // what a name refers to; NULL for pi, Inf, TRUE and FALSE, which set `number`
  bool kept;      // the model knows where it is
  Node *node;     // its value
};

typedef enum { STATEMENT_DISTRIBUTED, STATEMENT_DEFINITION, STATEMENT_TARGET } StatementKind;

typedef struct {
  StatementKind kind;
  int number; // its place in the text, from 0
  Place place;
  Expression *left, *right;
  Expression *truncation; // the call of T, or NULL
  Expressions leaves;     // its names and numbers, in order

  Symbol *symbol; // the parameter or definition that it declares, or NULL
  // For `~`, in the order of term_inputs: the distribution's arguments, then the two ends of T.
  Expression *inputs[MAX_OPERANDS];
  Term term; // unless it is a definition
} Statement;

typedef LIST(Statement) Statements;

// The tree points into `text`, and lives in the problem's arena.
bool parse(const char *text, Statements *statements, Problem *problem);

// A sampler's step, as one block. As in R, `{`, `<-`, `if`, `for`, `while`, `repeat`, `break` and
// `next` are operators. An index may follow any operand, and is named `[` or `[[`.
Expression *parse_step(const char *text, Problem *problem);

// If the text looks like JAGS, BUGS or Stan, replaces the problem's message with one that says so.
void recognise_dialect(const char *text, Problem *problem);
