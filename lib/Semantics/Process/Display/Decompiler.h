// Leads from a state, which keeps neither places nor spellings, back to the
// source: its term, where its components stand, and what its names are called.

#pragma once

#include "Semantics/Process/Code/Program.h"

#include <map>

namespace rtmpi::sem {

/// Undoes the sharing of compiled prefixes.
/// Gives a program with the same behaviour, and one source for each prefix. The
/// `argument` of each restriction is its term. `shared` must have been compiled
/// without a flow, and so with every prefix.
Program separatePrefixes(const Program &shared);

/// The likeliest spelling of `name`, or `p` if no choice of `soup` holds it.
/// One compiled prefix may stand for several terms. So each prefix that holds
/// the name shares one vote among the spellings that its terms give it.
StringRef findSourceSpelling(const Program &program, const Soup &soup,
                             Name name);

/// Recognises the choices that are the unfolding of a call, so that states can
/// be shown and named in the source's own terms.
class CallRecognizer {
public:
  struct Call {
    pi::DefinitionId callee;
    /// Missing if the definition does not use all its parameters.
    std::optional<SmallVector<Name>> arguments;
  };

  explicit CallRecognizer(const Program &program);

  std::optional<Call> recognize(const Soup &soup, uint32_t choice) const;

  const Program &program;

private:
  struct Pattern {
    pi::DefinitionId definition;
    /// The names in the slots; `Name::free(i)` is parameter `i`.
    SmallVector<Name> slots;
  };

  std::map<std::vector<PrefixId>, std::vector<Pattern>> patterns;
};

/// An instance of a family is `P[3]` in a report, and `P_3` in a translation.
enum class CallStyle : bool { AsWritten, Expanded };

/// The term on one line, or nothing if it has more than `mostNodes` nodes.
/// Without `spellPrivate`, private names are `p1`, `p2`, …
std::optional<std::string>
decompile(const Soup &soup, const CallRecognizer &recognizer, NameSpeller spell,
          size_t mostNodes = SIZE_MAX, NameSpeller spellPrivate = {},
          CallStyle instances = CallStyle::AsWritten);

/// A term, taken apart at its outermost restrictions and `|`.
struct Components {
  struct Part {
    uint32_t atom;
    std::string term;
    bool isSum;
  };

  std::vector<std::string> restricted;
  /// The copies of a component have one part.
  std::vector<Part> parts;
};

/// `spell` must also spell the private names, and keep the outermost distinct.
Components decompileComponents(const Soup &soup,
                               const CallRecognizer &recognizer,
                               NameSpeller spell);

} // namespace rtmpi::sem
