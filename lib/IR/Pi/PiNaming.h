// Chooses the spellings under which a π term reads back as the same term.

#pragma once

#include "IR/Pi/Pi.h"

#include "llvm/ADT/DenseMap.h"

namespace rtmpi::pi {

/// As written in source, with quotes where they are needed.
using NameSpellings = llvm::DenseMap<NameId, std::string>;

/// Covers `parameters` and every name under `root`. A constant keeps its
/// spelling, and so does a binder unless that would capture another name.
NameSpellings spellNames(const Module &module, TermId root,
                         ArrayRef<NameId> parameters = {});

/// Valid and distinct process words for a module's definitions.
class DefinitionSpellings {
public:
  explicit DefinitionSpellings(const Module &module) : module(module) {}

  /// Looks at all definitions, once.
  StringRef operator[](DefinitionId id);

private:
  const Module &module;
  std::vector<std::string> words;
};

} // namespace rtmpi::pi
