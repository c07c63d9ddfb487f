// Recognises the choices that are the unfolding of a call, so that states can
// be shown and named in the source's own terms.

#pragma once

#include "Semantics/Process/Code/Program.h"

#include <map>

namespace rtmpi::sem {

class CallRecognizer {
public:
  struct Call {
    pi::DefinitionId callee;
    /// Missing if the definition does not use all its parameters.
    std::optional<SmallVector<Name>> arguments;
  };

  explicit CallRecognizer(const Program &program);

  std::optional<Call> recognize(const Soup &soup, uint32_t choice) const;

private:
  struct Pattern {
    pi::DefinitionId definition;
    /// The names in the slots; `Name::free(i)` is parameter `i`.
    SmallVector<Name> slots;
  };

  std::optional<Call> match(const Pattern &pattern, ArrayRef<Name> slots) const;

  const Program &program;
  std::map<std::vector<PrefixId>, std::vector<Pattern>> patterns;
};

} // namespace rtmpi::sem
