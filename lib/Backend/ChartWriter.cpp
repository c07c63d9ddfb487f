// Writes a story as a sequence diagram for Mermaid.

#include "Backend/Backend.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace rtmpi;
using trace::Story;

/// Mermaid reads `;`, `#`, `%`, `:`, `$` and HTML's signs as syntax, but takes
/// any character by its number.
static std::string escape(StringRef text) {
  std::string result;
  for (unsigned char c : text)
    result += c < ' ' || StringRef(";#%:$<>&`\\").contains(c)
                  ? "#" + llvm::utostr(c) + ";"
                  : std::string(1, c);
  return result;
}

static void writeStep(const Story::Line &line, raw_ostream &out) {
  const trace::Event &action = line.action;
  if (action.isSilent() && line.partner == Story::environment) {
    out << "Note over p" << line.actor << ": "
        << escape(line.message.empty() ? "tau" : line.message);
    if (line.deed.way != 0)
      out << " (way " << line.deed.way + 1 << ')';
    out << '\n';
    return;
  }
  bool isInput = action.kind == ActionKind::Input;
  out << 'p' << (isInput ? line.partner : line.actor)
      << (action.isSilent() || line.isHidden ? "-->>p" : "->>p")
      << (isInput ? line.actor : line.partner) << ": "
      << escape(action.isSilent() ? line.message : trace::spell(action))
      << (line.isHidden ? " (hidden)\n" : "\n");
}

void rtmpi::writeChart(const Story &story, StringRef closingNote,
                       raw_ostream &out) {
  std::set<uint32_t> shown{Story::environment};
  for (const Story::Line &line : story.lines)
    shown.insert({line.actor, line.partner});
  out << "sequenceDiagram\n";
  for (uint32_t id : shown)
    out << "  participant p" << id << " as " << escape(story.lifelines[id])
        << '\n';
  auto note = [&](StringRef text, unsigned indent) {
    out.indent(indent) << "Note over p0,p" << *shown.rbegin()
                       << ": wrap: " << escape(text) << '\n';
  };
  unsigned indent = 2;
  for (size_t i = 0; i < story.lines.size(); ++i) {
    if (story.loopStart == i)
      out.indent(std::exchange(indent, 4)) << "loop for ever\n";
    if (story.gapStart == i)
      note("a limit leaves out silent steps from here on", indent);
    writeStep(story.lines[i], out.indent(indent));
  }
  if (indent == 4)
    out << "  end\n";
  if (!closingNote.empty())
    note(closingNote, 2);
}
