// Reads the Turing machines, finite automata and pushdown automata of JFLAP 6
// and 7 (`.jff`). docs/guides/classical-machines.md says what a file means.
//
// JFLAP's other kinds of file and JFLAP 8 are refused. So is a `<!DOCTYPE>`: no
// entity is ever expanded, and no other file is opened.

#include "Frontend/Jflap/XmlFile.h"
#include "Frontend/Languages.h"

#include "llvm/ADT/StringSwitch.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

namespace {

bool hasStates(xml_node node) {
  return !node.child("state").empty() || !node.child("block").empty();
}

std::string describeKind(StringRef type) {
  return llvm::StringSwitch<std::string>(type)
      .Case("mealy", "a Mealy machine")
      .Case("moore", "a Moore machine")
      .Case("re", "a regular expression")
      .Case("lsystem", "an L-system")
      .EndsWith("grammar", "a grammar")
      .EndsWith("pumping lemma", "a game about a pumping lemma")
      .Default(("a structure of the type '" + type + "'").str());
}

constexpr unsigned maxTapes = 5, maxDepth = 100;

/// A diagram while it is read.
struct Drawing {
  xml_node automaton;
  unsigned depth;
  Diagram diagram = {};
  std::map<int64_t, size_t> stateWithId = {};
  llvm::StringSet<> stateNames = {};
  std::optional<size_t> initial = {};
};

class Reader : XmlFile {
public:
  explicit Reader(Diagnostics &diagnostics) : XmlFile{diagnostics} {}

  classical::Machine read(StringRef file) {
    text = file;
    parse();
    checkKind(document.document_element());
    // Older files have their states directly in the <structure>.
    xml_node automaton = document.document_element();
    if (!automaton.child("automaton").empty()) {
      automaton = automaton.child("automaton");
      warnOfTypos(automaton, {"state", "block", "transition"});
    }
    diagrams.try_emplace(automaton);
    const Diagram &diagram = readDiagram(automaton, 0);
    if (kind == "fa")
      return convertFiniteAutomaton(diagram, diagnostics);
    if (kind == "pda")
      return convertPushdownAutomaton(diagram, diagnostics);
    classical::Machine machine = expandVariables(diagram, diagnostics);
    machine.otherTapes.resize(tapeCount - 1, classical::blank);
    return machine;
  }

private:
  void parse() {
    // A lone space is a symbol. The text has been decoded, whatever it
    // declares.
    pugi::xml_parse_result result =
        document.load_buffer(text.data(), text.size(),
                             pugi::parse_default | pugi::parse_doctype |
                                 pugi::parse_ws_pcdata_single,
                             pugi::encoding_utf8);
    if (!result)
      refuse(diagnostics, locate(result.offset),
             "this is not well-formed XML: " +
                 StringRef(result.description()).lower());
    for (xml_node node : document) {
      if (node.type() == pugi::node_doctype)
        fail(node, "a JFLAP file has no DOCTYPE, and rtmpi expands no "
                   "entities; remove it");
      if (node.type() == pugi::node_element &&
          node != document.document_element())
        fail(node, "a second document starts here; a file may hold only "
                   "one machine");
    }
    document.find_node([&](xml_node node) {
      if (node.type() == pugi::node_element)
        for (xml_node parent : {xml_node(), node.parent()})
          elements.try_emplace({parent, node.name()}, node);
      return false;
    });
  }

  void checkKind(xml_node structure) {
    if (StringRef(structure.name()) != "structure")
      fail(structure, "expected JFLAP's <structure>, found <" +
                          Twine(structure.name()) + ">");
    warnOfTypos(structure,
                {"type", "tapes", "automaton", "state", "block", "transition"});
    xml_node type = structure.child("type"), tapes = structure.child("tapes");
    if (type.empty())
      fail(structure, structure.attribute("type").empty()
                          ? "the <structure> has no <type>"
                          : "this file is from JFLAP 8; only those of "
                            "JFLAP 6 and 7 can be read");
    kind = textOf(type).trim();
    if (!isTuring() && kind != "fa" && kind != "pda")
      fail(type, "this file holds " + describeKind(kind) +
                     "; only Turing machines, finite automata and pushdown "
                     "automata can be read");
    if (isTuring() && !tapes.empty() &&
        (textOf(tapes).trim().getAsInteger(10, tapeCount) || tapeCount == 0 ||
         tapeCount > maxTapes))
      fail(tapes, "a machine of JFLAP has 1 to " + Twine(maxTapes) + " tapes");
  }

