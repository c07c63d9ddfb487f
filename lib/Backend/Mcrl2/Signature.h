// The identifiers and data of the specification of a machine.

#pragma once

#include "Backend/Mcrl2/Mcrl2.h"
#include "IR/Spelling.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/Support/FormatVariadic.h"

namespace rtmpi::mcrl2 {

/// Stands for a state or a symbol. Only a symbol with names has a recogniser.
struct Constructor {
  std::string name, recogniser;
};

/// The key is a tag and its number of names.
using Constructors =
    llvm::MapVector<std::pair<rtm::TagId, size_t>, Constructor>;

inline const Constructor &constructorOf(const rtm::Term &term,
                                        const Constructors &all) {
  return all.find({term.tag, term.names.size()})->second;
}

/// No identifier is a name, a word that mCRL2 reserves, or another identifier.
class Signature : public Vocabulary {
public:
  Signature(const rtm::Machine &machine, unsigned poolSize)
      : Vocabulary(withNames(machine, poolSize)) {
    for (StringRef constant : machine.constants)
      constants.add(spellLabelName(constant));
    addState(machine, machine.initial);
    for (const rtm::Rule &rule : machine.rules)
      if (!names.empty() || !rule.hasVariables())
        addRule(machine, rule);
    // Names read better than numbers, but mCRL2 is slow to compare many of
    // them.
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

  /// Writes the sorts, actions and functions.
  void writeData(raw_ostream &out) const {
    write(out);
    if (!names.empty())
      out << '\n';
    Texts named;
    for (const Constructor &entry : llvm::make_second_range(states))
      named.push_back(entry.name);
    std::string sort = numbersStates ? "Pos" : "struct " + join(named, " | ");
    out << wrapped("sort " + stateSort + " = " + sort + ";");
    if (usesTape)
      writeTape(out);
    if (!testsPool)
      return;
    auto pool = ArrayRef<std::string>(names).drop_front(constants.size());
    out << "\n% Only a name from the pool can be fresh, or be extruded.\n"
        << "map  " << pooled << ": Name -> Bool;\n"
        << "var  " << someName << ": Name;\n";
    std::string test =
        pool.empty() ? "false" : someName + " in [" + join(pool, ", ") + "]";
    out << wrapped("eqn  " + pooled + "(" + someName + ") = " + test + ";");
  }

  /// The pool is the end of `names`.
  IndexVector<rtm::ConstantId, std::string> constants;
  IndexVector<rtm::VariableId, std::string> variables;
  Constructors states, symbols;

  std::string process = identifier("Machine"), state = identifier("state"),
              left = identifier("left"), cell = identifier("cell"),
              right = identifier("right"), stateSort = identifier("State"),
              symbolSort = identifier("Symbol"), blank = identifier("blank"),
              push = identifier("push"), top = identifier("top"),
              rest = identifier("rest"), pooled = identifier("pooled"),
              someName = identifier("name"), someSymbol = identifier("symbol"),
              someHalf = identifier("half");
  /// The parameters that hold a state's names, and the projections of a
  /// symbol's.
  Texts registers, projections;
  bool usesTape = false, testsPool = false;
  /// mCRL2 compares constructors in time linear in their number.
  bool numbersStates = false;

private:
  static Vocabulary withNames(const rtm::Machine &machine, unsigned poolSize) {
    Vocabulary result;
    for (StringRef constant : machine.constants)
      result.names.push_back(spellLabelName(constant));
    llvm::sort(result.names);
    for (unsigned i = 1; i <= poolSize; ++i)
      result.names.push_back(spellPoolName(i));
    for (const std::string &name : result.names)
      result.spellings.reserve(name);
    return result;
  }

  void addRule(const rtm::Machine &machine, const rtm::Rule &rule) {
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

  void addState(const rtm::Machine &machine, const rtm::Term &term) {
    if (Constructor &entry = states[{term.tag, term.names.size()}];
        entry.name.empty())
      entry.name = identifier(machine.tags[term.tag]);
  }

  /// Gives an identifier to each place at which some constructor holds a name.
  Texts spellPlaces(const Constructors &all, StringRef stem) {
    Texts places;
    for (auto [tag, arity] : llvm::make_first_range(all))
      while (places.size() < arity)
        places.push_back(
            identifier(stem.str() + std::to_string(places.size() + 1)));
    return places;
  }

  void writeTape(raw_ostream &out) const {
    std::string line = "     " + symbolSort + " = struct " + blank;
    for (const auto &[key, entry] : symbols) {
      line += " | " + entry.name;
      for (size_t i = 0; i < key.second; ++i)
        line += (i == 0 ? "(" : ", ") + projections[i] + ": Name";
      if (key.second > 0)
        line += ")?" + entry.recogniser;
    }
    out << wrapped(line + ";");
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
};

} // namespace rtmpi::mcrl2
