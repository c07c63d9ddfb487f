// Copies terms from one module to another. A copy has binders of its own, so
// it captures no name.

#pragma once

#include "IR/Pi/Pi.h"

#include "llvm/ADT/DenseMap.h"

namespace rtmpi::pi {

class TermCopier {
public:
  /// Returns what stands for a term in the copy, or an invalid index to have it
  /// copied.
  using Replacer = llvm::function_ref<TermId(TermId)>;
  /// Gets each call once its arguments are copied, and may change the callee
  /// and the arguments. Without it, a call keeps the index of its callee.
  using Redirector = llvm::function_ref<void(Term &call)>;

  /// The two modules may be the same.
  TermCopier(const Module &from, Module &to) : from(from), to(to) {}

  /// Gives each of `binders` a new binder as its image.
  SmallVector<NameId> bind(ArrayRef<NameId> binders);
  NameId imageOf(NameId name);
  SmallVector<NameId> imagesOf(ArrayRef<NameId> names);
  TermId copy(TermId root, Redirector redirect = nullptr,
              Replacer replace = nullptr);

  /// What each name becomes. A constant without an entry keeps its spelling.
  llvm::DenseMap<NameId, NameId> images;
  /// A name that was met without an image. It makes the copy meaningless.
  NameId stray;

private:
  const Module &from;
  Module &to;
};

/// Defines `into`, which `module` has declared, as the initial process of
/// `model`. The constants `parameters` become its parameters, and the others
/// stay constants. The definitions that the model reaches are added under names
/// that start with that of `into`, and take those parameters that they need.
void embed(const Module &model, ArrayRef<std::string> parameters,
           DefinitionId into, Module &module);

/// Says for each name whether `init` or a definition mentions it.
IndexVector<NameId, bool> findMentions(const Module &module);

/// Returns the module without the definitions that its initial process does not
/// reach, and without the constants that only those mention.
Module prune(const Module &module);

} // namespace rtmpi::pi
