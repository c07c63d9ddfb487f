#include "Semantics/Name.h"

#include "IR/Spelling.h"
#include "Support/Algorithms.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Universe::Universe(ArrayRef<ModelRef> models, std::optional<unsigned> poolSize,
                   ArrayRef<std::string> moreConstants)
    : constants(moreConstants.vec()), poolSize(poolSize) {
  for (ModelRef model : models) {
    if (const pi::Module *process = model.process())
      for (pi::NameId id : process->constants())
        constants.push_back((*process)[id].spelling);
    else
      for (StringRef spelling : model.machine()->constants)
        constants.push_back(spelling.str());
  }
  sortUnique(constants);
}

std::optional<Name> Universe::findConstant(StringRef spelling) const {
  auto found = llvm::partition_point(
      constants, [&](StringRef constant) { return constant < spelling; });
  if (found == constants.end() || *found != spelling)
    return std::nullopt;
  return Name::fixed(found - constants.begin());
}

std::string Universe::numberedSpelling(Name name) const {
  uint32_t position = name.index() + (name.isFixed() ? 0 : fixedCount());
  return spellPoolName(position - constantCount() + 1);
}

std::string sem::defaultSpelling(const Universe &universe, Name name) {
  if (!universe.isConstant(name))
    return universe.numberedSpelling(name);
  StringRef spelling = universe.constantSpelling(name);
  return spelling.str() + (isPoolName(spelling.rtrim('\'')) ? "'" : "");
}
