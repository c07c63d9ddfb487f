// Reads the events of a YAML text with libyaml, and words its syntax errors.
//
// libyaml follows YAML 1.1, and the site follows YAML 1.2, which allows more:
// `{R: ?a}`, `{L:}`, `&a.b`, a tab before a comment, and JSON's escapes for an
// emoji. So libyaml gets a copy of the text, in which a stand-in of letters and
// digits hides each such piece. The events have the original pieces again.

#pragma once

#include "Support/Diagnostics.h"

#include <optional>
#include <string>
#include <utility>
#include <vector>
#include <yaml.h>

namespace rtmpi::frontend::tmio {

struct Event {
  yaml_event_type_t type = YAML_NO_EVENT;
  /// The piece of the text that the event stands for.
  StringRef spelling;
  /// The `anchor` of an alias is the one that it refers to.
  std::string anchor, tag, value;
  bool isPlain = false;
  /// Whether a list or mapping is written in brackets.
  bool isFlow = false;
};

/// Thrown at the first tab that libyaml refuses as indentation.
struct IndentingTab {
  const char *place;
};

class YamlEvents {
public:
  /// From `firstTab` on, unless that is null, an indenting tab is one space.
  YamlEvents(StringRef text, const char *firstTab);
  YamlEvents(const YamlEvents &) = delete;
  YamlEvents &operator=(const YamlEvents &) = delete;
  ~YamlEvents() { yaml_parser_delete(&parser); }

  /// Returns nothing at a syntax error.
  std::optional<Event> next();
  /// Returns the error's place in the text, and its message.
  std::pair<const char *, std::string> problem() const;

private:
  void copyText();
  void hide(StringRef piece);
  std::string restore(StringRef copied, bool hasEscapes = false) const;
  const char *placeOf(const yaml_mark_t &mark) const;

  StringRef text;
  std::string copy;
  /// Where each character of the copy, and its end, is in the text.
  std::vector<const char *> places;
  /// A stand-in holds the index of its piece.
  std::vector<StringRef> hidden;
  const char *firstTab;
  yaml_parser_t parser{};
};

/// Returns the advice for a key that runs into its value, as in `R:end`.
std::optional<std::string> adviseSpace(StringRef line);

/// Returns the size of the escape sequence that starts `spelling`. The two
/// halves of a surrogate pair count as one sequence.
size_t escapeSize(StringRef spelling);

} // namespace rtmpi::frontend::tmio
