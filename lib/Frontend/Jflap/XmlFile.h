// Locates the elements of a JFLAP file, and reads what a transition does. A
// variable that has no value yet stands for its own letter, as it always does
// where it is read. A transition between blocks only reads.

#pragma once

#include "Frontend/Jflap/Diagram.h"
#include "Frontend/Refusal.h"
#include "Frontend/TokenText.h"
#include "Support/Utf8.h"
#include "Support/Wording.h"

#include <pugixml.hpp>

namespace rtmpi::frontend::jflap {

using pugi::xml_node;

inline StringRef textOf(xml_node node) { return node.child_value(); }

inline bool isSymbol(StringRef text) {
  return isOneCharacter(text) && !firstCharacter(text).isStrayByte();
}

inline StringRef orBlank(StringRef text) {
  return text.empty() ? StringRef(blankSpelling) : text;
}

/// Returns whether a space stood before the symbol. A lone space is a symbol.
inline bool dropPadding(StringRef &text) {
  bool isPadded = text.size() > 1 && text.front() == ' ';
  if (StringRef symbol = text.trim(' '); !symbol.empty())
    text = symbol;
  return isPadded;
}

struct XmlFile {

  SMLoc locate(ptrdiff_t offset) const {
    return startOf(text.substr(std::max<ptrdiff_t>(offset, 0)));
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

  SmallVector<xml_node, 5> byTape(xml_node transition, const char *name) {
    SmallVector<xml_node, 5> parts(tapeCount);
    for (xml_node part : transition.children(name)) {
      unsigned tape = part.attribute("tape").as_uint(1);
      if (tape == 0 || tape > tapeCount)
        fail(part, "this <" + Twine(name) + "> is for tape " + Twine(tape) +
                       ", but the machine has " + counted(tapeCount, "tape"));
      if (!std::exchange(parts[tape - 1], part).empty())
        fail(part,
             "this is a second <" + Twine(name) + "> for tape " + Twine(tape));
    }
    return parts;
  }

  StringRef readWord(xml_node node) {
    StringRef word = textOf(node);
    if (!isUtf8(word))
      fail(node, "this text is not UTF-8");
    if (word == "\xCE\xBB" || word == "\xCE\xB5")
      diagnostics.warning(locate(node),
                          "'" + word +
                              "' is a letter here, as in JFLAP; for the "
                              "empty word, write nothing");
    else if (word.size() > 2 && word[1] == ',')
      diagnostics.warning(locate(node),
                          quoteExcerpt(word) +
                              " is one word with its commas, as in JFLAP; for "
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
        diagnostics.warning(locate(node),
                            "the spaces in this list are ignored, but JFLAP "
                            "takes a space after ',' or '}' for the symbol");
      head.variable = variable;
      isValid = isSymbol(variable) && variable != blankSpelling &&
                pattern.find_first_of("!~") == StringRef::npos;
    } else {
      head.symbols = {pattern};
    }
    if (!isValid || !llvm::all_of(head.symbols, isSymbol))
      fail(node, "a transition reads one UTF-8 character, '~', '!x', or a "
                 "list with a variable as in 'a,b}w'");
    if (tapeCount != 1 &&
        (head.reads == Head::Reads::AllBut || !head.variable.empty()))
      fail(node,
           "JFLAP has '!x' and variables only on a machine with one tape");
  }

  void readEffect(xml_node write, xml_node move, Head &head) {
    StringRef symbol = orBlank(textOf(write));
    if (!isSymbol(symbol))
      fail(write, "a transition writes one UTF-8 character");
    head.write = symbol == "~" ? "" : symbol;
    StringRef direction = move.empty() ? "R" : textOf(move).trim();
    if (direction == "L")
      head.move = classical::Move::Left;
    else if (direction == "R")
      head.move = classical::Move::Right;
    else if (direction != "S")
      fail(move, "a move is L, R or S");
  }

  void readLabel(xml_node node, Transition &transition) {
    if (!isTuring()) {
      warnOfTypos(node, {"from", "to", "read", "pop", "push"});
      transition.read = readWord(node.child("read"));
      transition.pop = readWord(node.child("pop"));
      transition.push = readWord(node.child("push"));
      return;
    }
    warnOfTypos(node, {"from", "to", "read", "write", "move"});
    bool onlyReads = StringRef(node.attribute("block").value()) == "true";
    if (onlyReads && tapeCount != 1)
      fail(node, "a transition between blocks needs a machine with one tape");
    auto reads = byTape(node, "read"), writes = byTape(node, "write"),
         moves = byTape(node, "move");
    for (unsigned tape = 0; tape < tapeCount; ++tape) {
      readPattern(reads[tape], transition.heads.emplace_back());
      if (!onlyReads)
        readEffect(writes[tape], moves[tape], transition.heads.back());
    }
  }

  bool isTuring() const { return kind == "turing" || kind == "turingbb"; }

  Diagnostics &diagnostics;
  StringRef text = {}, kind = {};
  unsigned tapeCount = 1;
};

} // namespace rtmpi::frontend::jflap
