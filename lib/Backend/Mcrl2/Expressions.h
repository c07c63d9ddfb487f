// The identifiers, data and expressions of a linear process.

#pragma once

#include "Backend/Mcrl2/Vocabulary.h"
#include "IR/Linear/LinearProcess.h"

#include <map>

namespace rtmpi::mcrl2 {

/// The sort `Name` holds only the public names, as in every other
/// specification, so that the same formulas apply. A register is of the wider
/// sort `Value`.
class ExpressionWriter : public Vocabulary {
public:
  explicit ExpressionWriter(const linear::Process &process);

  /// Sets the variables that `text` and `name` refer to.
  void bind(ArrayRef<std::string> hints);

  std::string text(const linear::Expression &expression);
  /// The `Name` in a value that must be public.
  std::string name(const linear::Expression &expression);
  StringRef text(linear::Sort sort) const;

  /// Declares what the expressions so far have used.
  void writeData(raw_ostream &out) const;

  std::vector<std::string> parameters, variables;

private:
  bool isName(const linear::Expression &expression) const;
  std::string list(ArrayRef<linear::Expression> operands, StringRef separator);
  std::string comparison(const linear::Expression &equality, StringRef sign);
  void writeFunctions(raw_ostream &out) const;

  const linear::Process &process;
  /// A private value is spelled when it is first used, since most never are.
  std::vector<std::string> points, values;
  std::map<std::pair<std::string, unsigned>, std::string> variableSpellings;
  std::string pointSort, valueSort, wrap, unwrap, isPublic;
  std::string unused, howMany, first, others, held, flag, flags;
  bool allocates = false, counts = false;
};

} // namespace rtmpi::mcrl2
