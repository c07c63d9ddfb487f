// Feeds ANTLR from a source buffer without copying it.

#pragma once

#include "Support/LLVM.h"

#include "Lexer.h"
#include "TokenStream.h"

#include <deque>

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

  SmallVector<StringRef> consumed() const;
  /// Frees the consumed tokens, so that the next one has index 0.
  void dropConsumed();
  /// Whether a line ends between the last consumed token and the next.
  bool isAtLineStart();

  antlr4::Token *LT(ssize_t k) override;
  size_t LA(ssize_t k) override;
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

} // namespace rtmpi::frontend
