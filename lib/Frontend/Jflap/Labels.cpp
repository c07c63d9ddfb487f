// Reads what a transition reads and writes. A variable that has no value yet
// stands for its own letter, as it always does where it is read. A transition
// between blocks only reads.

#include "Frontend/Jflap/XmlFile.h"
#include "Frontend/TokenText.h"
#include "Support/Counted.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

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

struct LabelReader {
  SmallVector<xml_node, 5> byTape(xml_node transition, const char *name) {
    SmallVector<xml_node, 5> parts(tapeCount);
    for (xml_node part : transition.children(name)) {
      unsigned tape = part.attribute("tape").as_uint(1);
      if (tape == 0 || tape > tapeCount)
        file.fail(part, "this <" + Twine(name) + "> is for tape " +
                            Twine(tape) + ", but the machine has " +
                            counted(tapeCount, "tape"));
      if (!std::exchange(parts[tape - 1], part).empty())
        file.fail(part, "this is a second <" + Twine(name) + "> for tape " +
                            Twine(tape));
    }
    return parts;
  }

  StringRef readWord(xml_node node) {
    StringRef word = textOf(node);
    if (!isUtf8(word))
      file.fail(node, "this text is not UTF-8");
    if (word == "\xCE\xBB" || word == "\xCE\xB5")
      file.diagnostics.warning(file.locate(node),
                               "'" + word +
                                   "' is a letter here, as in JFLAP; for the "
                                   "empty word, write nothing");
    else if (word.size() > 2 && word[1] == ',')
      file.diagnostics.warning(
          file.locate(node),
          quoteExcerpt(word) + " is one word with its commas, as in JFLAP; for "
                               "a choice, draw a transition for each letter");
    return word;
  }

  void readPattern(xml_node node, Head &head) {
    StringRef pattern = orBlank(textOf(node));
    head.pattern = pattern.str();
    bool isValid = true;
    if (pattern == "~") {
      head.reads = Head::Reads::All;
    } else if (pattern.front() == '!') {
      head.reads = Head::Reads::AllBut;
      head.symbols = {orBlank(pattern.drop_front())};
      head.pattern = ("!" + head.symbols.front()).str();
    } else if (pattern.size() > 1 && pattern.contains('}')) {
      auto [list, variable] = pattern.split('}');
      list.split(head.symbols, ',');
      bool isPadded = dropPadding(variable);
      for (StringRef &symbol : head.symbols)
        isPadded |= dropPadding(symbol);
      if (isPadded)
        file.diagnostics.warning(
            file.locate(node), "the spaces in this list are ignored, but JFLAP "
                               "takes a space after ',' or '}' for the symbol");
      head.variable = variable;
      isValid = isSymbol(variable) && variable != blankSpelling &&
                pattern.find_first_of("!~") == StringRef::npos;
    } else {
      head.symbols = {pattern};
    }
    if (!isValid || !llvm::all_of(head.symbols, isSymbol))
      file.fail(node, "a transition reads one UTF-8 character, '~', '!x', or a "
                      "list with a variable as in 'a,b}w'");
    if (tapeCount != 1 &&
        (head.reads == Head::Reads::AllBut || !head.variable.empty()))
      file.fail(node,
                "JFLAP has '!x' and variables only on a machine with one tape");
  }

  void readEffect(xml_node write, xml_node move, Head &head) {
    StringRef symbol = orBlank(textOf(write));
    if (!isSymbol(symbol))
      file.fail(write, "a transition writes one UTF-8 character");
    head.write = symbol == "~" ? "" : symbol;
    StringRef direction = move.empty() ? "R" : textOf(move).trim();
    if (direction == "L")
      head.move = classical::Move::Left;
    else if (direction == "R")
      head.move = classical::Move::Right;
    else if (direction != "S")
      file.fail(move, "a move is L, R or S");
  }

  XmlFile &file;
  unsigned tapeCount;
};

} // namespace

void jflap::readLabel(XmlFile &file, xml_node node, unsigned tapeCount,
                      Transition &transition) {
  LabelReader reader{file, tapeCount};
  if (tapeCount == 0) {
    file.warnOfTypos(node, {"from", "to", "read", "pop", "push"});
    transition.read = reader.readWord(node.child("read"));
    transition.pop = reader.readWord(node.child("pop"));
    transition.push = reader.readWord(node.child("push"));
    return;
  }
  file.warnOfTypos(node, {"from", "to", "read", "write", "move"});
  bool onlyReads = StringRef(node.attribute("block").value()) == "true";
  if (onlyReads && tapeCount != 1)
    file.fail(node,
              "a transition between blocks needs a machine with one tape");
  SmallVector<xml_node, 5> reads = reader.byTape(node, "read"),
                           writes = reader.byTape(node, "write"),
                           moves = reader.byTape(node, "move");
  for (unsigned tape = 0; tape < tapeCount; ++tape) {
    reader.readPattern(reads[tape], transition.heads.emplace_back());
    if (!onlyReads)
      reader.readEffect(writes[tape], moves[tape], transition.heads.back());
  }
}
