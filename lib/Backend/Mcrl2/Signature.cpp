#include "Backend/Mcrl2/Signature.h"

#include "IR/Spelling.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;

/// Gives an identifier to each place at which some constructor holds a name.
std::vector<std::string> Signature::spellPlaces(const Constructors &all,
                                                StringRef stem) {
  std::vector<std::string> places;
  for (auto [tag, arity] : llvm::make_first_range(all))
    while (places.size() < arity)
      places.push_back(
          identifier(stem.str() + std::to_string(places.size() + 1)));
  return places;
}

Signature::Signature(const rtm::Machine &machine, unsigned poolSize) {
  for (StringRef constant : machine.constants)
    constants.add(spellLabelName(constant));
  names.assign(constants.begin(), constants.end());
  std::sort(names.begin(), names.end());
  for (unsigned i = 1; i <= poolSize; ++i)
    names.push_back(spellPoolName(i));
  for (const std::string &name : names)
    spellings.reserve(name);

  process = identifier("Machine");
  state = identifier("state");
  left = identifier("left");
  cell = identifier("cell");
  right = identifier("right");
  stateSort = identifier("State");
  symbolSort = identifier("Symbol");
  blank = identifier("blank");
  push = identifier("push");
  top = identifier("top");
  rest = identifier("rest");
  pooled = identifier("pooled");
  someName = identifier("name");
  someSymbol = identifier("symbol");
  someHalf = identifier("half");

  addState(machine, machine.initial);
  for (const rtm::Rule &rule : machine.rules)
    if (!names.empty() || !rule.hasVariables())
      addRule(machine, rule);
  // Names read better than numbers, but mCRL2 is slow to compare many of them.
  constexpr size_t mostNamedStates = 50;
  numbersStates = states.size() > mostNamedStates;
  if (size_t number = 0; numbersStates)
    for (Constructor &each : llvm::make_second_range(states))
      each.name = std::to_string(++number);
  registers = spellPlaces(states, "held");
  projections = spellPlaces(symbols, "name");
  for (StringRef variable : machine.variables)
    variables.add(identifier(variable));
}

void Signature::addState(const rtm::Machine &machine, const rtm::Term &term) {
  if (Constructor &entry = states[{term.tag, term.names.size()}];
      entry.name.empty())
    entry.name = identifier(machine.tags[term.tag]);
}

void Signature::addRule(const rtm::Machine &machine, const rtm::Rule &rule) {
  addState(machine, rule.source);
  addState(machine, rule.target);
  for (const rtm::Symbol *symbol : {&rule.read, &rule.write}) {
    if (symbol->kind != rtm::Symbol::Kind::Term)
      continue;
    usesTape = true;
    const auto &[tag, held] = symbol->term;
    Constructor &entry = symbols[{tag, held.size()}];
    if (!entry.name.empty())
      continue;
    entry.name = identifier(machine.tags[tag]);
    if (!held.empty())
      entry.recogniser = spellings.take("is_" + entry.name);
  }
  for (const rtm::Object &object : rule.label.objects)
    testsPool |= object.isExtruded;
  for (const rtm::Guard &guard : rule.guards)
    testsPool |= guard.kind == rtm::Guard::Kind::Fresh;
}

void Signature::writeSorts(raw_ostream &out) const {
  std::string line = "sort " + stateSort + " = struct ";
  llvm::ListSeparator bar(" | ");
  for (const Constructor &entry : llvm::make_second_range(states))
    line += StringRef(bar).str() + entry.name;
  writeWrapped(numbersStates ? "sort " + stateSort + " = Pos;" : line + ";",
               out);
  if (!usesTape)
    return;
  line = "     " + symbolSort + " = struct " + blank;
  for (const auto &[key, entry] : symbols) {
    line += " | " + entry.name;
    for (size_t i = 0; i < key.second; ++i)
      line += (i == 0 ? "(" : ", ") + projections[i] + ": Name";
    if (key.second > 0)
      line += ")?" + entry.recogniser;
  }
  writeWrapped(line + ";", out);
}

void Signature::writeTapeFunctions(raw_ostream &out) const {
  out << llvm::formatv(
      R"(
% Each half of the tape starts next to the head, and never ends in a blank.
map  {0}: {3} # List({3}) -> List({3});
     {1}: List({3}) -> {3};
     {2}: List({3}) -> List({3});
var  {5}: {3};
     {6}: List({3});
eqn  {0}({5}, {6}) = if({5} == {4} && {6} == [], [], {5} |> {6});
     {1}([]) = {4};
     {1}({5} |> {6}) = {5};
     {2}([]) = [];
     {2}({5} |> {6}) = {6};
)",
      push, top, rest, symbolSort, blank, someSymbol, someHalf);
}

void Signature::writeData(raw_ostream &out) const {
  write(out);
  if (!names.empty())
    out << '\n';
  writeSorts(out);
  if (usesTape)
    writeTapeFunctions(out);
  if (!testsPool)
    return;
  ArrayRef<std::string> pool =
      ArrayRef<std::string>(names).drop_front(constants.size());
  out << "\n% Only a name from the pool can be fresh, or be extruded.\n"
      << "map  " << pooled << ": Name -> Bool;\n"
      << "var  " << someName << ": Name;\n";
  writeWrapped("eqn  " + pooled + "(" + someName + ") = " +
                   (pool.empty()
                        ? "false"
                        : someName + " in [" + llvm::join(pool, ", ") + "]") +
                   ";",
               out);
}
