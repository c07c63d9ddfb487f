// Runs a generated parser one statement at a time, so that memory follows the
// longest statement and an error costs no more than the statement that has it.

#pragma once

#include "Frontend/CommentCollector.h"
#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/raw_ostream.h"

#include "Frontend/Antlr/TokenWindow.h"

#include "Parser.h"
#include "ParserRuleContext.h"

namespace rtmpi::frontend {

/// The part of `StatementParser` that does not depend on the generated classes.
class StatementLoop {
public:
  StatementLoop(antlr4::Parser &parser, TokenWindow &tokens, StringRef text,
                const Dialect &dialect, Diagnostics &diagnostics);

  /// Calls `read`, which runs one rule of the parser, until the text ends. A
  /// syntax error leaves `read` by an exception, and is reported. Gives false
  /// if the text was given up: it has too many errors, or is in another
  /// language. `use` is called after each statement that was read, once the
  /// parser's memory is free again.
  bool readAll(llvm::function_ref<void()> read,
               llvm::function_ref<void()> use = nullptr);
  /// Calls `read` once. Gives false after a syntax error.
  bool readOne(llvm::function_ref<void()> read);
  /// Frees the tokens and the tree of the statement that was read last.
  void forgetStatement();
  /// Counts the statement that was read last among the `skipped`.
  void markSkipped();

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

  Lexer lexer;
  TokenWindow tokens;
  Parser parser;
  StatementLoop loop;
};

/// Serves as `Language::readComments` for a grammar with a rule `statement`.
template <typename Lexer, typename Parser, const Dialect &dialect>
Comments readComments(StringRef text) {
  Diagnostics unheard(llvm::nulls());
  CommentCollector collector(text);
  StatementParser<Lexer, Parser> source(text, dialect, unheard);
  source.loop.readAll([&] {
    source.parser.statement();
    collector.addStatement(source.tokens.consumed());
  });
  return collector.finish();
}

/// Returns the first token of a rule.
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

/// Adds a node for each of the `words`.
inline SmallVector<syntax::NodeId> addWords(ArrayRef<StringRef> words,
                                            syntax::Tree &tree) {
  SmallVector<syntax::NodeId> nodes;
  for (StringRef word : words)
    nodes.push_back(tree.add(syntax::Kind::Word, word));
  return nodes;
}

/// Adds a sum or a composition, unless there is only one part.
inline syntax::NodeId addGroup(syntax::Kind kind,
                               ArrayRef<syntax::NodeId> parts,
                               syntax::Tree &tree) {
  return parts.size() == 1
             ? parts.front()
             : tree.add(kind, tree[parts.front()].token, {}, parts);
}

} // namespace rtmpi::frontend
