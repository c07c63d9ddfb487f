#include "Semantics/Name.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Universe::Universe(ArrayRef<ModelRef> models, std::optional<unsigned> poolSize)
    : poolSize(poolSize) {
  for (ModelRef model : models) {
    if (const pi::Module *process = model.process())
      for (pi::NameId id : process->constants())
        constants.push_back((*process)[id].spelling);
    else
      for (StringRef spelling : model.machine()->constants)
        constants.push_back(spelling.str());
  }
  llvm::sort(constants);
  constants.erase(std::unique(constants.begin(), constants.end()),
                  constants.end());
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
  return "n" + std::to_string(position - constantCount() + 1);
}

std::string sem::defaultSpelling(const Universe &universe, Name name) {
  if (!universe.isConstant(name))
    return universe.numberedSpelling(name);
  StringRef spelling = universe.constantSpelling(name);
  StringRef digits = spelling.rtrim('\'');
  bool looksNumbered = digits.consume_front("n") && !digits.empty() &&
                       llvm::all_of(digits, llvm::isDigit);
  return spelling.str() + (looksNumbered ? "'" : "");
}
