#include "Driver/Test/Judge.h"

#include "Backend/Backend.h"
#include "Driver/Compare/Compare.h"
#include "Driver/Outputs.h"
#include "Equivalence/Proof/Provers.h"
#include "IR/Spelling.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/Hiding.h"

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
  StringRef lead = ", where ";
  for (const auto &[variable, value] : reason.values)
    text += (std::exchange(lead, ", ") + variable + " = " + spellRtmWord(value))
                .str();
  return text + '\n';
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

namespace {

/// What the assertions about one model share.
struct Share {
  std::vector<std::string> constants;
  const Assertion *lastUser = nullptr;
  std::optional<logic::Checker> checker;
};

struct Judge {
  ModelRef subjectOf(const Assertion &assertion) const {
    return assertion.subject ? ModelRef(*assertion.subject) : modelOf(model);
  }

  Finding checkFormula(const Assertion &assertion, logic::Scope scope) {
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

  Expected<Finding> searchForDeadlock(const Assertion &assertion,
                                      logic::Scope scope) {
    sem::DeadlockQuery query{options.exploration.limits, scope.depth,
                             scope.hidden, /*wantsStory=*/true};
    auto found = space ? sem::findDeadlock(space->lts, query)
                       : sem::findDeadlock(subjectOf(assertion), query);
    if (!found.errorIsA<sem::DepthCovered>() && !found)
      return found.takeError();
    if (llvm::errorToBool(found.takeError()) || !*found)
      return Finding{{Verdict::Holds}};
    Finding finding{
        {Verdict::Fails, (*found)->story, {}, (*found)->doubt.value_or("")},
        "at the end, no step is possible\n"};
    llvm::raw_string_ostream out(finding.explanation);
    if (!space && subjectOf(assertion).process())
      writeStuckProcess((*found)->state, diagnostics.sources(), out);
    return finding;
  }

  Expected<Finding> compare(const Assertion &assertion) {
    CompareOptions question = questionOf(assertion, options);
    const pi::Module *process =
        space ? nullptr : subjectOf(assertion).process();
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
        assertion.subject ? own : model, other, question, subject, unheard);
    if (!result)
      return result.takeError();
    Finding finding{{}, "", space ? subject.proviso : ""};
    llvm::raw_string_ostream out(finding.explanation);
    if (result->verdict == equiv::Verdict::Different) {
      finding.verdict = Verdict::Fails;
      const std::optional<equiv::Witness> &witness = result->witness;
      if (auto *run = witness
                          ? std::get_if<equiv::TraceWitness>(&witness->evidence)
                          : nullptr) {
        auto &lines = finding.story.emplace().lines;
        for (const equiv::WitnessAction &action : run->path)
          lines.push_back({action.event});
        if (run->last)
          lines.push_back({run->last->event});
        if (!space || witness->side != 0) {
          finding.story->gapStart = 0;
          if (auto told = tellWitness(*run, space != nullptr,
                                      witness->side == 0 ? subjectOf(assertion)
                                                         : modelOf(other),
                                      subject.equivalence, question))
            finding.story = std::move(told->story);
        }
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

  Expected<Finding> dispatch(const Assertion &assertion) {
    if (assertion.other)
      return compare(assertion);
    std::vector<std::string> hidden = hiddenBy(assertion);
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

  Artifact &model;
  ArrayRef<rtm::Machine> importedMachines;
  const Options &options;
  Diagnostics &diagnostics;
  /// Null unless the file is a state space.
  sem::StateSpace *space = std::get_if<sem::StateSpace>(&model);
  /// The key is the text of the process after `for`, or empty.
  std::map<std::string, Share> shares = {};
  Diagnostics unheard{llvm::nulls()};
};

} // namespace

void driver::judgeAssertions(
    Artifact &model, const Importer &importer, const Options &options,
    Diagnostics &diagnostics,
    llvm::function_ref<void(const Assertion &, Finding)> take) {
  Judge judge{model, importer.importedMachines, options, diagnostics};
  for (const Assertion &assertion : importer.assertions) {
    if (assertion.kind != Assertion::Holds)
      continue;
    Share &share = judge.shares[keyOf(assertion)];
    llvm::append_range(share.constants, assertion.formula.constants());
    share.lastUser = &assertion;
  }
  for (const Assertion &assertion : importer.assertions) {
    Finding finding;
    if (Error error = judge.dispatch(assertion).moveInto(finding))
      finding.obstacle = llvm::toString(std::move(error));
    if (finding.story && !finding.obstacle.empty())
      finding.explanation +=
          "a shorter run may exist: " + finding.obstacle + '\n';
    forgetLowMemory();
    take(assertion, std::move(finding));
  }
}
