// From terms to the signs of the tape, and back.

#include "IR/Spelling.h"

#include "Passes/PiToRtm/Guess/Terms.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Error.h"

using namespace rtmpi;
using namespace rtmpi::guess;
using enum Sign;

static Token named(const std::string &name) { return {Name, name}; }

static void append(Tokens &out, std::initializer_list<Token> tokens) {
  out.insert(out.end(), tokens);
}

/// All of a unit that comes before its operand.
static void appendHead(Tokens &out, Term::Kind kind,
                       const std::string &channel = {},
                       const std::string &name = {}) {
  switch (kind) {
  case Term::Kind::Nil:
    return append(out, {{Nil}});
  case Term::Kind::Tau:
    return append(out, {{Tau}, {Dot}});
  case Term::Kind::Input:
    return append(
        out, {named(channel), {LeftParen}, named(name), {RightParen}, {Dot}});
  case Term::Kind::Output:
    return append(out, {{Bar}, named(channel), named(name), {Dot}});
  case Term::Kind::Restrict:
    return append(out, {{LeftParen}, {Nu}, named(name), {RightParen}});
  case Term::Kind::Replicate:
    return append(out, {{Bang}});
  case Term::Kind::Sum:
  case Term::Kind::Parallel:
    return append(out, {{LeftParen}});
  }
}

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

static Tokens withoutOuterParens(Tokens unit) {
  if (unit.front().sign != LeftParen || unit[1].sign == Nu)
    return unit;
  return {unit.begin() + 1, unit.end() - 1};
}

Tokens guess::encode(const Term &term) {
  Tokens unit;
  appendUnit(unit, term);
  return withoutOuterParens(std::move(unit));
}

Tokens guess::encode(const Action &action) {
  Token channel = named(action.channel), object = named(action.object);
  switch (action.kind) {
  case Action::Kind::Tau:
    return {{Tau}};
  case Action::Kind::Input:
    return {channel, object};
  case Action::Kind::Output:
    return {{Bar}, channel, object};
  case Action::Kind::BoundOutput:
    return {{Bar}, channel, {LeftParen}, object, {RightParen}};
  }
  llvm_unreachable("unknown action");
}

Tokens guess::encode(const Term &source, const Action &action,
                     const Term &target) {
  Tokens out{{Open}};
  llvm::append_range(out, encode(source));
  out.push_back({Dash});
  llvm::append_range(out, encode(action));
  out.push_back({To});
  llvm::append_range(out, encode(target));
  out.push_back({Close});
  return out;
}

namespace {

class ModuleEncoder {
public:
  explicit ModuleEncoder(const pi::Module &core)
      : core(core), spellings(core.names.size()) {
    for (pi::NameId constant : core.constants())
      fresh.reserve(spellings[constant] = core[constant].spelling);
  }

  Tokens run() {
    pi::walk(
        core, core.init,
        [&](pi::TermId id) {
          enter(core[id]);
          path.push_back({&core[id], 0});
          return true;
        },
        [&](pi::TermId) { leave(); });
    return withoutOuterParens(std::move(out));
  }

private:
  const std::string &bind(pi::NameId name) {
    return spellings[name] = fresh.take(core[name].spelling);
  }
  void enter(const pi::Term &term);
  void leave();

  const pi::Module &core;
  IndexVector<pi::NameId, std::string> spellings;
  FreshSpellings fresh;
  /// The terms that are open, each with the number of its finished operands.
  std::vector<std::pair<const pi::Term *, size_t>> path;
  Tokens out;
};

/// Follows the grammar of Signs.h. A null term is a failure.
class Parser {
public:
  explicit Parser(ArrayRef<Token> tokens) : rest(tokens) {}

  TermRef parseOperands(unsigned depth, bool mayBeAlone);

  ArrayRef<Token> rest;
  bool isTooDeep = false;

private:
  bool take(std::initializer_list<Sign> signs, Term *names = nullptr);
  TermRef parseUnit(unsigned depth);
};

} // namespace

void ModuleEncoder::enter(const pi::Term &term) {
  switch (term.kind) {
  case pi::TermKind::Nil:
    return appendHead(out, Term::Kind::Nil);
  case pi::TermKind::Tau:
    return appendHead(out, Term::Kind::Tau);
  case pi::TermKind::Input:
    return appendHead(out, Term::Kind::Input, spellings[term.channel],
                      bind(term.names.front()));
  case pi::TermKind::Output:
    return appendHead(out, Term::Kind::Output, spellings[term.channel],
                      spellings[term.names.front()]);
  case pi::TermKind::Restrict:
    for (pi::NameId name : term.names)
      appendHead(out, Term::Kind::Restrict, {}, bind(name));
    return;
  case pi::TermKind::Replicate:
    return appendHead(out, Term::Kind::Replicate);
  case pi::TermKind::Sum:
  case pi::TermKind::Parallel:
    out.insert(out.end(), term.children.size() - 1, {LeftParen});
    return;
  default:
    llvm_unreachable("not a term of the core calculus");
  }
}

void ModuleEncoder::leave() {
  path.pop_back();
  if (path.empty())
    return;
  auto &[parent, finished] = path.back();
  if (++finished > 1)
    out.push_back({RightParen});
  if (finished < parent->children.size())
    out.push_back({parent->kind == pi::TermKind::Sum ? Plus : Par});
}

Tokens guess::encode(const pi::Module &core) {
  return ModuleEncoder(core).run();
}

/// The last name among `signs` is the term's name; one before it, its channel.
bool Parser::take(std::initializer_list<Sign> signs, Term *names) {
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
  Term term;
  if (take({Nil}))
    return makeTerm(term);
  if (take({Tau, Dot}))
    term.kind = Term::Kind::Tau;
  else if (take({Name, LeftParen, Name, RightParen, Dot}, &term))
    term.kind = Term::Kind::Input;
  else if (take({Bar, Name, Name, Dot}, &term))
    term.kind = Term::Kind::Output;
  else if (take({LeftParen, Nu, Name, RightParen}, &term))
    term.kind = Term::Kind::Restrict;
  else if (take({Bang}))
    term.kind = Term::Kind::Replicate;
  else {
    TermRef pair =
        take({LeftParen}) ? parseOperands(depth + 1, false) : nullptr;
    return pair && take({RightParen}) ? pair : nullptr;
  }
  term.left = parseUnit(depth + 1);
  return term.left ? makeTerm(std::move(term)) : nullptr;
}

Expected<TermRef> guess::parseTerm(ArrayRef<Token> tokens) {
  Parser parser(tokens);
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
