// Reads tokens into statements, by precedence climbing over R's operators.
#include "language/syntax.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  Problem *problem;
  Arena *arena;
  Token token, previous;
  int brackets; // open now, so that line ends don't count
  int nesting;
  bool in_list; // inside alist( )
  Expressions leaves;
} Parser;

enum { OR = 1, AND, NOT, COMPARISON, SUM, PRODUCT, SPECIAL, RANGE, SIGN, POWER };

static int precedence(const Token *token) {
  static const struct {
    const char *text;
    int precedence;
  } operators[] = {
      {"|", OR},          {"||", OR},         {"&", AND},        {"&&", AND},
      {"<", COMPARISON},  {"<=", COMPARISON}, {">", COMPARISON}, {">=", COMPARISON},
      {"==", COMPARISON}, {"!=", COMPARISON}, {"+", SUM},        {"-", SUM},
      {"*", PRODUCT},     {"/", PRODUCT},     {"%%", SPECIAL},   {"%/%", SPECIAL},
      {":", RANGE},       {"^", POWER},       {"**", POWER},
  };
  for (size_t i = 0; token->kind == TOKEN_SYMBOL && i < sizeof operators / sizeof *operators; i++)
    if (token_is(token, operators[i].text))
      return operators[i].precedence;
  return 0;
}

static Token after_line_ends(Token token) {
  while (token.kind == TOKEN_NEWLINE)
    token = scanner_next(&token);
  return token;
}

static void advance(Parser *parser) {
  parser->previous = parser->token;
  parser->token = scanner_next(&parser->token);
  if (parser->token.kind != TOKEN_NEWLINE)
    return;
  Token next = after_line_ends(parser->token);
  if (parser->brackets || (parser->in_list && precedence(&next)))
    parser->token = next;
}

static bool accept(Parser *parser, const char *text) {
  bool found = token_is(&parser->token, text);
  if (found)
    advance(parser);
  return found;
}

static Place join(Place first, Place last) {
  first.end = last.end;
  first.to = last.to;
  return first;
}

static bool unexpected(Parser *parser, const char *expected) {
  const Token *token = &parser->token;
  Problem *problem = parser->problem;
  const char *text = quote(parser->arena, token->place);
  const char *before = quote(parser->arena, parser->previous.place);
  if (token->kind == TOKEN_ERROR && (unsigned char)*token->place.from < ' ')
    return FAIL(problem, token->place, "There is an invisible control character here. Delete it.");
  if (token->kind == TOKEN_ERROR && *token->place.from == '`')
    return FAIL(problem, token->place, "This backtick %s", token->problem);
  if (token->kind == TOKEN_ERROR)
    return FAIL(problem, token->place, "`%s` %s", text, token->problem);
  if (token->kind == TOKEN_END || token->kind == TOKEN_NEWLINE)
    return FAIL(problem, parser->previous.place, "The line stops after `%s`; expected %s.", before,
                expected);
  if (token_is(token, "/") && token_is(&parser->previous, "/"))
    return FAIL(problem, token->place, "A comment starts with `#` here, not `//`.");
  if (token_is(token, "$"))
    return FAIL(problem, token->place, "Name a column by itself, without `%s$` before it.", before);
  if (token_is(token, "{") || token_is(token, "}"))
    return FAIL(problem, token->place, "Curly brackets aren't used here; group with `( )`.");
  return FAIL(problem, token->place, "Expected %s, but found `%s`.", expected, text);
}

// After a whole expression, another value can only mean that something was left out between them.
static bool unexpected_after_value(Parser *parser, const char *expected) {
  const Token *token = &parser->token;
  if (token_is(token, "<-") && parser->brackets)
    return FAIL(parser->problem, token->place,
                "`<-` can't stand here. To compare with a negative number, write `< -`.");
  if (token->kind != TOKEN_NAME && token->kind != TOKEN_NUMBER && !token_is(token, "("))
    return unexpected(parser, expected);
  return FAIL(parser->problem, token->place,
              "Something is missing between `%s` and `%s`: `*` to multiply, a comma, or a new "
              "line. A column's name with a space in it needs backticks.",
              quote(parser->arena, parser->previous.place), quote(parser->arena, token->place));
}

