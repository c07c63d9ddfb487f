// Runs a generated parser one statement at a time, so that memory follows the
// longest statement and an error costs no more than the statement that has it.

#pragma once

#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"

#include "llvm/ADT/STLFunctionalExtras.h"

#include "Frontend/Antlr/TokenWindow.h"

#include "Parser.h"
#include "ParserRuleContext.h"

namespace rtmpi::frontend {

/// The part that does not depend on the generated classes.
class StatementLoop {
public:
  StatementLoop(antlr4::Parser &parser, TokenWindow &tokens, StringRef text,
                const Dialect &dialect, Diagnostics &diagnostics);

  /// Calls `read`, which runs one rule of the parser, until the text ends. A
  /// syntax error leaves `read` by an exception, and is reported. Gives false
  /// if the text was given up: it has too many errors, or is in another
  /// language.
  bool readAll(llvm::function_ref<void()> read);
  /// Calls `read` once. Gives false after a syntax error.
  bool readOne(llvm::function_ref<void()> read);

  /// The first tokens of each statement that was skipped for an error.
  ArrayRef<SmallVector<StringRef, 2>> skipped() const { return skippedHeads; }
  /// The end of the last statement, for messages about what the text lacks.
  SMLoc end() const { return lastEnd; }

private:
  class Strategy;

  bool isAtStatementStart();
  void reportMismatch(const antlr4::misc::IntervalSet &expected);
  SyntaxError describeError(const antlr4::misc::IntervalSet &expected);
  void skipStatement();

  antlr4::Parser &parser;
  TokenWindow &tokens;
  StringRef text;
  const Dialect &dialect;
  Diagnostics &diagnostics;
  std::vector<SmallVector<StringRef, 2>> skippedHeads;
  SMLoc lastEnd;
  /// The language is in question only at the first error of a file.
  bool mayBeOtherLanguage = false, isOtherLanguage = false;
};

template <typename Lexer, typename Parser>
struct StatementParser {
  StatementParser(StringRef text, const Dialect &dialect,
                  Diagnostics &diagnostics)
      : lexer(nullptr), tokens(lexer, text), parser(&tokens),
        loop(parser, tokens, text, dialect, diagnostics) {}

  /// Passes each well-formed statement to `reader.read`.
  template <typename Reader>
  bool readInto(Reader &reader) {
    return loop.readAll([&] { reader.read(*parser.statement()); });
  }

  Lexer lexer;
  TokenWindow tokens;
  Parser parser;
  StatementLoop loop;
};

/// The first token of a rule.
inline StringRef textOf(const antlr4::ParserRuleContext *rule) {
  return textOf(rule->start);
}

/// The names in a `list` rule, which may be absent.
template <typename List>
SmallVector<StringRef> itemsOf(const List *list) {
  SmallVector<StringRef> items;
  if (list)
    for (const auto *item : list->items)
      items.push_back(textOf(item));
  return items;
}

} // namespace rtmpi::frontend
