// What the readers of other dialects need from that of π source.

#pragma once

#include "Frontend/Process/ModuleBuilder.h"
#include "IR/Syntax/Syntax.h"

namespace rtmpi::frontend {

/// Reads the text of `--main` as the initial process. A final `p(a, b)` is a
/// call rather than an input if `isProcess("p")`.
void readMain(StringRef main, ModuleBuilder &builder, Diagnostics &diagnostics,
              llvm::function_ref<bool(StringRef)> isProcess = nullptr);

/// Reads and checks the assertions of a machine table, each with its `;`.
syntax::File readAssertions(ArrayRef<StringRef> texts,
                            Diagnostics &diagnostics);

} // namespace rtmpi::frontend
