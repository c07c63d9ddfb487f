// Says what turingmachine.io makes of a scalar without quotes. The site reads
// YAML with js-yaml 3.6, and turns the values back into strings in JavaScript.

#pragma once

#include "Support/LLVM.h"

#include <string>

namespace rtmpi::frontend::tmio {

enum class PlainType : uint8_t { String, Null, Boolean, Number, Date };

struct PlainValue {
  PlainType type = PlainType::String;
  /// The value as JavaScript prints it: `9` for `0011`. A date depends on the
  /// browser's time zone, so its text only tells it from other values.
  std::string text;
};

PlainValue resolvePlain(StringRef spelling);

} // namespace rtmpi::frontend::tmio
