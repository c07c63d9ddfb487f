// Writes graphs for Graphviz: machines, state spaces, and the moments of a run.

#include "Backend/Backend.h"
#include "Backend/RtmText.h"
#include "Support/Utf8.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/Support/raw_ostream.h"

#include <map>

using namespace rtmpi;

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

/// Writes a node or an edge, with long lines of its label broken.
static void writeDotItem(const Twine &item, ArrayRef<std::string> label,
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

namespace {

struct DotGraph {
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

  raw_ostream &out;
  llvm::MapVector<std::pair<size_t, size_t>, SmallVector<std::string, 1>> edges;
};

} // namespace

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
  for (auto [from, label, to] : system.transitions)
    if (label == lts::Lts::truncated && from == to)
      isTruncated[from.index()] = true;
    else
      graph.addEdge(from.index(), to.index(), system.labels[label].str());
  for (size_t state = 0; state < system.stateCount; ++state)
    graph.addNode(state, describe(lts::StateId(state)), isTruncated[state]);
  graph.finish(system.initial.index());
}

using Port = FlowGraph::Port;

static constexpr StringRef privateInk =
    R"(color="#1f5fa8", fontcolor="#1f5fa8")";
static constexpr StringRef publicInk =
    R"(color="#b4530a", fontcolor="#b4530a")";
static constexpr StringRef bareText = R"(shape=plain, style="", fontsize=12)";

/// A drawing has a background of its own, so that it is legible on a dark page.
static void writeHeading(StringRef layout, raw_ostream &out) {
  out << "digraph {\n"
      << R"(  graph [bgcolor="white", pad=0.2, )" << layout << "];\n"
      << R"(  node [shape=box, style="rounded,filled", color="#44546a", )"
      << R"(fillcolor="#eef3fa", fontname="Helvetica", fontsize=13];)" << '\n'
      << R"(  edge [fontname="Helvetica", fontsize=12, arrowsize=0.7, )"
      << "penwidth=1.3];\n";
}

static StringRef direction(bool isForward, bool isBack) {
  if (isForward == isBack)
    return isForward ? ", dir=both" : ", dir=none";
  return isForward ? "" : ", dir=back";
}

/// A private channel between two components is one line.
static void writeLink(const FlowGraph::Channel &channel, raw_ostream &out) {
  Port from = channel.ports[0], to = channel.ports[1];
  writeDotItem("c" + Twine(from.component) + " -> c" + Twine(to.component),
               " " + channel.name + " ",
               privateInk + direction(from.sends && to.receives,
                                      from.receives && to.sends),
               out);
}

/// The channel is a node, with a line to each of `ports`. A private one stands
/// above its components, and a public one below.
static void writeJunction(const FlowGraph::Channel &channel,
                          ArrayRef<Port> ports, size_t number,
                          raw_ostream &out) {
  StringRef ink = channel.isPrivate ? privateInk : publicInk;
  writeDotItem("n" + Twine(number), channel.name, bareText + ", " + ink, out);
  for (auto [component, sends, receives] : ports)
    if (channel.isPrivate)
      out << "  n" << number << " -> c" << component << " [" << ink
          << direction(receives, sends) << "];\n";
    else
      out << "  c" << component << " -> n" << number << " [" << ink
          << direction(sends, receives) << "];\n";
}

/// Components that all send on a channel, or all receive, are not linked by it.
static bool isLink(ArrayRef<Port> ports) {
  return llvm::any_of(ports, [](Port port) { return port.sends; }) &&
         llvm::any_of(ports, [](Port port) { return port.receives; });
}

static void draw(const FlowGraph &graph, raw_ostream &out) {
  writeHeading("nodesep=0.4, ranksep=0.4, ordering=in", out);
  if (graph.components.empty())
    writeDotItem("c0", std::string("0"), "", out);
  for (size_t i = 0; i < graph.components.size(); ++i) {
    const auto &[term, copies] = graph.components[i];
    writeDotItem("c" + Twine(i),
                 copies == 1 ? term : std::to_string(copies) + " × " + term, "",
                 out);
  }
  size_t junctions = 0;
  for (const FlowGraph::Channel &channel : graph.channels) {
    if (!isLink(channel.ports)) {
      for (Port port : channel.ports)
        writeJunction(channel, port, junctions++, out);
    } else if (channel.isPrivate && channel.ports.size() == 2) {
      writeLink(channel, out);
    } else {
      writeJunction(channel, channel.ports, junctions++, out);
    }
  }
  out << "}\n";
}

static std::string describeRest(size_t cellCount) {
  return cellCount == 0 ? " … " : " " + std::to_string(cellCount) + " more ";
}

static void draw(const TapeView &tape, raw_ostream &out) {
  writeHeading("nodesep=0.02, ranksep=0.35", out);
  writeDotItem("state", tape.state, "", out);
  out << "  node [style=filled, fillcolor=white, width=0.45, height=0.45];\n";
  writeDotItem("left", describeRest(tape.moreLeft), bareText, out);
  for (size_t i = 0; i < tape.cells.size(); ++i)
    writeDotItem("t" + Twine(i), tape.cells[i],
                 i == tape.head ? R"(fillcolor="#ffe2b8", penwidth=2)" : "",
                 out);
  writeDotItem("right", describeRest(tape.moreRight), bareText, out);
  out << "  { rank=same; left";
  for (size_t i = 0; i < tape.cells.size(); ++i)
    out << " -> t" << i;
  out << " -> right [style=invis]; }\n"
      << "  state -> t" << tape.head << " [" << publicInk << "];\n}\n";
}

void rtmpi::writeDrawing(const Snapshot &snapshot, raw_ostream &out) {
  std::visit([&](const auto &picture) { draw(picture, out); }, snapshot);
}
