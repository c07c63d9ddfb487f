// A drawing has a background of its own, so that it is legible on a dark page.

#include "Backend/Backend.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;

using Port = FlowGraph::Port;

static constexpr StringRef privateInk =
    R"(color="#1f5fa8", fontcolor="#1f5fa8")";
static constexpr StringRef publicInk =
    R"(color="#b4530a", fontcolor="#b4530a")";
static constexpr StringRef bareText = R"(shape=plain, style="", fontsize=12)";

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
  for (auto [component, sends, receives] : ports) {
    if (channel.isPrivate)
      out << "  n" << number << " -> c" << component << " [" << ink
          << direction(receives, sends) << "];\n";
    else
      out << "  c" << component << " -> n" << number << " [" << ink
          << direction(sends, receives) << "];\n";
  }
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
