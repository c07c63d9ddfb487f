// Sets of actions as mCRL2's action formulas. These mention only the shapes of
// action that are declared, and each can stand as an operand without brackets.

#pragma once

#include "Backend/Mcrl2/Vocabulary.h"
#include "IR/Claim/Claim.h"

namespace rtmpi::mcrl2 {

using Texts = std::vector<std::string>;

/// These serve for state formulas too.
std::string allOf(Texts parts);
std::string anyOf(Texts parts);

class ActionWriter : public Vocabulary {
public:
  ActionWriter(const claim::Formula &formula, Vocabulary declared);

  /// The visible actions that fit `action`, and `tau` if it `admitsTau`. Unless
  /// it `bindsCaptures`, the caller must.
  std::string matching(claim::NodeId action, bool bindsCaptures = true);
  bool admitsTau(claim::NodeId action) const;

  enum class Role : uint8_t { Channel, Extruded, Any };
  /// The actions that show `name` in that role.
  std::string showing(const std::string &name, Role role);
  /// The names that fit `item`. An empty one is a wildcard.
  Texts namesOf(const claim::Item &item) const;

  IndexVector<claim::VariableId, std::string> variables;

private:
  std::string spell(bool isOutput, const std::vector<bool> &isExtruded,
                    Texts places);

  const claim::Formula &formula;
  Texts wildcards;
};

} // namespace rtmpi::mcrl2
