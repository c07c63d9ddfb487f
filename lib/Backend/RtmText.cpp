#include "Backend/RtmText.h"

#include "IR/Spelling.h"

using namespace rtmpi;
using namespace rtmpi::rtm;

RtmText::RtmText(const Machine &machine) {
  for (StringRef tag : machine.tags)
    tags.add(spellRtmWord(tag));
  for (StringRef constant : machine.constants)
    constants.add(spellRtmWord(constant));
  SmallVector<StringRef> words(machine.variables.begin(),
                               machine.variables.end());
  for (const std::string &word : mendWords(words, toPlainWord))
    variables.add("$" + word);
}

StringRef RtmText::spell(Name name) const {
  return name.isVariable() ? variables[name.variable()]
                           : constants[name.constant()];
}

void RtmText::format(const Term &term, Text &text) const {
  text += tags[term.tag];
  for (size_t i = 0; i < term.names.size(); ++i)
    text.append({i == 0 ? "(" : ", ", spell(term.names[i])});
  if (!term.names.empty())
    text += ')';
}

void RtmText::format(const Symbol &symbol, Text &text) const {
  if (symbol.kind == Symbol::Kind::Term)
    format(symbol.term, text);
  else
    text += symbol.kind == Symbol::Kind::Blank ? '_' : '*';
}

void RtmText::format(const Label &label, Text &text) const {
  text += label.kind == ActionKind::Tau ? "tau" : spell(label.channel);
  bool isOutput = label.kind == ActionKind::Output;
  if (!isOutput && label.objects.empty())
    return;
  text += isOutput ? '<' : '(';
  StringRef separator;
  for (const Object &object : label.objects) {
    text.append({separator, object.isExtruded ? "^" : "", spell(object.name)});
    separator = ", ";
  }
  text += isOutput ? '>' : ')';
}

void RtmText::formatSymbols(const Rule &rule, Text &text) const {
  text += '[';
  format(rule.read, text);
  text += '/';
  format(rule.write, text);
  text += ']';
}

void RtmText::formatGuards(const Rule &rule, Text &text) const {
  StringRef separator = " if ";
  for (const Guard &guard : rule.guards) {
    text += std::exchange(separator, ", ");
    StringRef relation = guard.kind == Guard::Kind::Equal ? " = " : " != ";
    if (guard.kind == Guard::Kind::Fresh)
      text.append({"fresh ", spell(guard.left)});
    else
      text.append({spell(guard.left), relation, spell(guard.right)});
  }
}
