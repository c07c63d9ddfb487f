// Reads the one-tape Turing machines of JFLAP 6 and 7 (`.jff`).
//
// A state is a `<state>`, or a `<block>` with nothing inside, as JFLAP 6 saves
// it. The machine accepts as soon as it is in a final state, and rejects where
// no transition fits. The file holds no word. A transition reads:
//
//   nothing   the blank, which may also be spelled as JFLAP's square, U+25A1
//   ~         any symbol
//   !x        any symbol but x, if no transition without `!` fits;
//             `!` alone is any symbol but the blank
//   a,b}w     a or b, which the variable w then holds
//
// It writes a symbol, the blank if it names none, or the value of a variable;
// `~` leaves the cell alone. A variable that has no value yet stands for its
// own letter, as it always does where it is read. The moves are L, R and S. A
// transition between blocks only reads. Several transitions that fit are a
// choice, so a machine may be able both to accept and to reject a word.
//
// Several tapes, building blocks with a machine inside, JFLAP's other kinds of
// file and JFLAP 8 are refused. So is a `<!DOCTYPE>`: no entity is ever
// expanded, and no other file is opened. Variables.cpp bounds the variables.

#include "Frontend/Jflap/Diagram.h"
#include "Frontend/Languages.h"
#include "Frontend/Refusal.h"
#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"
#include "Support/Typos.h"
#include "Support/Utf8.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/StringSwitch.h"

#include <pugixml.hpp>

#include <map>

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;
using pugi::xml_node;

namespace {

bool isSymbol(StringRef text) {
  return isOneCharacter(text) && !firstCharacter(text).isStrayByte();
}

StringRef orBlank(StringRef text) {
  return text.empty() ? StringRef(blankSpelling) : text;
}

/// Returns whether a space stood before the symbol. A lone space is a symbol.
bool dropPadding(StringRef &text) {
  bool isPadded = text.size() > 1 && text.front() == ' ';
  if (StringRef symbol = text.trim(' '); !symbol.empty())
    text = symbol;
  return isPadded;
}

StringRef textOf(xml_node node) { return node.child_value(); }

std::string describeKind(StringRef type) {
  return llvm::StringSwitch<std::string>(type)
      .Case("fa", "a finite automaton")
      .Case("pda", "a pushdown automaton")
      .Case("mealy", "a Mealy machine")
      .Case("moore", "a Moore machine")
      .Case("re", "a regular expression")
      .Case("lsystem", "an L-system")
      .EndsWith("grammar", "a grammar")
      .EndsWith("pumping lemma", "a game about a pumping lemma")
      .Default(("a structure of the type '" + type + "'").str());
}

class Reader {
public:
  explicit Reader(Diagnostics &diagnostics) : diagnostics(diagnostics) {}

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
    readStates(automaton);
    bool isValid = true;
    for (xml_node node : automaton.children("transition"))
      isValid &= attempt(diagnostics, [&] { readTransition(node); });
    if (!isValid)
      throw Refusal();
    warnOfOverlaps(diagram, diagnostics);
    return expandVariables(diagram, diagnostics);
  }

private:
  SMLoc locate(ptrdiff_t offset) const {
    return SMLoc::getFromPointer(
        text.substr(std::max<ptrdiff_t>(offset, 0)).data());
  }

  SMLoc locate(xml_node node) const { return locate(node.offset_debug() - 1); }

