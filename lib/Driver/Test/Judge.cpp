#include "Driver/Test/Judge.h"

#include "Backend/Backend.h"
#include "Driver/Compare/Compare.h"
#include "Driver/Compare/WitnessStory.h"
#include "Driver/Deadlocks.h"
#include "Driver/NamesOf.h"
#include "Equivalence/Proof/Provers.h"
#include "IR/Spelling.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/Hiding.h"
#include "Support/MemoryWatch.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using claim::Assertion;
using logic::Verdict;

static std::string keyOf(const Assertion &assertion) {
  std::string text;
  llvm::raw_string_ostream out(text);
  if (assertion.subject)
    writePi(*assertion.subject, out);
  return text;
}

/// A word of `--hide` may be a constant or a label, but one after `hiding` is
/// only ever a channel.
static std::vector<std::string> hiddenBy(const Assertion &assertion) {
  std::vector<std::string> words = assertion.hidden;
  for (size_t i = 0; i < assertion.hiddenLocs.size(); ++i)
    if (readLabelName(words[i]) != words[i])
      words[i].insert(0, 1, sem::channelMark);
  return words;
}

Judge::Judge(ClaimedModel &file, const Options &options,
             Diagnostics &diagnostics)
    : artifact(file.artifact), space(std::get_if<sem::StateSpace>(&artifact)),
      importedMachines(file.importedMachines), options(options),
      diagnostics(diagnostics) {
  for (const Assertion &assertion : file.assertions) {
    if (assertion.kind != Assertion::Holds)
      continue;
    Share &share = shares[keyOf(assertion)];
    llvm::append_range(share.constants, assertion.formula.constants());
    share.lastUser = &assertion;
  }
}

ModelRef Judge::subjectOf(const Assertion &assertion) const {
  return assertion.subject ? ModelRef(*assertion.subject) : modelOf(artifact);
}

static std::string explain(const logic::Outcome &outcome,
                           const Assertion &assertion) {
  if (!outcome.reason)
    return "";
  const logic::Reason &reason = *outcome.reason;
  std::string text = !outcome.story      ? "at the start"
                     : reason.isAboutEnd ? "at the end"
                                         : "by this run";
  text += ", '" + assertion.formula.text(reason.part) +
          (reason.holds ? "' is true" : "' is false");
  llvm::ListSeparator separator;
  text += reason.values.empty() ? "" : ", where ";
  for (const auto &[variable, value] : reason.values)
    text +=
        (StringRef(separator) + variable + " = " + spellRtmWord(value)).str();
  return text + '\n';
}

Finding Judge::checkFormula(const Assertion &assertion, logic::Scope scope) {
  Share &share = shares[keyOf(assertion)];
  const Limits &limits = options.exploration.limits;
  if (space)
    share.checker.emplace(space->lts, share.constants, limits);
  else if (!share.checker)
    share.checker.emplace(subjectOf(assertion), share.constants, limits);
  Finding finding{share.checker->check(assertion.formula, scope)};
  finding.explanation = explain(finding, assertion);
  if (share.lastUser == &assertion || hasMemoryRunLow())
    share.checker.reset();
  return finding;
}

Expected<Finding> Judge::searchForDeadlock(const Assertion &assertion,
                                           logic::Scope scope) {
  sem::DeadlockQuery query{options.exploration.limits, scope.depth,
                           scope.hidden, /*wantsStory=*/true};
  auto found = space ? sem::findDeadlock(space->lts, query)
                     : sem::findDeadlock(subjectOf(assertion), query);
  if (found.errorIsA<sem::DepthCovered>() &&
      llvm::errorToBool(found.takeError()))
    return Finding{{Verdict::Holds}};
  if (!found)
    return found.takeError();
  if (!*found)
    return Finding{{Verdict::Holds}};
  Finding finding{
      {Verdict::Fails, (*found)->story, {}, (*found)->doubt.value_or("")},
      "at the end, no step is possible\n"};
  llvm::raw_string_ostream out(finding.explanation);
  if (!space && subjectOf(assertion).process())
    writeStuckProcess((*found)->state, diagnostics.sources(), out);
  return finding;
}

