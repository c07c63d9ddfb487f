// The identifiers and data of the specification of a machine.

#pragma once

#include "Backend/Mcrl2/Vocabulary.h"
#include "IR/Rtm/Rtm.h"

namespace rtmpi::mcrl2 {

/// The constructors for the states, or the symbols, of a machine.
class Constructors {
public:
  struct Entry {
    std::string name;
    size_t arity;
    /// Only a symbol that holds names has a recogniser.
    std::string recogniser;
  };

  const Entry &operator[](const rtm::Term &term) const {
    return entries[positions.at({term.tag, term.names.size()})];
  }
  /// Returns null if the term has a constructor already.
  Entry *add(const rtm::Term &term);
  size_t largestArity() const;

  std::vector<Entry> entries;

private:
  std::map<std::pair<rtm::TagId, size_t>, size_t> positions;
};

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
  void writeSorts(raw_ostream &out) const;
  void writeTapeFunctions(raw_ostream &out) const;

  std::string someName, someSymbol, someHalf;
};

} // namespace rtmpi::mcrl2