  [[noreturn]] void fail(xml_node node, const Twine &message) {
    refuse(diagnostics, locate(node), message);
  }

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
    StringRef kind = textOf(type).trim(), count = textOf(tapes).trim();
    if (kind != "turing" && kind != "turingbb")
      fail(type,
           "this file holds " + describeKind(kind) + ", not a Turing machine");
    if (!tapes.empty() && count != "1")
      fail(tapes, "this file holds a Turing machine with " + count +
                      " tapes; only one tape is supported");
  }

  void readStates(xml_node automaton) {
    // The <tag> of a block names the element that holds its machine.
    for (xml_node parent : {automaton, automaton.parent()})
      for (xml_node node : parent)
        if (!node.child("state").empty() || !node.child("block").empty())
          innerMachines.insert(node.name());
    bool isValid = true;
    for (xml_node node : automaton)
      if (StringRef name = node.name(); name == "state" || name == "block")
        isValid &= attempt(diagnostics, [&] { readState(node); });
    if (!isValid)
      throw Refusal();
    if (!initial)
      fail(automaton, "the machine has no initial state");
    diagram.initial = *initial;
  }

  void readState(xml_node node) {
    warnOfTypos(node, {"initial", "final", "name", "tag", "label"});
    int64_t id = 0;
    if (StringRef(node.attribute("id").value()).getAsInteger(10, id))
      fail(node, "this state needs a number as its 'id'");
    size_t index = diagram.states.size();
    if (!stateWithId.try_emplace(id, index).second)
      fail(node, "another state has the id " + Twine(id));

    std::string name =
        node.child("name").text().as_string(node.attribute("name").value());
    if (name.empty())
      name = "q" + std::to_string(id);
    // JFLAP tells states apart by their ids, and lets them share a name.
    while (!stateNames.insert(name).second)
      name += "#" + std::to_string(id);
    diagram.states.push_back(
        {name, !node.child("final").empty(), locate(node)});

    if (const auto *start = StringRef(name).bytes_begin();
        llvm::isLegalUTF8String(&start, start + name.size()) == 0)
      fail(node, "the name of this state is not UTF-8");
    if (innerMachines.contains(textOf(node.child("tag"))))
      fail(node, "the building block '" + name +
                     "' holds a machine of its own; nested machines are "
                     "not supported");
    if (node.child("initial").empty())
      return;
    if (initial)
      fail(node, "'" + name + "' is a second initial state, after '" +
                     diagram.states[*initial].name + "'");
    initial = index;
  }

  void readTransition(xml_node node) {
    warnOfTypos(node, {"from", "to", "read", "write", "move"});
    for (const char *name : {"read", "write", "move"})
      for (xml_node part : node.children(name))
        if (part != node.child(name) || part.attribute("tape").as_int(1) != 1)
          fail(part, "this <" + Twine(name) +
                         "> is for a second tape; only one is supported");
    Transition &transition = diagram.transitions.emplace_back();
    transition.loc = locate(node);
    transition.source = readEnd(node, "from");
    transition.target = readEnd(node, "to");
    readPattern(node.child("read"), transition);
    if (StringRef(node.attribute("block").value()) != "true")
      readEffect(node, transition);
  }

  size_t readEnd(xml_node transition, const char *end) {
    xml_node node = transition.child(end);
    if (node.empty())
      fail(transition, "this transition has no <" + Twine(end) + ">");
    int64_t id = 0;
    StringRef written = textOf(node).trim();
    if (written.getAsInteger(10, id) || !stateWithId.contains(id))
      fail(node, "no state has the id '" + written + "'");
    return stateWithId[id];
  }

  void readPattern(xml_node node, Transition &transition) {
    StringRef pattern = orBlank(textOf(node));
    transition.pattern = pattern.str();
    bool isValid = true;
    if (pattern == "~") {
      transition.reads = Transition::Reads::All;
    } else if (pattern.front() == '!') {
      transition.reads = Transition::Reads::AllBut;
      transition.symbols = {orBlank(pattern.drop_front())};
      transition.pattern = ("!" + transition.symbols.front()).str();
    } else if (pattern.size() > 1 && pattern.contains('}')) {
      auto [list, variable] = pattern.split('}');
      list.split(transition.symbols, ',');
      bool isPadded = dropPadding(variable);
      for (StringRef &symbol : transition.symbols)
        isPadded |= dropPadding(symbol);
      if (isPadded)
        diagnostics.warning(locate(node),
                            "the spaces in this list are ignored, but JFLAP "
                            "takes a space after ',' or '}' for the symbol");
      transition.variable = variable;
      isValid = isSymbol(variable) && variable != blankSpelling &&
                pattern.find_first_of("!~") == StringRef::npos;
    } else {
      transition.symbols = {pattern};
    }
    if (!isValid || !llvm::all_of(transition.symbols, isSymbol))
      fail(node, "a transition reads one UTF-8 character, '~', '!x', or a "
                 "list with a variable as in 'a,b}w'");
  }

  void readEffect(xml_node node, Transition &transition) {
    xml_node write = node.child("write"), move = node.child("move");
    StringRef symbol = orBlank(textOf(write));
    if (!isSymbol(symbol))
      fail(write, "a transition writes one UTF-8 character");
    transition.write = symbol == "~" ? "" : symbol;
    StringRef direction = move.empty() ? "R" : textOf(move).trim();
    if (direction == "L")
      transition.move = classical::Move::Left;
    else if (direction == "R")
      transition.move = classical::Move::Right;
    else if (direction != "S")
      fail(move, "a move is L, R or S");
  }

  StringRef text;
  Diagnostics &diagnostics;
  pugi::xml_document document;
  Diagram diagram;
  std::map<int64_t, size_t> stateWithId;
  llvm::StringSet<> stateNames, innerMachines;
  std::optional<size_t> initial;
};

} // namespace

static Resemblance resemblesJflap(StringRef text) {
  return text.ltrim().take_front() == "<" && text.contains("<structure")
             ? Resemblance::Certain
             : Resemblance::None;
}

const Language frontend::jflapLanguage{.name = "jflap",
                                       .extension = ".jff",
                                       .summary =
                                           "a Turing machine of JFLAP 6 or 7",
                                       .noun = "a JFLAP file",
                                       .resembles = resemblesJflap,
                                       .readClassical = readClassical<Reader>};