  /// Reads a machine, and those in its blocks, which are `depth` deep.
  const Diagram &readDiagram(xml_node automaton, unsigned depth) {
    Drawing drawing{automaton, depth};
    bool isValid = true;
    for (xml_node node : automaton)
      if (StringRef name = node.name(); name == "state" || name == "block")
        isValid &= attempt(diagnostics, [&] { readState(node, drawing); });
    if (!isValid)
      throw Refusal();
    if (!drawing.initial)
      fail(automaton,
           Twine(depth == 0 ? "the machine" : "this building block") +
               " has no initial state");
    drawing.diagram.initial = *drawing.initial;
    for (xml_node node : automaton.children("transition"))
      isValid &= attempt(diagnostics, [&] {
        Transition &transition = drawing.diagram.transitions.emplace_back();
        transition.loc = locate(node);
        transition.source = readEnd(node, "from", drawing);
        transition.target = readEnd(node, "to", drawing);
        readLabel(node, transition);
      });
    if (!isValid)
      throw Refusal();
    if (isTuring())
      warnOfOverlaps(drawing.diagram, depth != 0, diagnostics);
    return diagrams[automaton].emplace(
        inlineBlocks(drawing.diagram, depth != 0, blockBudget, diagnostics));
  }

  void readState(xml_node node, Drawing &drawing) {
    warnOfTypos(node, {"initial", "final", "name", "tag", "label"});
    std::vector<State> &states = drawing.diagram.states;
    int64_t id = 0;
    if (StringRef(node.attribute("id").value()).getAsInteger(10, id))
      fail(node, "this state needs a number as its 'id'");
    if (!drawing.stateWithId.try_emplace(id, states.size()).second)
      fail(node, "another state has the id " + Twine(id));

    std::string name =
        node.child("name").text().as_string(node.attribute("name").value());
    if (name.empty())
      name = "q" + std::to_string(id);
    // JFLAP tells states apart by their ids, and lets them share a name.
    while (!drawing.stateNames.insert(name).second)
      name += "#" + std::to_string(id);
    states.push_back({name, !node.child("final").empty(), locate(node)});

    if (!isUtf8(name))
      fail(node, "the name of this state is not UTF-8");
    if (isTuring())
      states.back().block = readBlock(node, drawing);
    if (node.child("initial").empty())
      return;
    if (drawing.initial)
      fail(node, "'" + name + "' is a second initial state, after '" +
                     states[*drawing.initial].name + "'");
    drawing.initial = states.size() - 1;
  }

  /// The <tag> of a block names the element that holds its machine. JFLAP takes
  /// the first in the file, though it saves each beside its block.
  const Diagram *readBlock(xml_node state, const Drawing &drawing) {
    StringRef tag = textOf(state.child("tag"));
    xml_node first = elements[{xml_node(), tag}],
             inner = elements[{drawing.automaton, tag}];
    if (inner.empty())
      inner = first;
    if (inner != first && (hasStates(inner) || hasStates(first)))
      diagnostics.warning(
          locate(state),
          "JFLAP 7.1 takes an earlier <" + tag +
              "> for this block, so it may give a different result");
    if (!hasStates(inner))
      return nullptr;
    auto [entry, isNew] = diagrams.try_emplace(inner);
    if (isNew && drawing.depth == maxDepth)
      fail(state,
           "building blocks are nested more than " + Twine(maxDepth) + " deep");
    if (isNew)
      return &readDiagram(inner, drawing.depth + 1);
    if (!entry->second && diagnostics.errorCount() == errorsBefore)
      fail(state, "this building block holds itself");
    if (!entry->second)
      throw Refusal();
    return &*entry->second;
  }

  size_t readEnd(xml_node transition, const char *end, Drawing &drawing) {
    xml_node node = transition.child(end);
    if (node.empty())
      fail(transition, "this transition has no <" + Twine(end) + ">");
    int64_t id = 0;
    StringRef written = textOf(node).trim();
    if (written.getAsInteger(10, id) || !drawing.stateWithId.contains(id))
      fail(node, "no state has the id '" + written + "'");
    return drawing.stateWithId[id];
  }

  const unsigned errorsBefore = diagnostics.errorCount();
  pugi::xml_document document;
  /// Holds the first element of each name in each parent. No parent stands for
  /// the whole file.
  std::map<std::pair<xml_node, StringRef>, xml_node> elements;
  /// A machine is missing while it is read, and after an error.
  std::map<xml_node, std::optional<Diagram>> diagrams;
  size_t blockBudget = maxExtraRules;
};

} // namespace

static Resemblance resemblesJflap(StringRef text) {
  return text.ltrim().take_front() == "<" && text.contains("<structure")
             ? Resemblance::Certain
             : Resemblance::None;
}

const Language frontend::jflapLanguage{
    .name = "jflap",
    .extension = ".jff",
    .summary = "a Turing machine or automaton of JFLAP 6 or 7",
    .noun = "a JFLAP file",
    .resembles = resemblesJflap,
    .readClassical = readClassical<Reader>};
