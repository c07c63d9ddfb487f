// Whether a search of a process drops what can never act again.

#pragma once

#include "Support/Diagnostics.h"
#include "Support/Limits.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace rtmpi::sem {

/// `Drop` removes dead components and applies the laws of replication, which
/// gives a strongly bisimilar system. Only `searchWith` knows `Auto`.
/// It asks for `Trial`, which keeps garbage, and whose failure may choose
/// `Drop`.
enum class Garbage : uint8_t { Auto, Keep, Drop, Trial };
constexpr StringRef garbageNames[] = {"auto", "keep", "drop"};

/// A search has stopped that might fit if it dropped garbage.
class GarbageError : public llvm::ErrorInfo<GarbageError, LimitError> {
public:
  explicit GarbageError(const LimitError &cause);

  bool isInfinite;

  static char ID; // NOLINT(readability-identifier-naming): LLVM's protocol
};

Error blameGarbage(Error error);

/// Runs `search`. Under `Auto` that keeps garbage, and only if it fails, and
/// has met some, is it run again without. A note then says so.
Error searchWith(Garbage garbage, Diagnostics &diagnostics,
                 llvm::function_ref<Error(Garbage)> search);

} // namespace rtmpi::sem