static CompareOptions questionOf(const Assertion &assertion,
                                 const Options &options) {
  CompareOptions question{options};
  question.hide = hiddenBy(assertion);
  question.exploration.depth = assertion.depth;
  question.endsAtDepth = question.isBounded = assertion.depth.has_value();
  auto find = [&](ArrayRef<StringRef> names) {
    return llvm::find(names, assertion.relation) - names.begin();
  };
  if (llvm::is_contained(equiv::preorderNames, assertion.relation))
    question.refinement = {equiv::Preorder(find(equiv::preorderNames)),
                           assertion.kind == Assertion::Equivalent};
  else
    question.equivalence = equiv::Equivalence(find(equiv::equivalenceNames));
  return question;
}

static std::optional<sem::Story> storyOf(const equiv::Witness &witness) {
  const auto *run = std::get_if<equiv::TraceWitness>(&witness.evidence);
  if (!run)
    return std::nullopt;
  sem::Story story;
  std::vector<const equiv::WitnessAction *> actions = actionsOf(witness);
  actions.resize(run->path.size() + (run->last ? 1 : 0));
  for (const equiv::WitnessAction *action : actions)
    story.lines.push_back({action->event()});
  return story;
}

Expected<Finding> Judge::compare(const Assertion &assertion) {
  CompareOptions question = questionOf(assertion, options);
  const pi::Module *process = space ? nullptr : subjectOf(assertion).process();
  if (process && question.equivalence != equiv::Equivalence::Strong &&
      equiv::isProvedByTables(*process, *assertion.other, importedMachines,
                              options.exploration.limits))
    return Finding{{Verdict::Holds}};
  Artifact own = assertion.subject.value_or(pi::Module());
  Artifact other = *assertion.other;
  if (space && question.hide.empty())
    addReceivedConstants(other, space->lts);
  Subject subject{{"the model", "the specification"}};
  subject.sources = {&diagnostics.sources()};
  Expected<equiv::Comparison> result = compareParsed(
      assertion.subject ? own : artifact, other, question, subject);
  if (!result)
    return result.takeError();
  Finding finding{{}, "", space ? subject.proviso : ""};
  llvm::raw_string_ostream out(finding.explanation);
  if (result->verdict == equiv::Verdict::Different) {
    finding.verdict = Verdict::Fails;
    finding.story = result->witness ? storyOf(*result->witness) : std::nullopt;
    if (finding.story && !(space && result->witness->side == 0)) {
      auto told = tellWitness(
          std::get<equiv::TraceWitness>(result->witness->evidence),
          space != nullptr,
          result->witness->side == 0 ? subjectOf(assertion) : modelOf(other),
          subject.equivalence, question);
      finding.story->gapStart = 0;
      if (told)
        finding.story = std::move(told->story);
    }
    printWitness(*result, subject, out);
  } else if (isSuccess(*result, subject)) {
    finding.verdict = Verdict::Holds;
  } else {
    finding.obstacle = describeObstacle(*result, subject);
    out << describeReach(*result) << '\n';
  }
  return finding;
}

Expected<Finding> Judge::dispatch(const Assertion &assertion) {
  if (assertion.other)
    return compare(assertion);
  std::vector<std::string> hidden = hiddenBy(assertion);
  Diagnostics unheard(llvm::nulls());
  if (space)
    hideActions({&space->lts}, std::exchange(hidden, {}), unheard);
  logic::Scope scope{hidden, assertion.depth};
  if (assertion.kind == Assertion::Holds)
    return checkFormula(assertion, scope);
  if (assertion.kind == Assertion::NoDeadlock)
    return searchForDeadlock(assertion, scope);
  Finding finding{logic::checkSecret(*subjectOf(assertion).process(),
                                     assertion.secrets, scope,
                                     options.exploration.limits)};
  if (finding.story)
    finding.explanation = "the last action gives the secret away\n";
  return finding;
}

Finding Judge::decide(const Assertion &assertion) {
  Finding finding;
  if (Error error = dispatch(assertion).moveInto(finding))
    finding.obstacle = llvm::toString(std::move(error));
  if (finding.story && !finding.obstacle.empty())
    finding.explanation +=
        "a shorter run may exist: " + finding.obstacle + '\n';
  forgetLowMemory();
  return finding;
}
