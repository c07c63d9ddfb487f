#include "IR/Trace.h"

#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;

std::string trace::spell(const Action &action, ArrayRef<size_t> gaps) {
  if (action.isSilent())
    return "tau";
  std::string objects;
  for (size_t position = 0; position < action.objects.size(); ++position) {
    const Object &object = action.objects[position];
    objects += position == 0 ? "" : ", ";
    objects += object.isExtruded ? "^" : "";
    objects +=
        llvm::is_contained(gaps, position) ? "?" : spellRtmWord(object.name);
  }
  std::string channel = spellRtmWord(action.channel);
  if (action.kind == ActionKind::Output)
    return channel + "<" + objects + ">";
  return objects.empty() ? channel : channel + "(" + objects + ")";
}
