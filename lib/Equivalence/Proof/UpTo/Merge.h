// Finds the definitions that two processes have in common, and puts both
// processes into one module, where their states can be compared.
//
// Two definitions are *identical* if they differ only in the spelling of bound
// names and in the grouping of `+`, `|` and `new`, and call identical
// definitions in the same places. That is strong bisimilarity on the call
// graph, so partition refinement finds it in nearly linear time.

#pragma once

#include "IR/Pi/Pi.h"

#include <array>

namespace rtmpi::equiv::upto {

struct MergedModule {
  /// Its `init` runs both sides, so that a flow analysis covers both.
  pi::Module module;
  /// The `init` of each side, as a definition without parameters.
  std::array<pi::DefinitionId, 2> roots;
};

class Merger {
public:
  Merger(const pi::Module &left, const pi::Module &right);

  bool areIdentical() const { return classes[inits[0]] == classes[inits[1]]; }
  /// Keeps one definition of each class.
  MergedModule merge() const;

private:
  /// A definition or an `init`.
  struct Body {
    const pi::Module *module;
    ArrayRef<pi::NameId> parameters;
    pi::TermId root;
    /// Where the definitions of its module start in `bodies`.
    size_t firstSibling;
  };
  class Outliner;

  std::vector<Body> bodies;
  std::array<size_t, 2> inits = {};
  /// By body, numbered in the order of their first members.
  std::vector<uint32_t> classes;
};

} // namespace rtmpi::equiv::upto
