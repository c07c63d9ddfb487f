#include "Unit/Support/NaiveSyntax.h"

#include <algorithm>

namespace rtmpi::test::naive {

using Kind = Process::Kind;

namespace {

class Speller {
public:
  Tokens tokens;

  template <typename... Parts>
  Speller &write(const Parts &...parts) {
    (put(parts), ...);
    return *this;
  }

  Speller &term(const Process &process) {
    if (process.operands.size() < 2)
      return write(process);
    return write(process.operands[0],
                 process.kind == Kind::Sum ? Sign::Plus : Sign::Par,
                 process.operands[1]);
  }

  Speller &transition(const Proof &proof) {
    write(Sign::Open).term(proof.source);
    write(Sign::Dash, proof.action, Sign::To);
    return term(proof.target).write(Sign::Close);
  }

private:
  void put(Sign sign) { tokens.push_back({sign}); }
  void put(const std::string &name) { tokens.push_back({Sign::Name, name}); }

  void put(const Process &unit) {
    using enum Sign;
    if (unit.kind == Kind::Nil)
      write(Nil);
    else if (unit.kind == Kind::Tau)
      write(Tau, Dot);
    else if (unit.kind == Kind::In)
      write(unit.channel, LeftParen, unit.object, RightParen, Dot);
    else if (unit.kind == Kind::Out)
      write(Bar, unit.channel, unit.object, Dot);
    else if (unit.kind == Kind::New)
      write(LeftParen, Nu, unit.object, RightParen);
    else if (unit.kind == Kind::Bang)
      write(Bang);
    else
      write(LeftParen).term(unit).write(RightParen);
    if (unit.operands.size() == 1)
      write(unit.operands[0]);
  }

  void put(const Action &action) {
    using enum Sign;
    if (action.kind == Action::Kind::Tau)
      write(Tau);
    else if (action.kind == Action::Kind::In)
      write(action.channel, action.object);
    else if (action.kind == Action::Kind::Out)
      write(Bar, action.channel, action.object);
    else
      write(Bar, action.channel, LeftParen, action.object, RightParen);
  }

  void put(const Proof &proof) {
    write(Sign::LeftBracket);
    for (const Proof &premise : proof.premises)
      write(premise);
    write(Sign::Therefore).transition(proof).write(Sign::RightBracket);
  }
};

/// After the first error nothing is accepted, so every routine ends.
class Parser {
public:
  explicit Parser(const Tokens &tokens) : tokens(tokens) {}

  bool succeeded() const { return !failed && position == tokens.size(); }

  /// A whole term has no brackets around it.
  Process term() {
    Process first = unit();
    return operation(first, first.operands.size() == 2);
  }

  Proof proof() {
    Proof result;
    expect(Sign::LeftBracket);
    while (sees(Sign::LeftBracket))
      result.premises.push_back(proof());
    expect(Sign::Therefore, Sign::Open);
    result.source = term();
    expect(Sign::Dash);
    result.action = action();
    expect(Sign::To);
    result.target = term();
    expect(Sign::Close, Sign::RightBracket);
    return result;
  }

private:
  bool sees(Sign sign) const {
    return !failed && position < tokens.size() && tokens[position].sign == sign;
  }

  bool accept(Sign sign) {
    if (!sees(sign))
      return false;
    ++position;
    return true;
  }

  template <typename... Signs>
  void expect(Signs... signs) {
    failed = !(accept(signs) && ...);
  }

  std::string name() {
    expect(Sign::Name);
    return failed ? "" : tokens[position - 1].name;
  }

  std::string nameInParentheses() {
    expect(Sign::LeftParen);
    std::string result = name();
    expect(Sign::RightParen);
    return result;
  }

  Process operation(const Process &left, bool needsOperator) {
    if (accept(Sign::Plus))
      return sum(left, unit());
    if (accept(Sign::Par))
      return par(left, unit());
    failed |= needsOperator;
    return left;
  }

  Process unit() {
    if (failed || accept(Sign::Nil))
      return {};
    if (accept(Sign::Bang))
      return bang(unit());
    if (accept(Sign::LeftParen))
      return afterParenthesis();
    Process result = prefix();
    expect(Sign::Dot);
    result.operands.push_back(unit());
    return result;
  }

  Process afterParenthesis() {
    if (accept(Sign::Nu)) {
      std::string bound = name();
      expect(Sign::RightParen);
      return restricted(bound, unit());
    }
    Process result = operation(unit(), true);
    expect(Sign::RightParen);
    return result;
  }

  Process prefix() {
    if (accept(Sign::Tau))
      return {Kind::Tau};
    if (accept(Sign::Bar))
      return {Kind::Out, name(), name()};
    return {Kind::In, name(), nameInParentheses()};
  }

  Action action() {
    if (accept(Sign::Tau))
      return {};
    if (!accept(Sign::Bar))
      return {Action::Kind::In, name(), name()};
    std::string channel = name();
    if (sees(Sign::LeftParen))
      return {Action::Kind::BoundOut, channel, nameInParentheses()};
    return {Action::Kind::Out, channel, name()};
  }

  const Tokens &tokens;
  size_t position = 0;
  bool failed = false;
};

} // namespace

Tokens spell(const Process &process) { return Speller().term(process).tokens; }
Tokens spell(const Action &action) { return Speller().write(action).tokens; }
Tokens spell(const Proof &proof) { return Speller().write(proof).tokens; }

Tokens spellConclusion(const Proof &proof) {
  return Speller().transition(proof).tokens;
}

std::optional<Proof> parseProof(const Tokens &tokens) {
  Parser parser(tokens);
  Proof proof = parser.proof();
  return parser.succeeded() ? std::optional(proof) : std::nullopt;
}

static Token takeToken(StringRef &text) {
  for (size_t sign = 1; sign < std::size(guess::signSpellings); ++sign)
    if (text.consume_front(guess::signSpellings[sign].glyph))
      return {static_cast<Sign>(sign)};
  Token name{Sign::Name, text.take_front().str()};
  text = text.drop_front();
  return name;
}

Tokens fromGlyphs(StringRef text) {
  Tokens tokens;
  for (text = text.ltrim(); !text.empty(); text = text.ltrim())
    tokens.push_back(takeToken(text));
  return tokens;
}

std::string toGlyphs(const Tokens &tokens) {
  std::string text;
  for (const Token &token : tokens)
    text += token.name + guess::spellingOf(token.sign).glyph.str();
  return text;
}

} // namespace rtmpi::test::naive
