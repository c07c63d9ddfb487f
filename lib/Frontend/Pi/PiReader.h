// What the readers of other dialects need from that of π source.

#pragma once

#include "Frontend/Process/ModuleBuilder.h"
#include "IR/Syntax/Syntax.h"

namespace rtmpi::frontend {

/// Reads the text of `--main` as the initial process. A final `p(a, b)` is a
/// call rather than an input if `isProcess("p")`.
void readMain(StringRef main, ModuleBuilder &builder,
              llvm::function_ref<bool(StringRef)> isProcess);

/// Adds the process in `text` to `tree`, or gives nothing after a syntax error.
using ProcessParser = llvm::function_ref<syntax::NodeId(
    StringRef text, syntax::Tree &tree, Diagnostics &diagnostics)>;

/// Reads `main` with `parseInDialect` if it is valid only that way, and else as
/// `readMain` does. Warns if it is valid in both ways and the readings differ.
/// The file's definitions must be in `builder` already.
void readMainInEitherSyntax(
    StringRef main, ModuleBuilder &builder, ProcessParser parseInDialect,
    llvm::function_ref<bool(StringRef)> isProcess = nullptr);

/// Reads and checks the assertions of a machine table, each with its `;`.
syntax::File readAssertions(ArrayRef<StringRef> texts,
                            Diagnostics &diagnostics);

} // namespace rtmpi::frontend
