// The identifiers and data of the specification of a machine.

#pragma once

#include "Backend/Mcrl2/Vocabulary.h"
#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/MapVector.h"

namespace rtmpi::mcrl2 {

/// Stands for a state or a symbol of a machine.
struct Constructor {
  std::string name;
  /// Only a symbol that holds names has a recogniser.
  std::string recogniser;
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
  Signature(const rtm::Machine &machine, unsigned poolSize);

  /// Writes the sorts, actions and functions.
  void writeData(raw_ostream &out) const;

  /// The pool is the end of `names`.
  IndexVector<rtm::ConstantId, std::string> constants;
  IndexVector<rtm::VariableId, std::string> variables;
  Constructors states, symbols;

  std::string process, state, left, cell, right;
  /// The parameters that hold a state's names, and the projections of a
  /// symbol's.
  std::vector<std::string> registers, projections;
  std::string stateSort, symbolSort, blank, push, top, rest, pooled;
  bool usesTape = false, testsPool = false;
  /// mCRL2 compares constructors in time linear in their number.
  bool numbersStates = false;

private:
  void addRule(const rtm::Machine &machine, const rtm::Rule &rule);
  void addState(const rtm::Machine &machine, const rtm::Term &term);
  std::vector<std::string> spellPlaces(const Constructors &all, StringRef stem);
  void writeSorts(raw_ostream &out) const;
  void writeTapeFunctions(raw_ostream &out) const;

  std::string someName, someSymbol, someHalf;
};

} // namespace rtmpi::mcrl2
