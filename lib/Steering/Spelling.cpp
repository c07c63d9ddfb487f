// From terms to the signs of the tape, and back.

#include "IR/Spelling.h"

#include "Steering/Terms.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Error.h"

using namespace rtmpi;
using namespace rtmpi::guess;
using enum Sign;

static void appendUnit(Tokens &out, const Term &term) {
  appendHead(out, term.kind, term.channel, term.name);
  if (term.left)
    appendUnit(out, *term.left);
  if (!term.right)
    return;
  out.push_back({term.kind == Term::Kind::Sum ? Plus : Par});
  appendUnit(out, *term.right);
  out.push_back({RightParen});
}

Tokens guess::encode(const Term &term) {
  Tokens unit;
  appendUnit(unit, term);
  return withoutOuterParens(std::move(unit));
}

Tokens guess::encode(const TapeAction &action) {
  Token channel{Name, action.channel}, object{Name, action.object};
  switch (action.kind) {
  case TapeAction::Kind::Tau:
    return {{Tau}};
  case TapeAction::Kind::Input:
    return {channel, object};
  case TapeAction::Kind::Output:
    return {{Bar}, channel, object};
  case TapeAction::Kind::BoundOutput:
    return {{Bar}, channel, {LeftParen}, object, {RightParen}};
  }
  llvm_unreachable("unknown action");
}

namespace {

/// Follows the grammar of Signs.h. A null term is a failure.
struct Parser {
  bool take(ArrayRef<Sign> signs, Term *names = nullptr);
  TermRef parseOperands(unsigned depth, bool mayBeAlone);
  TermRef parseUnit(unsigned depth);

  ArrayRef<Token> rest;
  bool isTooDeep = false;
};

} // namespace

/// The last name among `signs` is the term's name; one before it, its channel.
bool Parser::take(ArrayRef<Sign> signs, Term *names) {
  ArrayRef<Token> head = rest.take_front(signs.size());
  if (!std::equal(head.begin(), head.end(), signs.begin(), signs.end(),
                  [](const Token &t, Sign sign) { return t.sign == sign; }))
    return false;
  for (const Token &token : head)
    if (token.sign == Name)
      names->channel = std::exchange(names->name, token.name);
  rest = rest.drop_front(signs.size());
  return true;
}

TermRef Parser::parseOperands(unsigned depth, bool mayBeAlone) {
  Term term{.left = parseUnit(depth)};
  if (!term.left)
    return nullptr;
  if (take({Plus}))
    term.kind = Term::Kind::Sum;
  else if (take({Par}))
    term.kind = Term::Kind::Parallel;
  else
    return mayBeAlone ? term.left : nullptr;
  term.right = parseUnit(depth);
  return term.right ? makeTerm(std::move(term)) : nullptr;
}

TermRef Parser::parseUnit(unsigned depth) {
  isTooDeep = depth > maxTermDepth;
  if (isTooDeep)
    return nullptr;
  for (const auto &[kind, signs] : heads()) {
    Term term{kind};
    if (!take(signs, &term))
      continue;
    // A composition has the same head as a sum.
    if (kind == Term::Kind::Sum) {
      TermRef pair = parseOperands(depth + 1, /*mayBeAlone=*/false);
      return pair && take({RightParen}) ? pair : nullptr;
    }
    term.left = kind == Term::Kind::Nil ? nullptr : parseUnit(depth + 1);
    return term.left || kind == Term::Kind::Nil ? makeTerm(std::move(term))
                                                : nullptr;
  }
  return nullptr;
}

Expected<TermRef> guess::parseTerm(ArrayRef<Token> tokens) {
  Parser parser{tokens};
  TermRef term = parser.parseOperands(0, true);
  if (parser.isTooDeep)
    return termTooDeep();
  if (term && parser.rest.empty() && encode(*term).size() == tokens.size())
    return term;
  return llvm::createStringError(llvm::inconvertibleErrorCode(),
                                 "'" + show(tokens) + "' is not a term");
}

std::string guess::show(ArrayRef<Token> tokens) {
  std::string text, lastName;
  for (const Token &token : tokens) {
    std::string name = token.sign == Name ? spellPiName(token.name) : "";
    if (!lastName.empty() && !name.empty() && lastName.size() + name.size() > 2)
      text += ' ';
    text += name;
    text += spellingOf(token.sign).glyph;
    lastName = std::move(name);
  }
  return text;
}
