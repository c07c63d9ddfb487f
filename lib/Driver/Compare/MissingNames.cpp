#include "Driver/Compare/MissingNames.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Semantics/Name.h"
#include "Support/Excerpt.h"

using namespace rtmpi;
using namespace rtmpi::driver;

SideNames::SideNames(const Artifact &left, const Artifact &right) {
  for (unsigned side : {0, 1}) {
    const Artifact &artifact = side == 0 ? left : right;
    if (const auto *space = std::get_if<sem::StateSpace>(&artifact)) {
      isFile[side] = true;
      for (StringRef text : space->lts.labels) {
        lts::Label label = lts::Label::parse(text);
        for (StringRef name : label.names())
          names[side].insert(name);
      }
      continue;
    }
    sem::Universe universe(modelOf(artifact));
    for (uint32_t i = 0; i < universe.constantCount(); ++i)
      names[side].insert(
          spellLabelName(universe.constantSpelling(sem::Name::fixed(i))));
  }
}

static std::vector<std::string> receivedBy(const equiv::Witness &witness) {
  std::vector<std::string> received;
  for (const equiv::WitnessAction *action : actionsOf(witness))
    if (lts::Label label = lts::Label::parse(action->text);
        label.form == lts::Label::Form::Receive)
      for (const trace::Object &object : label.objects)
        received.push_back(object.name);
  return received;
}

void SideNames::noteMissing(const equiv::Witness &witness,
                            const Subject &subject,
                            Diagnostics &diagnostics) const {
  for (const std::string &name : receivedBy(witness)) {
    bool isConstant = !isPoolName(name) && name != lts::Label::otherName;
    for (unsigned side : {0, 1})
      if (!names[side].contains(name) && (isConstant || isFile[side]))
        return diagnostics.note(
            "the witness receives " + quoteExcerpt(name) + ", a name that " +
            subject.names[side] + " never has; to offer both sides the same " +
            "names, export each with " +
            (isConstant ? "--names-of=FILE, where FILE is the other's source"
                        : "the same --names"));
  }
}
