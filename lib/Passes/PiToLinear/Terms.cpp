#include "Passes/PiToLinear/Terms.h"

#include "IR/Spelling.h"
#include "IR/Trace/Trace.h"
#include "Support/Components.h"
#include "Support/SortUnique.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::linear;
using pi::TermKind;

Terms::Terms(const pi::Module &module, const Diagnostics &diagnostics,
             Budget &budget)
    : module(module), sources(diagnostics.sources()), places(sources),
      free(module.terms.size()), owner(module.terms.size()),
      descriptions(module.terms.size()) {
  for (pi::DefinitionId id : module.definitions.ids())
    pi::walk(module, module[id].body, [&](pi::TermId term) {
      owner[term] = id;
      return true;
    });
  findFreeNames(budget);

  auto degree = [&](uint32_t node) -> size_t {
    const pi::Term &term = module[pi::TermId(node)];
    return term.kind == TermKind::Call ? 1 : term.children.size();
  };
  auto successor = [&](uint32_t node, uint32_t position) {
    const pi::Term &term = module[pi::TermId(node)];
    return term.kind == TermKind::Call ? module[term.callee].body.index()
                                       : term.children[position].index();
  };
  cycleOf = findComponents(module.terms.size(), degree, successor).of;
}

void Terms::findFreeNames(Budget &budget) {
  for (pi::TermId id : module.terms.ids()) {
    const pi::Term &term = module[id];
    SmallVector<pi::NameId, 2> &names = free[id];
    for (pi::TermId child : term.children)
      llvm::append_range(names, free[child]);
    if (term.channel.isValid())
      names.push_back(term.channel);
    if (!term.bindsNames())
      llvm::append_range(names, term.names);
    llvm::erase_if(names, [&](pi::NameId name) {
      return module[name].isConstant ||
             (term.bindsNames() && llvm::is_contained(term.names, name));
    });
    sortUnique(names);
    if (!budget.spend(4 * names.size()))
      return;
  }
}

std::string Terms::ownerName(pi::TermId term) const {
  return owner[term].isValid() ? module[owner[term]].name : "Init";
}

std::string Terms::pointName(pi::TermId term) const {
  std::string name = "at_" + ownerName(term);
  pi::TermId start =
      owner[term].isValid() ? module[owner[term]].body : module.init;
  while (module[start].kind == TermKind::Restrict)
    start = module[start].body();
  if (term == start)
    return name;
  while (module[term].kind == TermKind::Replicate)
    term = module[term].body();
  if (module[term].channel.isValid())
    return name + "_" + module[module[term].channel].spelling;
  if (module[term].kind == TermKind::Tau)
    return name + "_tau";
  return name + (module[term].kind == TermKind::Sum ? "_sum" : "_bang");
}

std::string Terms::placeOf(SMLoc loc) {
  std::optional<PlaceFinder::Place> place = places.find(loc);
  if (!place)
    return "";
  if (place->file == "<--main>")
    return " (--main)";
  std::string line = "line " + std::to_string(place->line) + ")";
  if (place->file ==
      sources.getMemoryBuffer(sources.getMainFileID())->getBufferIdentifier())
    return " (" + line;
  // The folder of an import is left out, as it depends on where rtmpi runs.
  return " (" + llvm::sys::path::filename(place->file).str() + ", " + line;
}

const std::string &Terms::describe(pi::TermId prefix) {
  std::string &text = descriptions[prefix];
  if (!text.empty())
    return text;
  const pi::Term &term = module[prefix];
  trace::Event action;
  if (term.kind != TermKind::Tau)
    action = {term.bindsNames() ? ActionKind::Input : ActionKind::Output,
              module[term.channel].spelling};
  for (pi::NameId name : term.names)
    action.objects.push_back({module[name].spelling});
  return text = trace::spellWith(spellPiName, action) + placeOf(term.loc);
}
