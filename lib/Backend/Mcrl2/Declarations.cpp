// Declarations for a state space, read off its labels. Those may come from any
// `.aut` file, so they are parsed rather than trusted.

#include "Backend/Mcrl2/Mcrl2.h"
#include "Backend/Mcrl2/Vocabulary.h"
#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Support/SortUnique.h"

#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;

static std::vector<bool> findUsedLabels(const lts::Lts &system) {
  std::vector<bool> isUsed(system.labels.size(), false);
  for (const lts::Transition &transition : system.transitions)
    isUsed[transition.label.index()] = true;
  return isUsed;
}

std::optional<StringRef> rtmpi::findUndeclarableLabel(const lts::Lts &system) {
  std::vector<bool> isUsed = findUsedLabels(system);
  for (lts::LabelId id : system.labels.ids())
    if (id > lts::Lts::truncated && isUsed[id.index()] &&
        !lts::Label::parse(system.labels[id]).hasOurNames())
      return system.labels[id];
  return std::nullopt;
}

static void addLabel(const lts::Label &label, Vocabulary &vocabulary) {
  using Form = lts::Label::Form;
  for (StringRef name : label.names())
    vocabulary.names.push_back(name.str());
  Vocabulary::Signature signature{label.form == Form::Send, {}};
  for (const trace::Object &object : label.objects)
    signature.isExtruded.push_back(object.isExtruded);
  if (label.form != Form::Bare)
    vocabulary.signatures.insert(std::move(signature));
}

/// A formula may ask about an action that never happens.
static void addMentioned(ModelRef model, Vocabulary &vocabulary) {
  auto addAction = [&](bool isOutput, size_t length) {
    if (isOutput || length > 0)
      vocabulary.signatures.insert(
          {isOutput, std::vector<bool>(length, false)});
    if (isOutput && length == 1)
      vocabulary.signatures.insert({true, {true}});
  };
  if (const pi::Module *process = model.process()) {
    for (pi::NameId constant : process->constants())
      vocabulary.names.push_back(spellLabelName((*process)[constant].spelling));
    for (const pi::Term &term : process->terms)
      if (term.isPrefix())
        addAction(term.kind == pi::TermKind::Output, term.names.size());
    return;
  }
  for (StringRef constant : model.machine()->constants)
    vocabulary.names.push_back(spellLabelName(constant));
  for (const rtm::Rule &rule : model.machine()->rules)
    addAction(rule.label.kind == ActionKind::Output, rule.label.objects.size());
}

void rtmpi::writeMcrl2Declarations(const lts::Lts &system,
                                   std::optional<ModelRef> model,
                                   raw_ostream &out) {
  Vocabulary vocabulary;
  std::vector<bool> isUsed = findUsedLabels(system);
  vocabulary.hasTruncated = isUsed[lts::Lts::truncated.index()];
  for (lts::LabelId id : system.labels.ids())
    if (id > lts::Lts::truncated && isUsed[id.index()])
      addLabel(lts::Label::parse(system.labels[id]), vocabulary);
  if (model)
    addMentioned(*model, vocabulary);
  sortUnique(vocabulary.names);
  out << "% The sorts and actions of a state space, for lts2pbes --data.\n\n";
  vocabulary.write(out);
  // mCRL2 takes no file without a declaration.
  if (vocabulary.names.empty() && !vocabulary.hasTruncated)
    out << "sort Name;\n";
}
