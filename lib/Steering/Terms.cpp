// The terms and actions of the tape: their names, their signs, and their forms
// in the rest of rtmpi.

#include "Steering/Derivations.h"

#include "IR/Spelling.h"
#include "Support/FreshSpellings.h"

#include "llvm/Support/Error.h"

using namespace rtmpi;
using namespace rtmpi::guess;
using enum Sign;

Error guess::termTooDeep() {
  return llvm::make_error<LimitError>(
      "the term is nested more than " + Twine(maxTermDepth) +
          " deep, which is too deep to steer the machine through",
      std::vector<std::string>{"every prefix and every operator counts"});
}

Error guess::fault(const Twine &message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), message);
}

TermRef guess::makeTerm(Term term) {
  term.depth = 0;
  for (const Term *operand : {term.left.get(), term.right.get()})
    if (operand)
      term.depth = std::max(term.depth, operand->depth + 1);
  return std::make_shared<const Term>(std::move(term));
}

static bool isFreeIn(StringRef name, const Term &term) {
  if (term.hasChannel() && term.channel == name)
    return true;
  if ((term.hasChannel() || term.bindsName()) && term.name == name)
    return !term.bindsName();
  return (term.left && isFreeIn(name, *term.left)) ||
         (term.right && isFreeIn(name, *term.right));
}

Names guess::freeNames(const Term &term) {
  Names names = term.left ? freeNames(*term.left) : Names();
  if (term.right)
    names.merge(freeNames(*term.right));
  if (term.bindsName())
    names.erase(term.name);
  if (term.kind == Term::Kind::Output)
    names.insert(term.name);
  if (term.hasChannel())
    names.insert(term.channel);
  return names;
}

std::string guess::freshName(StringRef base, const Names &taken) {
  auto isTaken = [&](const std::string &name) { return taken.contains(name); };
  unsigned last = 1;
  return isTaken(base.str()) ? withNumber(base + "_", last, isTaken)
                             : base.str();
}

TermRef guess::substitute(const TermRef &term, const std::string &from,
                          const std::string &to) {
  if (!term || from == to)
    return term;
  Term result = *term;
  if (result.hasChannel() && result.channel == from)
    result.channel = to;
  if (result.kind == Term::Kind::Output && result.name == from)
    result.name = to;
  if (result.bindsName() && result.name == from)
    return makeTerm(std::move(result));
  if (result.bindsName() && result.name == to && isFreeIn(from, *result.left)) {
    Names taken = freeNames(*result.left);
    taken.insert(to);
    result.name = freshName(to, taken);
    result.left = substitute(result.left, to, result.name);
  }
  result.left = substitute(result.left, from, to);
  result.right = substitute(result.right, from, to);
  return makeTerm(std::move(result));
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

Tokens guess::encode(const Term &term) {
  Tokens unit;
  appendUnit(unit, term);
  return withoutOuterParens(std::move(unit));
}

Tokens guess::encode(const TapeAction &action) {
  Token channel{Name, action.channel}, object{Name, action.object};
  if (action.kind == ActionKind::Tau)
    return {{Tau}};
  if (action.kind == ActionKind::Input)
    return {channel, object};
  if (action.isExtruded)
    return {{Bar}, channel, {LeftParen}, object, {RightParen}};
  return {{Bar}, channel, object};
}

namespace {

/// Follows the grammar of Guess.h. A null term is a failure.
struct Parser {
  /// The last name among `signs` is the term's name; one before it, its
  /// channel.
  bool take(ArrayRef<Sign> signs, Term *names = nullptr) {
    ArrayRef<Token> head = rest.take_front(signs.size());
    if (!std::equal(head.begin(), head.end(), signs.begin(), signs.end(),
                    [](const Token &t, Sign sign) { return t.sign == sign; }))
      return false;
    for (const Token &token : head)
      if (names && token.sign == Name)
        names->channel = std::exchange(names->name, token.name);
    rest = rest.drop_front(signs.size());
    return true;
  }

  TermRef parseOperands(unsigned depth, bool mayBeAlone) {
    Term term{.left = parseUnit(depth)};
    if (!term.left)
      return nullptr;
    bool isSum = take({Plus});
    if (!isSum && !take({Par}))
      return mayBeAlone ? term.left : nullptr;
    term.kind = isSum ? Term::Kind::Sum : Term::Kind::Parallel;
    term.right = parseUnit(depth);
    return term.right ? makeTerm(std::move(term)) : nullptr;
  }

  TermRef parseUnit(unsigned depth) {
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

  ArrayRef<Token> rest;
  bool isTooDeep = false;
};

} // namespace

Expected<TermRef> guess::parseTerm(ArrayRef<Token> tokens) {
  Parser parser{tokens};
  TermRef term = parser.parseOperands(0, true);
  if (parser.isTooDeep)
    return termTooDeep();
  if (term && parser.rest.empty() && encode(*term).size() == tokens.size())
    return term;
  return fault("'" + show(tokens) + "' is not a term");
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

trace::Event guess::toLabel(const TapeAction &action) {
  if (action.kind == ActionKind::Tau)
    return {};
  return {action.kind, action.channel, {{action.object, action.isExtruded}}};
}

std::optional<TapeAction> guess::fromLabel(const trace::Event &label) {
  if (label.isSilent())
    return TapeAction();
  if (label.objects.size() != 1)
    return std::nullopt;
  const auto &[name, isExtruded] = label.objects.front();
  return TapeAction{label.kind, label.channel, name,
                    isExtruded && label.kind == ActionKind::Output};
}

static pi::TermId addTerm(const Term &term, pi::Module &module,
                          llvm::StringMap<pi::NameId> &binders) {
  auto resolve = [&](StringRef name) {
    pi::NameId binder = binders.lookup(name);
    return binder.isValid() ? binder : module.constant(name);
  };
  pi::Term added;
  added.kind = term.kind;
  pi::NameId shadowed;
  if (term.bindsName()) {
    added.names = {module.binder(term.name)};
    shadowed = std::exchange(binders[term.name], added.names[0]);
  } else if (term.kind == Term::Kind::Output) {
    added.channel = resolve(term.channel);
    added.names = {resolve(term.name)};
  }
  for (const Term *operand : {term.left.get(), term.right.get()})
    if (operand)
      added.children.push_back(addTerm(*operand, module, binders));
  if (term.bindsName())
    binders[term.name] = shadowed;
  if (term.kind == Term::Kind::Input)
    added.channel = resolve(term.channel);
  return module.terms.add(std::move(added));
}

pi::Module guess::toProcess(ArrayRef<Term> terms) {
  pi::Module module;
  llvm::StringMap<pi::NameId> binders;
  std::vector<pi::TermId> summands;
  for (const Term &term : terms)
    summands.push_back(addTerm(term, module, binders));
  module.init = module.sum(summands);
  return module;
}

static void addComponents(const Term &term, std::vector<std::string> &keys) {
  if (term.kind == Term::Kind::Parallel) {
    addComponents(*term.left, keys);
    addComponents(*term.right, keys);
  } else if (term.kind != Term::Kind::Restrict) {
    if (term.kind != Term::Kind::Nil)
      keys.push_back(show(encode(term)));
  } else if (isFreeIn(term.name, *term.left)) {
    keys.push_back(show({{Sign::Nu}, {Sign::Name, term.name}}) +
                   congruenceKey(*term.left));
  } else {
    addComponents(*term.left, keys);
  }
}

std::string guess::congruenceKey(const Term &term) {
  std::vector<std::string> keys;
  addComponents(term, keys);
  llvm::sort(keys);
  return "{" + llvm::join(keys, ",") + "}";
}
