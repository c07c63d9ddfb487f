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

/// Returns the labels that some transition has, without the silent one.
static std::vector<lts::LabelId> findUsedLabels(const lts::Lts &system) {
  IndexVector<lts::LabelId, bool> isUsed(system.labels.size());
  for (const lts::Transition &transition : system.transitions)
    isUsed[transition.label] = true;
  std::vector<lts::LabelId> used;
  for (lts::LabelId id : isUsed.ids())
    if (isUsed[id] && id != lts::Lts::tau)
      used.push_back(id);
  return used;
}

std::optional<StringRef> rtmpi::findUndeclarableLabel(const lts::Lts &system) {
  for (lts::LabelId id : findUsedLabels(system))
    if (id != lts::Lts::truncated &&
        !lts::Label::parse(system.labels[id]).hasOurNames())
      return system.labels[id];
  return std::nullopt;
}

/// A formula may ask about an action that never happens.
static void addMentioned(ModelRef model, Vocabulary &vocabulary) {
  auto addAction = [&](bool isOutput, size_t length) {
    if (isOutput || length > 0)
      vocabulary.signatures.insert(
          {isOutput, length, std::vector<bool>(length, false)});
    if (isOutput && length == 1)
      vocabulary.signatures.insert({true, 1, {true}});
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

Vocabulary rtmpi::writeMcrl2Declarations(const lts::Lts &system,
                                         std::optional<ModelRef> model,
                                         unsigned poolSize, raw_ostream &out) {
  Vocabulary vocabulary;
  for (lts::LabelId id : findUsedLabels(system)) {
    if (id == lts::Lts::truncated) {
      vocabulary.hasTruncated = true;
      continue;
    }
    lts::Label label = lts::Label::parse(system.labels[id]);
    vocabulary.add(label);
    for (StringRef name : label.names())
      vocabulary.names.push_back(name.str());
  }
  auto occurring = vocabulary.signatures;
  if (model)
    addMentioned(*model, vocabulary);
  for (unsigned i = 1; i <= poolSize; ++i)
    vocabulary.names.push_back(spellPoolName(i));
  sortUnique(vocabulary.names);
  out << "% The sorts and actions of a state space, for lts2pbes --data.\n\n";
  vocabulary.write(out);
  // mCRL2 takes no file without a declaration.
  if (vocabulary.names.empty() && !vocabulary.hasTruncated)
    out << "sort Name;\n";
  // A formula reads better without the shapes that never occur.
  vocabulary.signatures = std::move(occurring);
  return vocabulary;
}
