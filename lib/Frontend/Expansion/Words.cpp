#include "Frontend/Expansion/Evaluator.h"

#include "IR/Spelling.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

static std::string explainBound(StringRef spelling, Binding binding) {
  std::string name = quoteExcerpt(spelling);
  if (binding == Binding::Received)
    return name + " is a received name, not a value; to compute with it, " +
           "write " + quoteExcerpt(spellPiName(spelling) + " : 0..N") +
           " in the input";
  if (binding == Binding::Parameter)
    return name + " is a parameter, not a value; to compute with it, make it " +
           "an index, as in " +
           quoteExcerpt("def P[" + spellPiName(spelling) + "]");
  if (binding == Binding::Captured)
    return name + " stands for any name, so it has no value to compute with";
  return name + " is a private name, not a value";
}

std::string frontend::explainMisfit(StringRef spelling, bool isQuoted,
                                    Binding binding, Place place) {
  if (binding == Binding::Variable || place.need == Place::AnyName)
    return {};
  if (binding != Binding::None)
    return explainBound(spelling, binding);
  if (Value::ofSpelling(spelling).integer())
    return {};
  std::string name = quoteExcerpt(spelling);
  if (!spelling.empty() && llvm::all_of(spelling, llvm::isDigit) &&
      (place.need == Place::Integer || (place.isInBrackets && !isQuoted)))
    return name + (spelling.front() == '0'
                       ? " starts with 0, so it is no integer"
                       : " does not fit in an integer of 64 bits");
  if (place.isInBrackets && !isQuoted)
    return name + " is no index variable; between brackets a constant is " +
           "quoted, and an output is written 'a<x>'";
  if (place.need == Place::Integer)
    return name + " is a constant, not an integer or an index variable";
  return {};
}
