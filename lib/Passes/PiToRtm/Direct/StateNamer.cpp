#include "Passes/PiToRtm/Direct/StateNamer.h"

#include "Support/FreshSpellings.h"
#include "Support/SortUnique.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using Origin = sem::ProcessSystem::Origin;

static constexpr size_t mostDefinitionsInName = 3;

static std::string stemOf(ArrayRef<Origin> origins, const pi::Module &process) {
  SmallVector<pi::DefinitionId> definitions;
  for (const Origin &origin : origins)
    if (origin.definition.isValid())
      definitions.push_back(origin.definition);
  if (definitions.empty())
    return origins.empty() ? "done" : "init";

  sortUnique(definitions);
  SmallVector<StringRef> parts;
  for (pi::DefinitionId id : ArrayRef<pi::DefinitionId>(definitions)
                                 .take_front(mostDefinitionsInName))
    parts.push_back(process[id].name);
  return llvm::join(parts, "_");
}

rtm::TagId StateNamer::nameState(StringRef state) {
  SmallVector<Origin> origins = system.originsOf(state);
  std::string stem = stemOf(origins, process);
  bool isJustACall = origins.size() == 1 && origins.front().isWhole;
  bool isInit = tags.size() == 0 && stem == "init";
  if ((isJustACall || isInit || origins.empty()) && !tags.find(stem).isValid())
    return tags.intern(stem);

  return tags.intern(
      withNumber(stem + "_", lastNumberOfStem[stem],
                 [&](StringRef tag) { return tags.find(tag).isValid(); }));
}
