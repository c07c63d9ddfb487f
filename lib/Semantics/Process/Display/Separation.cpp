#include "Semantics/Process/Display/SourceNames.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

using Copies = IndexVector<pi::TermId, PrefixId>;

/// The code of `root` mentions its outermost prefixes, and the names that it
/// restricts, in the order of a walk. The names that it is given come first.
static void relink(Body &body, pi::TermId root, ArrayRef<pi::NameId> given,
                   const pi::Module &module, const Copies &copies) {
  body.binders.assign(given.begin(), given.end());
  auto next = body.code.begin();
  auto enter = [&](pi::TermId id) {
    if (module[id].kind == pi::TermKind::Restrict)
      llvm::append_range(body.binders, module[id].names);
    if (!module[id].isPrefix())
      return true;
    while (next->op != Instruction::Prefix)
      ++next;
    (next++)->argument = copies[id].index();
    return false;
  };
  pi::walk(module, root, enter, [](pi::TermId) {});
}

static IndexVector<pi::TermId, pi::DefinitionId>
findOwners(const pi::Module &module) {
  IndexVector<pi::TermId, pi::DefinitionId> owners(module.terms.size());
  for (pi::DefinitionId owner : module.definitions.ids())
    pi::walk(
        module, module[owner].body, [](pi::TermId) { return true; },
        [&](pi::TermId id) { owners[id] = owner; });
  return owners;
}

Program sem::separatePrefixes(const Program &shared) {
  const pi::Module &module = *shared.module;
  Program result{&module, {}, shared.definitions, shared.init};
  Copies copies(module.terms.size());
  auto owners = findOwners(module);
  // A prefix comes after those in its continuation.
  for (const CompiledPrefix &prefix : shared.prefixes) {
    CompiledPrefix pattern = prefix;
    pattern.sources.clear();
    pattern.sourceNames.clear();
    ArrayRef<pi::NameId> names = prefix.sourceNames;
    for (pi::TermId source : prefix.sources) {
      CompiledPrefix copy = pattern;
      copy.sources = {source};
      copy.sourceNames = names.take_front(prefix.slotCount).vec();
      names = names.drop_front(prefix.slotCount);
      copy.definition = owners[source];
      ArrayRef<pi::NameId> received;
      if (prefix.kind == ActionKind::Input)
        received = module[source].names;
      relink(copy.continuation, module[source].body(), received, module,
             copies);
      copies[source] = PrefixId(result.prefixes.size());
      result.prefixes.add(std::move(copy));
    }
  }
  for (pi::DefinitionId id : module.definitions.ids())
    relink(result.definitions[id], module[id].body, module[id].parameters,
           module, copies);
  relink(result.init, module.init, {}, module, copies);
  return result;
}
