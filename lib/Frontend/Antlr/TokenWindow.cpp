#include "Frontend/Antlr/StatementParser.h"
#include "Support/Utf8.h"

#include "atn/LexerATNSimulator.h"
#include "dfa/DFA.h"

#include <array>

using namespace rtmpi;
using namespace rtmpi::frontend;
using antlr4::atn::LexerATNSimulator;
using antlr4::dfa::DFAState;

namespace {

/// Gives code points, but its indices are byte offsets.
class Utf8Stream final : public antlr4::CharStream {
public:
  explicit Utf8Stream(StringRef text) : text(text) {}

  /// A lexer without predicates looks only at the next character.
  size_t LA([[maybe_unused]] ssize_t k) override {
    assert(k == 1);
    return offset == text.size() ? EOF : next().code;
  }
  void consume() override { offset += next().size; }
  size_t index() override { return offset; }
  void seek(size_t index) override { offset = index; }
  size_t size() override { return text.size(); }
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}

  std::string getSourceName() const override { return UNKNOWN_SOURCE_NAME; }
  // Only ANTLR's own messages quote the stream, and those are switched off.
  std::string toString() const override { return {}; }
  std::string getText(const antlr4::misc::Interval &) override { return {}; }

  StringRef since(size_t start) const { return text.slice(start, offset); }

private:
  Character next() const { return firstCharacter(text.drop_front(offset)); }

  StringRef text;
  size_t offset = 0;
};

} // namespace

/// ANTLR's own cache of the lexer's automaton takes a lock and a hash lookup
/// for each character, and holds ASCII only. This one is a table.
class TokenWindow::Scanner final : public LexerATNSimulator {
public:
  Scanner(antlr4::Lexer &lexer, LexerATNSimulator &original, StringRef text)
      : LexerATNSimulator(&lexer, lexer.getATN(), original._decisionToDFA,
                          original.getSharedContextCache()),
        lexer(lexer), characters(text) {}

  /// Cannot fail, since every grammar has a token for any one character.
  SourceToken next() {
    while (characters.index() != characters.size()) {
      size_t start = characters.index();
      lexer.type = antlr4::Token::INVALID_TYPE;
      size_t type = match(&characters, antlr4::Lexer::DEFAULT_MODE);
      if (lexer.type != antlr4::Lexer::SKIP)
        return {type, characters.since(start)};
    }
    return {EOF, characters.since(characters.index())};
  }

  /// Lines are not counted.
  void consume(antlr4::CharStream *input) override { input->consume(); }

protected:
  DFAState *getExistingTargetState(DFAState *from, size_t code) override {
    return edge(from, code);
  }

  DFAState *computeTargetState(antlr4::CharStream *input, DFAState *from,
                               size_t code) override {
    DFAState *to = LexerATNSimulator::getExistingTargetState(from, code);
    if (!to)
      to = LexerATNSimulator::computeTargetState(input, from, code);
    return edge(from, code) = to;
  }

private:
  using Row = std::array<DFAState *, 128>;

  DFAState *&edge(DFAState *from, size_t code) {
    size_t state = from->stateNumber;
    if (code >= std::tuple_size_v<Row>)
      return otherEdges[{from, code}];
    if (state >= asciiEdges.size())
      asciiEdges.resize(state + 1);
    return asciiEdges[state][code];
  }

  antlr4::Lexer &lexer;
  Utf8Stream characters;
  std::vector<Row> asciiEdges;
  llvm::DenseMap<std::pair<DFAState *, size_t>, DFAState *> otherEdges;
};

TokenWindow::TokenWindow(antlr4::Lexer &lexer, StringRef text)
    : lexer(lexer),
      scanner(std::make_unique<Scanner>(
          lexer, *lexer.getInterpreter<LexerATNSimulator>(), text)),
      droppedEnd(text.begin()) {}

TokenWindow::~TokenWindow() = default;

bool TokenWindow::isAtLineStart() {
  const char *gap = position == 0 ? droppedEnd : textOf(LT(-1)).end();
  return StringRef(gap, textOf(LT(1)).begin() - gap).find_first_of("\r\n") !=
         StringRef::npos;
}

antlr4::Token *TokenWindow::get(size_t index) const {
  // A prediction may look through any number of brackets before the parser has
  // counted one, and needs stack for each. The parser's own bound is lower.
  constexpr unsigned mostOpen = maxNesting + 8;
  while (tokens.size() <= index) {
    StringRef text = tokens.emplace_back(scanner->next()).text;
    char sign = text.size() == 1 ? text.front() : '\0';
    if ((sign == ')' || sign == ']' || sign == '}') && openBrackets != 0)
      --openBrackets;
    if ((sign == '(' || sign == '[' || sign == '{') &&
        ++openBrackets == mostOpen) {
      openBrackets = 0;
      throw TooDeep{text};
    }
  }
  return &tokens[index];
}

antlr4::Token *TokenWindow::LT(ssize_t k) {
  if (k == 1)
    return next ? next : (next = get(position));
  ssize_t index = static_cast<ssize_t>(position) + (k > 0 ? k - 1 : k);
  return index < 0 ? nullptr : get(index);
}
