// A trace may be written in our own syntax or in the labels of a state space,
// and `send(a)` or `in'` is valid in both. The model decides which is meant:
// labels are read only where it could never perform the other reading. So a
// trace that is possible in our own syntax always means that.

#pragma once

#include "IR/Lts/Label.h"
#include "IR/Model.h"

#include "llvm/ADT/StringSet.h"

#include <set>

namespace rtmpi::trace {

/// The text of one action, in each syntax that admits it. At least one does.
struct Readings {
  std::optional<Event> action;
  std::optional<lts::Label> label;
  SMLoc loc;
};

/// Decides which reading of each written action is meant.
class Disambiguator {
public:
  /// Copies what it needs of `model`.
  explicit Disambiguator(ModelRef model);

  /// Tells of an action that comes before those yet to be interpreted.
  void remember(const Event &action);
  Trace interpret(ArrayRef<Readings> written);
  /// The trace as labels throughout, if that differs from `first` only in
  /// inputs that the model does not spell out. It is worth a try where `first`
  /// turns out to be impossible.
  std::optional<Trace> reinterpret(ArrayRef<Readings> written,
                                   const Trace &first) const;

private:
  void addInputs(const pi::Module &process);
  void addInputs(const rtm::Machine &machine);
  bool mayPerform(const Event &input) const;
  bool canOnlyBeLabel(const Readings &readings) const;
  std::string nameOf(StringRef spelling) const;
  Event actionOf(const lts::Label &label, SMLoc loc) const;

  /// These are the constants of the model, and the names that earlier actions
  /// have carried.
  llvm::StringSet<> constants, objects;
  /// This maps the spelling that a constant has in labels to the constant.
  llvm::StringMap<std::string> unescaped;
  /// These hold the lengths of the inputs on each constant, and on variables.
  std::set<std::pair<std::string, size_t>> constantInputs;
  std::set<size_t> variableInputs;
  /// Whether a machine can come by a name that no action has shown.
  bool choosesNames = false;
};

} // namespace rtmpi::trace
