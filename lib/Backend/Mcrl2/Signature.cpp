#include "Backend/Mcrl2/Signature.h"

#include "IR/Spelling.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;

Constructors::Entry *Constructors::add(const rtm::Term &term) {
  if (!positions.try_emplace({term.tag, term.names.size()}, entries.size())
           .second)
    return nullptr;
  return &entries.emplace_back(Entry{{}, term.names.size(), {}});
}

size_t Constructors::largestArity() const {
  size_t largest = 0;
  for (const Entry &entry : entries)
    largest = std::max(largest, entry.arity);
  return largest;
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
  numbersStates = states.entries.size() > mostNamedStates;
  for (size_t i = 0; numbersStates && i < states.entries.size(); ++i)
    states.entries[i].name = std::to_string(i + 1);
  while (registers.size() < states.largestArity())
    registers.push_back(
        identifier("held" + std::to_string(registers.size() + 1)));
  while (projections.size() < symbols.largestArity())
    projections.push_back(
        identifier("name" + std::to_string(projections.size() + 1)));
  for (StringRef variable : machine.variables)
    variables.add(identifier(variable));
}

void Signature::addState(const rtm::Machine &machine, const rtm::Term &term) {
  if (Constructors::Entry *entry = states.add(term))
    entry->name = identifier(machine.tags[term.tag]);
}

void Signature::addRule(const rtm::Machine &machine, const rtm::Rule &rule) {
  addState(machine, rule.source);
  addState(machine, rule.target);
  for (const rtm::Symbol *symbol : {&rule.read, &rule.write}) {
    if (symbol->kind != rtm::Symbol::Kind::Term)
      continue;
    usesTape = true;
    if (Constructors::Entry *entry = symbols.add(symbol->term)) {
      entry->name = identifier(machine.tags[symbol->term.tag]);
      if (entry->arity > 0)
        entry->recogniser = spellings.take("is_" + entry->name);
    }
  }

  for (const rtm::Object &object : rule.label.objects)
    testsPool |= object.isExtruded;
  for (const rtm::Guard &guard : rule.guards)
    testsPool |= guard.kind == rtm::Guard::Kind::Fresh;
}

void Signature::writeSorts(raw_ostream &out) const {
  std::string line = "sort " + stateSort + " = struct ";
  llvm::ListSeparator bar(" | ");
  for (const Constructors::Entry &entry : states.entries)
    line += StringRef(bar).str() + entry.name;
  writeWrapped(numbersStates ? "sort " + stateSort + " = Pos;" : line + ";",
               out);
  if (!usesTape)
    return;
  line = "     " + symbolSort + " = struct " + blank;
  for (const Constructors::Entry &entry : symbols.entries) {
    line += " | " + entry.name;
    for (size_t i = 0; i < entry.arity; ++i)
      line += (i == 0 ? "(" : ", ") + projections[i] + ": Name";
    if (entry.arity > 0)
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
