#include "Backend/Mcrl2/Actions.h"

#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using claim::Item;
using claim::Kind;

static std::string combine(Texts parts, StringRef sign, const char *unit) {
  std::erase(parts, unit);
  if (parts.size() <= 1)
    return parts.empty() ? unit : parts.front();
  return "(" + llvm::join(parts, sign) + ")";
}

std::string mcrl2::allOf(Texts parts) {
  return combine(std::move(parts), " && ", "true");
}

std::string mcrl2::anyOf(Texts parts) {
  return combine(std::move(parts), " || ", "false");
}

static std::string forSome(const Texts &bound, const std::string &action) {
  return bound.empty() ? action
                       : "(exists " + llvm::join(bound, ", ") + ": Name . " +
                             action + ")";
}

ActionWriter::ActionWriter(const claim::Formula &formula, Vocabulary declared)
    : Vocabulary(std::move(declared)), formula(formula) {
  for (const std::string &name : names)
    spellings.reserve(name);
  for (const std::string &variable : formula.variables)
    variables.add(identifier(variable));
  // Each name is declared as an input of no names too.
  signatures.insert({false, 0, {}});
  if (names.empty())
    signatures.clear();
}

/// `places` holds the channel and the objects.
std::string ActionWriter::spell(bool isOutput,
                                const std::vector<bool> &isExtruded,
                                Texts places) {
  if (!isOutput && isExtruded.empty()) {
    // Data cannot name an action, so a variable is compared with each name.
    const std::string &channel = places.front();
    if (llvm::is_contained(names, channel))
      return channel;
    Texts cases = names;
    for (std::string &name : cases)
      if (!channel.empty())
        name = allOf({name, "val(" + channel + " == " + name + ")"});
    return anyOf(cases);
  }
  Texts bound;
  for (size_t i = 0; i < places.size(); ++i) {
    if (wildcards.size() == i)
      wildcards.push_back(identifier("some"));
    if (places[i].empty())
      places[i] = bound.emplace_back(wildcards[bound.size()]);
    if (i > 0 && isExtruded[i - 1])
      places[i] = "fresh(" + places[i] + ")";
  }
  return forSome(bound, (isOutput ? "send(" : "recv(") +
                            llvm::join(places, ", ") + ")");
}

Texts ActionWriter::namesOf(const Item &item) const {
  if (item.kind != Item::Constant)
    return {item.kind == Item::Wildcard ? "" : variables[item.variable]};
  Texts spelled;
  llvm::transform(item.constants, std::back_inserter(spelled), spellLabelName);
  return spelled;
}

std::string ActionWriter::matching(claim::NodeId action, bool bindsCaptures) {
  const auto &[kind, operands, items, loc] = formula[action];
  Texts cases, places, bound;
  for (claim::NodeId operand : operands)
    cases.push_back(matching(operand));
  if (items.empty())
    return kind == Kind::Any ? "true"
                             : (kind == Kind::Except ? "!" : "") + anyOf(cases);
  for (const Item &item : items) {
    places.push_back(places.empty() ? "" : namesOf(item).front());
    if (bindsCaptures && item.kind == Item::Capture)
      bound.push_back(variables[item.variable]);
  }
  for (const auto &[isOutput, length, isExtruded] : signatures) {
    bool fits = isOutput == (kind == Kind::Sends) && length + 1 == items.size();
    for (size_t i = 0; fits && i < length; ++i)
      fits = isExtruded[i] || !items[i + 1].mustBeExtruded;
    for (const std::string &channel : fits ? namesOf(items[0]) : Texts()) {
      places.front() = channel;
      cases.push_back(spell(isOutput, isExtruded, places));
    }
  }
  return forSome(bound, anyOf(cases));
}

bool ActionWriter::admitsTau(claim::NodeId action) const {
  const claim::Node &node = formula[action];
  return llvm::any_of(node.operands, [&](claim::NodeId each) {
           return admitsTau(each);
         }) != (node.kind == Kind::Any || node.kind == Kind::Except);
}

std::string ActionWriter::showing(const std::string &name, Role role) {
  Texts cases;
  for (const auto &[isOutput, length, isExtruded] : signatures)
    for (size_t i = 0; i <= length; ++i) {
      if (role == Role::Channel
              ? i > 0
              : role == Role::Extruded && (i == 0 || !isExtruded[i - 1]))
        continue;
      Texts places(length + 1);
      places[i] = name;
      cases.push_back(spell(isOutput, isExtruded, places));
    }
  return anyOf(cases);
}
