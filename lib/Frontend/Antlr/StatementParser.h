// Runs a generated parser one statement at a time, straight from the source
// buffer, so that memory follows the longest statement and an error costs no
// more than the statement that has it.

#pragma once

#include "Frontend/Dialect.h"
#include "IR/Verifier.h"

#include "llvm/Support/raw_ostream.h"

#include <deque>

#include "ANTLRErrorStrategy.h"
#include "Lexer.h"
#include "Parser.h"
#include "ParserRuleContext.h"
#include "TokenStream.h"

namespace rtmpi::frontend {

/// A token that is no more than a piece of the buffer. Lines and columns are
/// worked out only for messages, from the text's address.
class SourceToken final : public antlr4::Token {
public:
  SourceToken(size_t type, StringRef text) : text(text), type(type) {}

  size_t getType() const override { return type; }
  std::string getText() const override { return text.str(); }
  std::string toString() const override { return text.str(); }
  size_t getChannel() const override { return DEFAULT_CHANNEL; }
  size_t getLine() const override { return 0; }
  size_t getCharPositionInLine() const override { return INVALID_INDEX; }
  size_t getTokenIndex() const override { return INVALID_INDEX; }
  size_t getStartIndex() const override { return INVALID_INDEX; }
  size_t getStopIndex() const override { return INVALID_INDEX; }
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }
  antlr4::CharStream *getInputStream() const override { return nullptr; }

  StringRef text;

private:
  size_t type;
};

inline StringRef textOf(const antlr4::Token *token) {
  return static_cast<const SourceToken *>(token)->text;
}

/// Unwinds the parser from a bracket that is nested too deep.
struct TooDeep {
  StringRef bracket;
};

/// The tokens of one statement, lexed on demand. Indices count from its start.
class TokenWindow final : public antlr4::TokenStream {
public:
  /// Only the automaton of `lexer` is used, not its input.
  TokenWindow(antlr4::Lexer &lexer, StringRef text);
  ~TokenWindow() override;

  SmallVector<StringRef> consumed() const {
    SmallVector<StringRef> texts;
    for (size_t i = 0; i != position; ++i)
      texts.push_back(textOf(get(i)));
    return texts;
  }
  /// Frees the consumed tokens, so that the next one has index 0.
  void dropConsumed() {
    openBrackets = 0;
    for (; position != 0; --position) {
      droppedEnd = tokens.front().text.end();
      tokens.pop_front();
    }
  }
  /// Whether a line ends between the last consumed token and the next.
  bool isAtLineStart();

  antlr4::Token *LT(ssize_t k) override;
  size_t LA(ssize_t k) override {
    return static_cast<SourceToken *>(LT(k))->getType();
  }
  antlr4::Token *get(size_t index) const override;
  void consume() override { seek(position + 1); }
  size_t index() override { return position; }
  void seek(size_t index) override {
    position = index;
    next = nullptr;
  }
  size_t size() override { return tokens.size(); }
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}

  antlr4::TokenSource *getTokenSource() const override { return &lexer; }
  std::string getSourceName() const override { return UNKNOWN_SOURCE_NAME; }
  // Only ANTLR's own messages quote the stream, and those are switched off.
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval &) override { return {}; }
  std::string getText(antlr4::RuleContext *) override { return {}; }
  std::string getText(antlr4::Token *, antlr4::Token *) override { return {}; }

private:
  class Scanner;

  antlr4::Lexer &lexer;
  std::unique_ptr<Scanner> scanner;
  /// The parser holds pointers to these, and a deque never moves them.
  mutable std::deque<SourceToken> tokens;
  size_t position = 0;
  /// How many brackets of any kind the tokens leave open.
  mutable unsigned openBrackets = 0;
  /// The token at `position`, once it has been asked for.
  antlr4::Token *next = nullptr;
  /// The end of the last token that was dropped.
  const char *droppedEnd;
};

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
  void forgetStatement() {
    parser.getTreeTracker().reset();
    parser.getErrorHandler()->reset(&parser);
    tokens.dropConsumed();
  }
  /// Counts the statement that was read last among the `skipped`.
  void markSkipped() {
    skippedHeads.push_back({textOf(tokens.get(0)), textOf(tokens.get(1))});
  }

  /// The first tokens of each statement that was skipped for an error.
  ArrayRef<SmallVector<StringRef, 2>> skipped() const { return skippedHeads; }
  /// The end of the last statement, for messages about what the text lacks.
  SMLoc end() const { return lastEnd; }

private:
  class Strategy;

  bool isAtStatementStart();
  void reportMismatch(const antlr4::misc::IntervalSet &expected);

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
  StatementParser<Lexer, Parser> source(text, dialect, unheard);
  return collectComments(text, [&](AddStatement add) {
    source.loop.readAll([&] {
      source.parser.statement();
      add(source.tokens.consumed(), /*isCommand=*/false);
    });
  });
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
