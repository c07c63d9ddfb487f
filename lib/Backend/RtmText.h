// The parts of a rule, as a table spells them.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "IR/Spelling.h"

#include "llvm/ADT/SmallString.h"

namespace rtmpi {

class RtmText {
public:
  using Text = llvm::SmallString<64>;

  explicit RtmText(const rtm::Machine &machine) {
    for (StringRef tag : machine.tags)
      tags.add(spellRtmWord(tag));
    for (StringRef constant : machine.constants)
      constants.add(spellRtmWord(constant));
    SmallVector<StringRef> words(machine.variables.begin(),
                                 machine.variables.end());
    for (const std::string &word : mendWords(words, toPlainWord))
      variables.add("$" + word);
  }

  StringRef spell(rtm::Name name) const {
    return name.isVariable() ? variables[name.variable()]
                             : constants[name.constant()];
  }

  /// Each appends to `text`.
  void format(const rtm::Term &term, Text &text) const {
    text += tags[term.tag];
    for (size_t i = 0; i < term.names.size(); ++i)
      text.append({i == 0 ? "(" : ", ", spell(term.names[i])});
    if (!term.names.empty())
      text += ')';
  }

  void format(const rtm::Symbol &symbol, Text &text) const {
    if (symbol.kind == rtm::Symbol::Kind::Term)
      format(symbol.term, text);
    else
      text += symbol.kind == rtm::Symbol::Kind::Blank ? '_' : '*';
  }

  void format(const rtm::Label &label, Text &text) const {
    text += label.kind == ActionKind::Tau ? "tau" : spell(label.channel);
    bool isOutput = label.kind == ActionKind::Output;
    if (!isOutput && label.objects.empty())
      return;
    text += isOutput ? '<' : '(';
    StringRef separator;
    for (const rtm::Object &object : label.objects) {
      text.append(
          {separator, object.isExtruded ? "^" : "", spell(object.name)});
      separator = ", ";
    }
    text += isOutput ? '>' : ')';
  }

  /// Appends the symbols read and written, such as `[d/e]`.
  void formatSymbols(const rtm::Rule &rule, Text &text) const {
    text += '[';
    format(rule.read, text);
    text += '/';
    format(rule.write, text);
    text += ']';
  }

  /// Appends the guards, if there are any, such as ` if fresh $z`.
  void formatGuards(const rtm::Rule &rule, Text &text) const {
    StringRef separator = " if ";
    for (const rtm::Guard &guard : rule.guards) {
      text += std::exchange(separator, ", ");
      StringRef relation =
          guard.kind == rtm::Guard::Kind::Equal ? " = " : " != ";
      if (guard.kind == rtm::Guard::Kind::Fresh)
        text.append({"fresh ", spell(guard.left)});
      else
        text.append({spell(guard.left), relation, spell(guard.right)});
    }
  }

private:
  IndexVector<rtm::TagId, std::string> tags;
  IndexVector<rtm::ConstantId, std::string> constants;
  IndexVector<rtm::VariableId, std::string> variables;
};

} // namespace rtmpi
