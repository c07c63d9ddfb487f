// The parts of a rule, as a table spells them.

#pragma once

#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/SmallString.h"

namespace rtmpi {

class RtmText {
public:
  using Text = llvm::SmallString<64>;

  explicit RtmText(const rtm::Machine &machine);

  StringRef spell(rtm::Name name) const;

  /// Each appends to `text`.
  void format(const rtm::Term &term, Text &text) const;
  void format(const rtm::Symbol &symbol, Text &text) const;
  void format(const rtm::Label &label, Text &text) const;
  /// Appends the symbols read and written, such as `[d/e]`.
  void formatSymbols(const rtm::Rule &rule, Text &text) const;
  /// Appends the guards, if there are any, such as ` if fresh $z`.
  void formatGuards(const rtm::Rule &rule, Text &text) const;

private:
  IndexVector<rtm::TagId, std::string> tags;
  IndexVector<rtm::ConstantId, std::string> constants;
  IndexVector<rtm::VariableId, std::string> variables;
};

} // namespace rtmpi
