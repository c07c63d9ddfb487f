// Turns a soup back into a term, to show it to people.

#pragma once

#include "Semantics/Process/Display/CallRecognizer.h"

namespace rtmpi::sem {

/// An instance of a family is `P[3]` in a report, and `P_3` in a translation.
enum class CallStyle : bool { AsWritten, Expanded };

/// The term on one line, or nothing if it has more than `mostNodes` nodes.
/// Without `spellPrivate`, private names are `p1`, `p2`, …
std::optional<std::string>
decompile(const Soup &soup, const Program &program,
          const CallRecognizer &recognizer, NameSpeller spell,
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
Components decompileComponents(const Soup &soup, const Program &program,
                               const CallRecognizer &recognizer,
                               NameSpeller spell);

} // namespace rtmpi::sem