static Expression *new_expression(Parser *parser, ExpressionKind kind, Place place) {
  Expression *expression = NEW(parser->arena, Expression, 1);
  int quoted = strchr("`\"'", *place.from) != NULL;
  size_t length = (size_t)(place.to - place.from - 2 * quoted);
  *expression = (Expression){
      .kind = kind, .place = place, .name = arena_text(parser->arena, place.from + quoted, length)};
  return expression;
}

static void adopt(Parser *parser, Expression *parent, Expression *operand) {
  PUSH(parser->arena, parent->operands, operand);
  if (operand)
    operand->parent = parent;
}

static Expression *parse_expression(Parser *parser, int lowest);

static Expression *parse_nested(Parser *parser, int lowest) {
  if (parser->nesting == MCMC_MOST_NESTING) {
    (void)FAIL(parser->problem, parser->previous.place,
               "This expression is nested too deeply: the limit on nesting is %d levels. Name "
               "its parts with `<-`.",
               MCMC_MOST_NESTING);
    return NULL;
  }
  parser->nesting++;
  Expression *expression = parse_expression(parser, lowest);
  parser->nesting--;
  return expression;
}

static Place open_bracket(Parser *parser) {
  parser->brackets++;
  advance(parser);
  return parser->previous.place;
}

static bool close_bracket(Parser *parser, Place opening, const char *closing) {
  if (token_is(&parser->token, closing)) {
    parser->brackets--;
    advance(parser);
    return true;
  }
  if (token_is(&parser->token, "~") && parser->token.place.line == opening.line)
    return FAIL(parser->problem, parser->token.place,
                "`~` can't stand inside brackets. Write the model itself, a statement a line: "
                "`y ~ dnorm(a + b * x, sigma)`, then a prior for each parameter.");
  Token next = scanner_next(&parser->token);
  bool new_statement =
      token_is(&parser->token, "~") ||
      (parser->token.place.line > parser->previous.place.line && parser->token.kind == TOKEN_NAME &&
       !token_is(&next, ")") && !token_is(&next, ","));
  if (parser->token.kind == TOKEN_END || new_statement)
    return FAIL(parser->problem, opening, "This `%c` is never closed. Add a `%s`.", *opening.from,
                closing);
  return unexpected_after_value(parser, *closing == ')' ? "`)`" : "`]`");
}

static bool parse_arguments(Parser *parser, Expression *call) {
  Place opening = open_bracket(parser);
  for (bool more = !token_is(&parser->token, ")"); more; more = accept(parser, ",")) {
    Expression *argument = NULL;
    const char *name = NULL;
    Token next = after_line_ends(scanner_next(&parser->token));
    if (parser->token.kind == TOKEN_NAME && token_is(&next, "=")) {
      name = new_expression(parser, EXPRESSION_NAME, parser->token.place)->name;
      advance(parser);
      advance(parser);
    }
    bool empty = token_is(&parser->token, ",") || token_is(&parser->token, ")");
    if (name || !(empty || parser->token.kind == TOKEN_END)) {
      argument = parse_nested(parser, OR);
      if (!argument)
        return false;
      argument->argument_name = name;
    }
    adopt(parser, call, argument);
  }
  bool closed = close_bracket(parser, opening, ")");
  call->place = join(call->place, parser->previous.place);
  return closed;
}

static Expression *parse_index(Parser *parser, Expression *name) {
  Expression *indexed = new_expression(parser, EXPRESSION_INDEX, name->place);
  Place opening = open_bracket(parser);
  Expression *index = parse_nested(parser, OR);
  if (index && token_is(&parser->token, ","))
    problem_set(parser->problem, parser->token.place,
                "Only one index fits in `[ ]`. For two groupings, add two terms: `a[g] + b[h]`.");
  if (parser->problem->message || !close_bracket(parser, opening, "]"))
    return NULL;
  adopt(parser, indexed, name);
  adopt(parser, indexed, index);
  indexed->place = join(name->place, parser->previous.place);
  return indexed;
}

static Expression *parse_unary(Parser *parser) {
  Expression *unary = new_expression(parser, EXPRESSION_OPERATOR, parser->token.place);
  advance(parser);
  parser->token = after_line_ends(parser->token);
  bool bare_number = parser->token.kind == TOKEN_NUMBER;
  Expression *operand = parse_nested(parser, *unary->name == '!' ? COMPARISON : POWER);
  if (!operand)
    return NULL;
  unary->place = join(unary->place, parser->previous.place);
  if (*unary->name == '-' && bare_number && operand->kind == EXPRESSION_NUMBER) {
    operand->number = -operand->number;
    operand->place = unary->place;
    return operand;
  }
  adopt(parser, unary, operand);
  return unary;
}

