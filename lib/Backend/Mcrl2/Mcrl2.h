// Input for the mCRL2 toolset, with the same labels as in `.aut` files. Each
// writer of a model returns what it has declared, which a formula may mention.

#pragma once

#include "IR/Claim/Claim.h"
#include "IR/Linear/LinearProcess.h"
#include "IR/Lts/Label.h"
#include "IR/Model.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <optional>
#include <set>

namespace rtmpi {
namespace mcrl2 {

using llvm::join;
using Texts = std::vector<std::string>;

/// `name(a, b)`, or `name` alone if there are no arguments.
inline std::string applied(const std::string &name, const Texts &arguments) {
  return arguments.empty() ? name : name + "(" + join(arguments, ", ") + ")";
}

/// Breaks `text` at spaces to stay within the margin, and ends it with a
/// newline.
std::string wrapped(StringRef text, unsigned hangingIndent = 7);

/// An action in three parts, such as `send`, `(a, fresh(b))` and
/// `: Name # Fresh`. A plain action has only the first.
struct LabelText {
  std::string head, arguments = {}, sorts = {};
};

/// `guard -> label . call`. Line breaks in `call` are kept if the whole is
/// long.
struct SummandText {
  std::string comment, guard;
  LabelText label;
  std::string call;
};

/// The names and actions that a specification or a state space uses.
struct Vocabulary {

  /// An identifier that is no other, and no word that mCRL2 reserves.
  std::string identifier(StringRef base);
  /// Adds the action of `label` to those that are declared, and spells it.
  LabelText add(const lts::Label &label);
  /// Whether some action has an object of the sort `Fresh`.
  bool extrudes() const;

  /// Declares the sorts `Name` and `Fresh`, and each name as a plain action
  /// too, so that a formula may mention one that never happens.
  void write(raw_ostream &out) const;

  /// Writes a process and its `init`. The `heading` runs from `proc` to `=`, in
  /// whole lines. An action with more than `mostWithout` summands gets an
  /// *alias* for every `perAlias` of them, which `init` hides or renames.
  /// mcrl22lps merges all summands with the same action into one, and aliases
  /// keep them apart.
  void writeProcess(StringRef heading, std::vector<SummandText> summands,
                    std::string start, size_t mostWithout, size_t perAlias,
                    raw_ostream &out);

  /// The names are escaped already.
  Texts names;
  /// Whether an action is an output, its length, and which objects it extrudes.
  std::set<std::tuple<bool, size_t, std::vector<bool>>> signatures;
  bool hasTruncated = false;
  FreshSpellings spellings;
};

} // namespace mcrl2

/// A linear specification whose names are the constants and `poolSize` more.
mcrl2::Vocabulary writeMcrl2(const rtm::Machine &machine, unsigned poolSize,
                             raw_ostream &out);

mcrl2::Vocabulary writeMcrl2(const linear::Process &process, raw_ostream &out);

/// A label that no declaration could make mCRL2 accept, if there is one.
std::optional<StringRef> findUndeclarableLabel(const lts::Lts &system);

/// The sorts and actions of the labels of `system`, and any others that the
/// `model` behind it mentions. The first `poolSize` pool names are always
/// there.
mcrl2::Vocabulary writeMcrl2Declarations(const lts::Lts &system,
                                         std::optional<ModelRef> model,
                                         unsigned poolSize, raw_ostream &out);

/// The most names that the variables of `formula` can hold at once.
unsigned countBoundNames(const claim::Formula &formula);

/// Each constant of the assertion's formula must be declared.
void writeMcrl2Formula(const claim::Assertion &assertion,
                       const mcrl2::Vocabulary &declared, raw_ostream &out);

} // namespace rtmpi
