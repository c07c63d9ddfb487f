#include "IR/Trace/Trace.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;

std::string trace::spell(const Event &action, ArrayRef<size_t> gaps) {
  return spellWith(spellRtmWord, action, gaps);
}

std::string trace::spellWith(std::string (*quote)(StringRef),
                             const Event &action, ArrayRef<size_t> gaps) {
  auto spellName = [&](StringRef name) {
    return name == anyOtherName ? lts::Label::otherName.str() : quote(name);
  };
  if (action.isSilent())
    return "tau";
  std::string objects;
  for (size_t position = 0; position < action.objects.size(); ++position) {
    const Object &object = action.objects[position];
    objects += position == 0 ? "" : ", ";
    objects += object.isExtruded ? "^" : "";
    objects +=
        llvm::is_contained(gaps, position) ? "?" : spellName(object.name);
  }
  std::string channel = spellName(action.channel);
  if (action.kind == ActionKind::Output)
    return channel + "<" + objects + ">";
  return objects.empty() ? channel : channel + "(" + objects + ")";
}
