#include "IR/Lts/MultiAction.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::lts;

/// A mark with no value after it, as in `a!|b?`, is no offer.
static bool hasOffer(StringRef action) {
  return llvm::any_of(StringRef("!?"), [&](char mark) {
    SmallVector<StringRef> parts = splitOutermost(action, mark);
    return parts.size() > 1 && (!parts[1].empty() || action.contains(' '));
  });
}

SmallVector<StringRef> lts::splitActions(StringRef label) {
  SmallVector<StringRef> actions = splitOutermost(label, '|');
  if (auto *first = llvm::find_if(actions, hasOffer); first != actions.end()) {
    *first = label.drop_front(first->begin() - label.begin()).rtrim();
    actions.erase(first + 1, actions.end());
  }
  return actions;
}

/// Whether it is `name` or `name(data)`. In other text a bar may mean anything.
static bool isMcrl2Action(StringRef action) {
  StringRef name = action.take_front(action.find('('));
  return isPlainWord(name) && !llvm::isDigit(name.front()) &&
         (name == action || action.back() == ')');
}

std::string lts::sortActions(StringRef label) {
  SmallVector<StringRef> actions = splitActions(label);
  if (actions.size() == 1 || !llvm::all_of(actions, isMcrl2Action))
    return label.str();
  llvm::sort(actions);
  return llvm::join(actions, "|");
}

IndexVector<LabelId, LabelId>
lts::findFirstOrders(const StringTable<LabelId> &labels) {
  llvm::StringMap<LabelId> firsts;
  IndexVector<LabelId, LabelId> result;
  for (LabelId label : labels.ids()) {
    bool isAlone = label == Lts::tau || !labels[label].contains('|');
    result.add(isAlone ? label
                       : firsts.try_emplace(sortActions(labels[label]), label)
                             .first->second);
  }
  return result;
}
