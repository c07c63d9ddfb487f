// Locates the elements of a JFLAP file, for the parts of its reader.

#pragma once

#include "Frontend/Jflap/Diagram.h"
#include "Frontend/Refusal.h"
#include "Support/Excerpt.h"
#include "Support/Typos.h"
#include "Support/Utf8.h"

#include <pugixml.hpp>

namespace rtmpi::frontend::jflap {

using pugi::xml_node;

inline StringRef textOf(xml_node node) { return node.child_value(); }

struct XmlFile {
  SMLoc locate(ptrdiff_t offset) const {
    return SMLoc::getFromPointer(
        text.substr(std::max<ptrdiff_t>(offset, 0)).data());
  }

  SMLoc locate(xml_node node) const { return locate(node.offset_debug() - 1); }

  [[noreturn]] void fail(xml_node node, const Twine &message) {
    refuse(diagnostics, locate(node), message);
  }

  /// JFLAP skips an element that it does not know, and so do we.
  void warnOfTypos(xml_node parent, ArrayRef<std::string> tags) {
    for (xml_node node : parent)
      if (std::optional<std::string> meant = findNearest(node.name(), tags);
          meant && !llvm::is_contained(tags, node.name()))
        diagnostics.warning(locate(node),
                            "the element " + quoteExcerpt(node.name()) +
                                " is ignored; did you mean '" + *meant + "'?");
  }

  Diagnostics &diagnostics;
  StringRef text = {};
};

/// Reads what the transition in `node` does. An automaton has no tapes.
void readLabel(XmlFile &file, xml_node node, unsigned tapeCount,
               Transition &transition);

} // namespace rtmpi::frontend::jflap
