// The files in test/Cases.

#pragma once

#include "IR/Lts/Lts.h"

#include <string>

namespace rtmpi::test {

/// `path` is relative to test/Cases. Throws if the file cannot be read.
std::string readCase(const std::string &path);

/// The names of the files in test/Cases/expected, sorted.
std::vector<std::string> expectedStateSpaces();

/// Takes only the layout that we write, and throws on anything else.
lts::Lts parseAut(StringRef text);

} // namespace rtmpi::test
