#include "Backend/Backend.h"
#include "Backend/RtmText.h"
#include "Support/Utf8.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;

namespace {

class DotGraph {
public:
  explicit DotGraph(raw_ostream &out) : out(out) {
    out << "digraph {\n"
        << "  node [shape=box, style=rounded, fontname=\"Helvetica\"];\n"
        << "  edge [fontname=\"Helvetica\", fontsize=11];\n"
        << "  start [shape=point];\n";
  }

  void addNode(size_t node, StringRef text, bool isDashed = false) {
    writeDotItem(Twine(node), text.str(),
                 isDashed ? "style=\"rounded,dashed\"" : "", out);
  }

  /// Edges with the same ends are drawn as one, with a line for each.
  void addEdge(size_t from, size_t to, const std::string &text) {
    edges[{from, to}].push_back(" " + text);
  }

  void finish(size_t initial, const std::string &text = "") {
    if (text.empty())
      out << "  start -> " << initial << ";\n";
    else
      writeDotItem("start -> " + Twine(initial), text, "", out);
    for (const auto &[ends, lines] : edges)
      writeDotItem(Twine(ends.first) + " -> " + Twine(ends.second), lines, "",
                   out);
    out << "}\n";
  }

private:
  raw_ostream &out;
  llvm::MapVector<std::pair<size_t, size_t>, SmallVector<std::string, 1>> edges;
};

} // namespace

/// Writes one character so that Graphviz shows it.
static void writeCharacter(StringRef bytes, raw_ostream &out) {
  Character character = firstCharacter(bytes);
  if (character.code < ' ' || character.code == 0x7F || character.isStrayByte())
    out << "\\\\x" << llvm::toHex(bytes);
  else if (bytes == "\"" || bytes == "\\")
    out << '\\' << bytes;
  else
    out << (bytes == "&" ? "&amp;" : bytes);
}

void rtmpi::writeDotItem(const Twine &item, ArrayRef<std::string> label,
                         const Twine &attributes, raw_ostream &out) {
  // Graphviz refuses a string of more than 16,384 bytes, but joins shorter
  // ones.
  constexpr size_t softWidth = 44, hardWidth = 90, longestString = 2000;
  size_t written = 0;
  out << "  " << item << " [label=\"";
  for (const std::string &line : label) {
    if (&line != label.begin())
      out << "\\n";
    size_t column = 0;
    for (StringRef rest = line; !rest.empty(); ++column) {
      if (++written % longestString == 0)
        out << "\" + \"";
      if (column >= (rest.front() == ' ' ? softWidth : hardWidth)) {
        out << "\\n";
        column = 0;
        if (rest.consume_front(" "))
          continue;
      }
      writeCharacter(takeCharacter(rest), out);
    }
  }
  out << (attributes.str().empty() ? "\"" : "\", ") << attributes << "];\n";
}

void rtmpi::writeDot(const rtm::Machine &machine, raw_ostream &out) {
  DotGraph graph(out);
  RtmText spelling(machine);
  auto textOf = [&](const rtm::Term &term) {
    RtmText::Text text;
    spelling.format(term, text);
    return std::string(text);
  };
  // A state is drawn as it first stands as a source, which names its
  // parameters.
  std::map<std::pair<rtm::TagId, size_t>, std::pair<size_t, const rtm::Term *>>
      nodes;
  auto nodeOf = [&](const rtm::Term &term) {
    auto [entry, isNew] =
        nodes.try_emplace({term.tag, term.names.size()}, nodes.size(), &term);
    if (isNew)
      graph.addNode(entry->second.first, textOf(term));
    return entry->second;
  };
  for (const rtm::Rule &rule : machine.rules)
    nodeOf(rule.source);

  for (const rtm::Rule &rule : machine.rules) {
    auto [from, source] = nodeOf(rule.source);
    auto [to, target] = nodeOf(rule.target);
    RtmText::Text text;
    if (*source != rule.source)
      text += textOf(rule.source) + ": ";
    spelling.format(rule.label, text);
    spelling.formatSymbols(rule, text);
    text += rule.move == rtm::Move::Left ? 'L' : 'R';
    spelling.formatGuards(rule, text);
    if (*target != rule.target)
      text += " → " + textOf(rule.target);
    graph.addEdge(from, to, std::string(text));
  }
  auto [initial, drawn] = nodeOf(machine.initial);
  graph.finish(initial,
               *drawn != machine.initial ? textOf(machine.initial) : "");
}

void rtmpi::writeDot(const lts::Lts &system,
                     llvm::function_ref<std::string(lts::StateId)> describe,
                     raw_ostream &out) {
  DotGraph graph(out);
  std::vector<bool> isTruncated(system.stateCount, false);
  for (auto [from, label, to] : system.transitions) {
    if (label == lts::Lts::truncated && from == to)
      isTruncated[from.index()] = true;
    else
      graph.addEdge(from.index(), to.index(), system.labels[label].str());
  }
  for (size_t state = 0; state < system.stateCount; ++state)
    graph.addNode(state, describe(lts::StateId(state)), isTruncated[state]);
  graph.finish(system.initial.index());
}