static Expression *parse_operand(Parser *parser) {
  Token token = parser->token;
  if (token_is(&token, "-") || token_is(&token, "+") || token_is(&token, "!"))
    return parse_unary(parser);
  if (token_is(&token, "(")) {
    // Brackets stay in the tree, as R's `(` does, so that every place is a whole stretch of text.
    Expression *group = new_expression(parser, EXPRESSION_OPERATOR, open_bracket(parser));
    Expression *inner = parse_nested(parser, OR);
    if (!inner || !close_bracket(parser, token.place, ")"))
      return NULL;
    adopt(parser, group, inner);
    group->place = join(token.place, parser->previous.place);
    return group;
  }
  if (token.kind != TOKEN_NUMBER && token.kind != TOKEN_NAME && token.kind != TOKEN_STRING) {
    unexpected(parser, "a number, a name or `(`");
    return NULL;
  }
  Expression *leaf = new_expression(parser, EXPRESSION_STRING, token.place);
  advance(parser);
  if (token.kind == TOKEN_STRING)
    return leaf;
  if (token.kind == TOKEN_NAME && token_is(&parser->token, "(")) {
    leaf->kind = EXPRESSION_CALL;
    return parse_arguments(parser, leaf) ? leaf : NULL;
  }
  PUSH(parser->arena, parser->leaves, leaf);
  leaf->kind = token.kind == TOKEN_NAME ? EXPRESSION_NAME : EXPRESSION_NUMBER;
  if (token.kind == TOKEN_NUMBER)
    leaf->number = strtod(leaf->name, NULL);
  return token.kind == TOKEN_NAME && token_is(&parser->token, "[") ? parse_index(parser, leaf)
                                                                   : leaf;
}

static Expression *parse_expression(Parser *parser, int lowest) {
  Expression *left = parse_operand(parser);
  for (int last = 0, level; left && (level = precedence(&parser->token)) >= lowest; last = level) {
    if (level == COMPARISON && last == COMPARISON) {
      problem_set(parser->problem, parser->token.place,
                  "Comparisons can't be chained. Write `a < x & x < b`.");
      return NULL;
    }
    Expression *binary = new_expression(parser, EXPRESSION_OPERATOR, parser->token.place);
    advance(parser);
    parser->token = after_line_ends(parser->token);
    Expression *right =
        level == POWER ? parse_nested(parser, POWER) : parse_expression(parser, level + 1);
    if (!right)
      return NULL;
    adopt(parser, binary, left);
    adopt(parser, binary, right);
    binary->place = join(left->place, right->place);
    left = binary;
  }
  return left;
}

static bool ends_statement(const Parser *parser) {
  const Token *token = &parser->token;
  return token->kind == TOKEN_NEWLINE || token->kind == TOKEN_END || token_is(token, ",") ||
         token_is(token, ";") || (parser->in_list && token_is(token, ")"));
}

static bool parse_kind(Parser *parser, Statement *statement, bool starts_with_operator) {
  Place left = statement->left->place;
  if (accept(parser, "~"))
    statement->kind = STATEMENT_DISTRIBUTED;
  else if (accept(parser, "<-") || accept(parser, "="))
    statement->kind = STATEMENT_DEFINITION;
  else if (accept(parser, "+="))
    statement->kind = STATEMENT_TARGET;
  else if (starts_with_operator)
    return FAIL(parser->problem, left,
                "This line starts with an operator. To continue the line above, end that line "
                "with the operator.");
  else if (statement->left->kind == EXPRESSION_CALL && !strcmp(statement->left->name, "T"))
    return FAIL(parser->problem, left, "`T( , )` must follow its distribution on the same line.");
  else if (ends_statement(parser) || statement->left->kind == EXPRESSION_OPERATOR)
    return FAIL(parser->problem, left,
                "`%s` is not a whole statement. Write `name ~ distribution` or `name <- formula`.",
                quote(parser->arena, left));
  else if (parser->token.kind == TOKEN_NAME)
    return FAIL(parser->problem, parser->token.place,
                "Expected `~` or `<-` after `%s`. A column's name with a space in it needs "
                "backticks, and a comment starts with `#`.",
                quote(parser->arena, left));
  else
    return unexpected(parser, "`~` or `<-`");
  if (statement->kind == STATEMENT_TARGET &&
      (statement->left->kind != EXPRESSION_NAME || strcmp(statement->left->name, "target") != 0))
    return FAIL(parser->problem, left, "Only `target` can stand before `+=`.");
  return true;
}

