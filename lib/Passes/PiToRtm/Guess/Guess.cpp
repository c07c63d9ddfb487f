#include "Passes/PiToRtm/Guess/Guess.h"

#include "Passes/LowerToCore/LowerToCore.h"
#include "Support/FreshSpellings.h"

using namespace rtmpi;
using namespace rtmpi::guess;
using enum Sign;
using pi::TermKind;

const std::map<TermKind, std::vector<Sign>> &guess::heads() {
  static const std::map<TermKind, std::vector<Sign>> table{
      {TermKind::Nil, {Nil}},
      {TermKind::Tau, {Tau, Dot}},
      {TermKind::Input, {Name, LeftParen, Name, RightParen, Dot}},
      {TermKind::Output, {Bar, Name, Name, Dot}},
      {TermKind::Restrict, {LeftParen, Nu, Name, RightParen}},
      {TermKind::Replicate, {Bang}},
      {TermKind::Sum, {LeftParen}},
      {TermKind::Parallel, {LeftParen}}};
  return table;
}

void guess::appendHead(Tokens &out, TermKind kind, StringRef channel,
                       StringRef name) {
  StringRef next = kind == TermKind::Restrict ? name : channel;
  for (Sign sign : heads().at(kind))
    out.push_back({sign, sign == Name ? std::exchange(next, name).str() : ""});
}

Tokens guess::withoutOuterParens(Tokens unit) {
  if (unit.front().sign != LeftParen || unit[1].sign == Nu)
    return unit;
  return {unit.begin() + 1, unit.end() - 1};
}

Tokens guess::encode(const pi::Module &core) {
  FreshSpellings fresh;
  IndexVector<pi::NameId, std::string> spellings(core.names.size());
  for (pi::NameId constant : core.constants())
    fresh.reserve(spellings[constant] = core[constant].spelling);
  // The terms that are open, each with the number of its finished operands.
  std::vector<std::pair<const pi::Term *, size_t>> path;
  Tokens out;
  auto enter = [&](pi::TermId id) {
    const pi::Term &term = *path.emplace_back(&core[id], 0).first;
    for (pi::NameId name : term.names) {
      if (term.bindsNames())
        spellings[name] = fresh.take(core[name].spelling);
      appendHead(out, term.kind, term.isPrefix() ? spellings[term.channel] : "",
                 spellings[name]);
    }
    if (term.children.size() > 1)
      out.insert(out.end(), term.children.size() - 1, {LeftParen});
    else if (term.names.empty())
      appendHead(out, term.kind);
    return true;
  };
  pi::walk(core, core.init, enter, [&](pi::TermId) {
    path.pop_back();
    if (path.empty())
      return;
    auto &[parent, finished] = path.back();
    if (++finished > 1)
      out.push_back({RightParen});
    if (finished < parent->children.size())
      out.push_back({parent->kind == TermKind::Sum ? Plus : Par});
  });
  return withoutOuterParens(std::move(out));
}

std::optional<rtm::Machine> rtmpi::compileGuess(const pi::Module &process,
                                                Diagnostics &diagnostics) {
  std::optional<pi::Module> core = lowerToCore(process, diagnostics);
  if (!core)
    return std::nullopt;
  std::vector<std::string> constants;
  for (pi::NameId constant : process.constants())
    constants.push_back(process[constant].spelling);
  return guess::buildMachine(guess::encode(*core), constants);
}
