// The labels of state spaces: the one place that prints them or takes them
// apart.

#pragma once

#include "IR/Lts/Lts.h"
#include "IR/Trace/Trace.h"

#include <optional>

namespace rtmpi::lts {

/// A visible action as an `.aut` file or mCRL2 has it. Its names are text that
/// is escaped already; see `spellLabelName`.
struct Label {
  /// `a`, `recv(a, b)` or `send(a, fresh(b))`.
  enum class Form : uint8_t { Bare, Receive, Send };

  /// Stands for every name that is no constant, in a state space of orbits.
  static constexpr StringRef otherName = "other";

  static Label of(ActionKind kind, std::string channel,
                  std::vector<trace::Object> objects);
  /// Any text that is not of the other two forms is a bare channel.
  static Label parse(StringRef text);
  /// Also splits another tool's `a(b, c)` into a bare channel and objects.
  static Label parseAction(StringRef text);

  std::string text() const;
  /// `send`, `recv`, or the name of a bare action without the data that mCRL2
  /// or CADP puts after it.
  StringRef head() const;
  /// The channel, and then the objects.
  SmallVector<StringRef> names() const;
  /// Whether every name is spelled as rtmpi would write one.
  bool hasOurNames() const;

  bool operator==(const Label &) const = default;

  Form form = Form::Bare;
  std::string channel;
  std::vector<trace::Object> objects;
};

/// Splits at each `separator` that is outside parentheses and quotes.
SmallVector<StringRef> splitOutermost(StringRef text, char separator);

/// The actions of a label. mCRL2 joins actions that happen at once with bars,
/// as a multiset: `a|b` is `b|a`, but `a|a` is not `a`. A bar in a CADP offer,
/// as in `G !a|b`, joins none.
SmallVector<StringRef> splitActions(StringRef label);

/// The result is equal for two labels exactly if they are the same but for the
/// order of the actions in a multi-action.
std::string sortActions(StringRef label);

/// Finds for each label the first that differs from it in that order at most.
/// The silent label stands alone, whatever its text.
IndexVector<LabelId, LabelId>
findFirstOrders(const StringTable<LabelId> &labels);

} // namespace rtmpi::lts