static bool parse_statement(Parser *parser, Statement *statement) {
  parser->leaves = (Expressions){0};
  bool starts_with_operator = precedence(&parser->token);
  if (starts_with_operator && precedence(&parser->token) != SUM)
    advance(parser);
  Token first = parser->token;
  statement->left = parse_expression(parser, OR);
  if (!statement->left)
    return false;
  if (starts_with_operator && !precedence(&first) && !ends_statement(parser))
    return FAIL(parser->problem, statement->left->place, "An operator can't start a statement.");
  if (!parse_kind(parser, statement, starts_with_operator))
    return false;
  if (statement->kind == STATEMENT_TARGET)
    parser->leaves = (Expressions){0};
  parser->token = after_line_ends(parser->token);
  statement->right = parse_expression(parser, OR);
  if (!statement->right)
    return false;
  if (statement->kind == STATEMENT_DISTRIBUTED && token_is(&parser->token, "T")) {
    statement->truncation = new_expression(parser, EXPRESSION_CALL, parser->token.place);
    advance(parser);
    if (!token_is(&parser->token, "("))
      return FAIL(parser->problem, parser->previous.place,
                  "Truncation is written `T(lower, upper)`, with round brackets.");
    if (!parse_arguments(parser, statement->truncation))
      return false;
  }
  statement->place = join(statement->left->place, parser->previous.place);
  statement->leaves = parser->leaves;
  if (token_is(&parser->token, ")") && !parser->in_list)
    return FAIL(parser->problem, parser->token.place, "This `)` has no `(` to close. Remove it.");
  if (token_is(&parser->token, "~") || token_is(&parser->token, "<-"))
    return FAIL(parser->problem, statement->left->place,
                "This statement runs on into the next one. Finish it, and start the next on a new "
                "line.");
  return ends_statement(parser) || unexpected_after_value(parser, "the end of the line");
}

static void skip_separators(Parser *parser) {
  while (parser->token.kind == TOKEN_NEWLINE || token_is(&parser->token, ",") ||
         token_is(&parser->token, ";"))
    advance(parser);
}

// `alist(`, or `name <- alist(` as it stands in an R script.
static void open_list(Parser *parser) {
  Token word = parser->token, next = scanner_next(&word);
  if (token_is(&next, "<-") || token_is(&next, "=")) {
    word = scanner_next(&next);
    next = scanner_next(&word);
  }
  parser->in_list = token_is(&word, "alist") && token_is(&next, "(");
  if (parser->in_list) {
    parser->token = next;
    advance(parser);
  }
}

bool parse(const char *text, Statements *statements, Problem *problem) {
  Parser parser = {.problem = problem, .arena = problem->arena, .token = scanner_start(text)};
  Place top = parser.token.place;
  if (strlen(text) > MCMC_MOST_TEXT_BYTES)
    return FAIL(problem, top, "The model text is too long: the limit is %d kB.",
                MCMC_MOST_TEXT_BYTES / 1000);
  advance(&parser);
  skip_separators(&parser);
  open_list(&parser);
  Place opening = parser.previous.place;
  for (skip_separators(&parser); parser.token.kind != TOKEN_END; skip_separators(&parser)) {
    if (parser.in_list && token_is(&parser.token, ")")) {
      parser.in_list = false;
      advance(&parser);
      continue;
    }
    Statement statement = {0};
    if (!parse_statement(&parser, &statement))
      return false;
    statement.number = statements->count;
    PUSH(parser.arena, *statements, statement);
  }
  if (parser.in_list)
    return FAIL(problem, opening, "The `(` of `alist` is never closed. Add a `)` at the end.");
  if (!statements->count)
    return FAIL(problem, top, "The model is empty. Start with a line such as `mu ~ dnorm(0, 1)`.");
  return true;
}
