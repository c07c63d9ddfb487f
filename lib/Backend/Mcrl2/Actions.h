// Sets of actions as mCRL2's action formulas. These mention only the shapes of
// action that are declared, and each can stand as an operand without brackets.

#pragma once

#include "Backend/Mcrl2/Mcrl2.h"
#include "IR/Spelling.h"

namespace rtmpi::mcrl2 {

using claim::Item;
using claim::Kind;

inline std::string combine(Texts parts, StringRef sign, const char *unit) {
  std::erase(parts, unit);
  if (parts.size() <= 1)
    return parts.empty() ? unit : parts.front();
  return "(" + join(parts, sign) + ")";
}

/// These two serve for state formulas too.
inline std::string allOf(const Texts &all) {
  return combine(all, " && ", "true");
}
inline std::string anyOf(const Texts &all) {
  return combine(all, " || ", "false");
}

inline std::string forSome(const Texts &bound, const std::string &action) {
  return bound.empty()
             ? action
             : "(exists " + join(bound, ", ") + ": Name . " + action + ")";
}

class ActionWriter : public Vocabulary {
public:
  ActionWriter(const claim::Formula &formula, Vocabulary declared)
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

  /// The visible actions that fit `action`, and `tau` if it `admitsTau`. Unless
  /// it `bindsCaptures`, the caller must.
  std::string matching(claim::NodeId action, bool bindsCaptures = true) {
    const auto &[kind, operands, items, loc] = formula[action];
    Texts cases, places, bound;
    for (claim::NodeId operand : operands)
      cases.push_back(matching(operand));
    if (items.empty())
      return kind == Kind::Any
                 ? "true"
                 : (kind == Kind::Except ? "!" : "") + anyOf(cases);
    for (const Item &item : items) {
      places.push_back(places.empty() ? "" : namesOf(item).front());
      if (bindsCaptures && item.kind == Item::Capture)
        bound.push_back(variables[item.variable]);
    }
    for (const auto &[isOutput, length, isExtruded] : signatures) {
      bool fits =
          isOutput == (kind == Kind::Sends) && length + 1 == items.size();
      for (size_t i = 0; fits && i < length; ++i)
        fits = isExtruded[i] || !items[i + 1].mustBeExtruded;
      for (const std::string &channel : fits ? namesOf(items[0]) : Texts()) {
        places.front() = channel;
        cases.push_back(spell(isOutput, isExtruded, places));
      }
    }
    return forSome(bound, anyOf(cases));
  }

  bool admitsTau(claim::NodeId action) const {
    const claim::Node &node = formula[action];
    return llvm::any_of(node.operands, [&](claim::NodeId each) {
             return admitsTau(each);
           }) != (node.kind == Kind::Any || node.kind == Kind::Except);
  }

  enum class Role : uint8_t { Channel, Extruded, Any };
  /// The actions that show `name` in that role.
  std::string showing(const std::string &name, Role role) {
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

  /// The names that fit `item`. An empty one is a wildcard.
  Texts namesOf(const Item &item) const {
    if (item.kind != Item::Constant)
      return {item.kind == Item::Wildcard ? "" : variables[item.variable]};
    Texts spelled;
    llvm::transform(item.constants, std::back_inserter(spelled),
                    spellLabelName);
    return spelled;
  }

  IndexVector<claim::VariableId, std::string> variables;

private:
  /// `places` holds the channel and the objects.
  std::string spell(bool isOutput, const std::vector<bool> &isExtruded,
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
    return forSome(bound, applied(isOutput ? "send" : "recv", places));
  }

  const claim::Formula &formula;
  Texts wildcards;
};

} // namespace rtmpi::mcrl2
