// Reads a model's text into statements.
#include "language/parser.h"

#include <string.h>

static Expression *parse_index(Parser *parser, Expression *name) {
  Expression *indexed = new_expression(parser, EXPRESSION_INDEX, name->place);
  Place opening = open_bracket(parser);
  Expression *index = parse_nested(parser, OR);
  if (index && token_is(&parser->token, ","))
    problem_set(parser->problem, parser->token.place,
                "Only one index fits in `[ ]`. For two groupings, add two terms: `a[g] + b[h]`.");
  if (parser->problem->message || !close_bracket(parser, opening, "]"))
    return NULL;
  parser_adopt(parser, indexed, name);
  parser_adopt(parser, indexed, index);
  indexed->place = place_join(name->place, parser->previous.place);
  return indexed;
}

static Expression *parse_operand(Parser *parser) {
  Expression *operand = parse_primary(parser);
  bool indexed = operand && operand->kind == EXPRESSION_NAME && token_is(&parser->token, "[");
  return indexed ? parse_index(parser, operand) : operand;
}

static bool ends_statement(const Parser *parser) {
  const Token *token = &parser->token;
  return token->kind == TOKEN_NEWLINE || token->kind == TOKEN_END || token_is(token, ",") ||
         token_is(token, ";") || (parser->in_list && token_is(token, ")"));
}

static bool parse_kind(Parser *parser, Statement *statement, bool starts_with_operator) {
  Place left = statement->left->place;
  if (parser_accept(parser, "~"))
    statement->kind = STATEMENT_DISTRIBUTED;
  else if (parser_accept(parser, "<-") || parser_accept(parser, "="))
    statement->kind = STATEMENT_DEFINITION;
  else if (parser_accept(parser, "+="))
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
    return parser_unexpected(parser, "`~` or `<-`");
  if (statement->kind == STATEMENT_TARGET &&
      (statement->left->kind != EXPRESSION_NAME || strcmp(statement->left->name, "target") != 0))
    return FAIL(parser->problem, left, "Only `target` can stand before `+=`.");
  return true;
}

static bool parse_statement(Parser *parser, Statement *statement) {
  parser->leaves = (Expressions){0};
  bool starts_with_operator = precedence(&parser->token);
  if (starts_with_operator && precedence(&parser->token) != SUM)
    parser_advance(parser);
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
    parser_advance(parser);
    if (!token_is(&parser->token, "("))
      return FAIL(parser->problem, parser->previous.place,
                  "Truncation is written `T(lower, upper)`, with round brackets.");
    if (!parse_arguments(parser, statement->truncation))
      return false;
  }
  statement->place = place_join(statement->left->place, parser->previous.place);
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
    parser_advance(parser);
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
    parser_advance(parser);
  }
}

bool parse(const char *text, Statements *statements, Problem *problem) {
  Parser parser = {.problem = problem,
                   .arena = problem->arena,
                   .token = scanner_start(text),
                   .parse_operand = parse_operand};
  Place top = parser.token.place;
  if (strlen(text) > MCMC_MOST_TEXT_BYTES)
    return FAIL(problem, top, "The model text is too long: the limit is %d kB.",
                MCMC_MOST_TEXT_BYTES / 1000);
  parser_advance(&parser);
  skip_separators(&parser);
  open_list(&parser);
  Place opening = parser.previous.place;
  for (skip_separators(&parser); parser.token.kind != TOKEN_END; skip_separators(&parser)) {
    if (parser.in_list && token_is(&parser.token, ")")) {
      parser.in_list = false;
      parser_advance(&parser);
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
