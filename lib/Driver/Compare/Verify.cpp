#include "Driver/Compare/Verify.h"

#include "Driver/Compare/Labels.h"
#include "Driver/Compare/VerdictText.h"
#include "Driver/Importer.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Passes/LowerToCore/MachineLabels.h"
#include "Steering/Verify.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using equiv::Comparison;
using equiv::Verdict;

/// Makes a copy in which `truncated` is a label like any other. The text must
/// keep these marks, and what lies behind them is no part of the promise.
static lts::Lts exposeTruncation(const lts::Lts &system) {
  lts::Lts copy;
  copy.labels = system.labels.clone();
  copy.transitions = system.transitions;
  copy.stateCount = system.stateCount;
  copy.initial = system.initial;
  lts::LabelId mark = copy.labels.intern("\"truncated\"");
  for (lts::Transition &step : copy.transitions)
    if (step.label == lts::Lts::truncated)
      step.label = mark;
  return copy;
}

static Error judgeSteering(Expected<bool> hasPassed) {
  if (hasPassed)
    return *hasPassed ? Error::success() : differenceFound();
  return llvm::handleErrors(hasPassed.takeError(), [](llvm::StringError &bug) {
    return internalError(bug.getMessage());
  });
}

namespace {

struct Verification {
  Error run(const Format &to, StringRef text);
  Error refuseChangedLabels();
  Error readBack(const Format &to, StringRef text);
  Expected<Comparison> compareModels(equiv::CompareOptions comparing);
  Comparison compareStateSpaces(const equiv::CompareOptions &comparing);
  Error fail(const Twine &message, StringRef details);
  Error judge(const Comparison &comparison);

  StringRef path;
  const Artifact &original;
  const Promise &promise;
  const TranslateOptions &options;
  Diagnostics &diagnostics;

  /// The output's warnings would repeat those of the input, so it has
  /// diagnostics of its own.
  std::string log = {};
  llvm::raw_string_ostream logStream{log};
  Diagnostics outputDiagnostics{logStream};
  Artifact output = {};
  Subject subject = {};
};

} // namespace

/// `a<>` becomes `a<^w>`. No guard can keep `w` off a tape that holds names, so
/// no machine stands for the result.
static const rtm::Rule *
findEmptyOutputBesideNames(const rtm::Machine &machine) {
  auto storesName = [](const rtm::Rule &rule) {
    return llvm::any_of(rule.write.term.names,
                        std::mem_fn(&rtm::Name::isVariable));
  };
  if (llvm::any_of(machine.rules, storesName))
    for (const rtm::Rule &rule : machine.rules)
      if (rule.label.kind == ActionKind::Output && rule.label.objects.empty())
        return &rule;
  return nullptr;
}

Error Verification::refuseChangedLabels() {
  std::optional<SMLoc> tuple;
  if (const auto *process = std::get_if<pi::Module>(&original)) {
    if (pi::TermId prefix = findVisibleTuple(*process); prefix.isValid())
      tuple = (*process)[prefix].loc;
  } else {
    const auto &machine = std::get<rtm::Machine>(original);
    if (const rtm::Rule *rule = findEmptyOutputBesideNames(machine)) {
      diagnostics.error(rule->labelLoc,
                        "--verify has no promise to check: --core makes this "
                        "action extrude a name, and the tape holds names");
      return alreadyReported();
    }
    for (const rtm::Rule &rule : machine.rules)
      if (!tuple && rule.label.objects.size() > 1)
        tuple = rule.labelLoc;
  }
  if (!tuple)
    return Error::success();
  diagnostics.error(*tuple, "--verify has no promise to check: --core changes "
                            "the labels of this action");
  diagnostics.note("a visible action must carry exactly one name; where the "
                   "input is a machine, it may also carry none");
  return alreadyReported();
}

Error Verification::fail(const Twine &message, StringRef details) {
  diagnostics.error("--verify failed: " + message);
  diagnostics.note(details.rtrim());
  return differenceFound();
}

Error Verification::readBack(const Format &to, StringRef text) {
  Options reading = options;
  reading.reading.main.reset();
  reading.prunes = false;
  // The imports that tidying keeps mean what they mean in the input's place.
  Input written{path.str(), outputDiagnostics.addSource("<output>", text), to,
                nullptr};
  Error error = Importer(reading, outputDiagnostics)
                    .read(written, reading)
                    .moveInto(output);
  if (report(std::move(error), outputDiagnostics) == ExitCode::Success)
    return Error::success();
  return fail("the output cannot be read back", log);
}

Expected<Comparison>
Verification::compareModels(equiv::CompareOptions comparing) {
  comparing.depth = options.exploration.depth;
  // No prover covers the machine of a process.
  comparing.stopsAtGrowth = std::holds_alternative<pi::Module>(original) &&
                            std::holds_alternative<rtm::Machine>(output);
  subject.names = {"the input", "the output"};
  const auto *machine = std::get_if<rtm::Machine>(&original);
  auto isEmpty = [](const rtm::Rule &rule) {
    return rule.label.kind != ActionKind::Tau && rule.label.objects.empty();
  };
  if (!promise.rewritesTuples || !machine ||
      llvm::none_of(machine->rules, isEmpty))
    return compare(modelOf(original), modelOf(output), comparing);
  subject.proviso = "up to a(w) for a and a<^w> for a<>";
  return compare(abbreviateEmptyTuples(*machine), modelOf(output), comparing);
}

Comparison
Verification::compareStateSpaces(const equiv::CompareOptions &comparing) {
  const lts::Lts &expected = std::get<sem::StateSpace>(original).lts;
  const lts::Lts &actual = std::get<sem::StateSpace>(output).lts;
  subject.names = {"the state space", "the output"};
  if (!hasTruncatedStates(expected) && !hasTruncatedStates(actual))
    return compare(expected, actual, comparing);
  subject.proviso = "up to the truncated states";
  return compare(exposeTruncation(expected), exposeTruncation(actual),
                 comparing);
}

Error Verification::judge(const Comparison &comparison) {
  std::string sides = subject.names[0] + " and " + subject.names[1];
  std::string relation = describeRelation(subject);
  if (comparison.verdict == Verdict::Equivalent) {
    diagnostics.note("verified: " + sides + " are " + relation);
    diagnostics.note(describeMethod(comparison));
    return Error::success();
  }
  if (comparison.verdict == Verdict::Different) {
    std::string witness;
    llvm::raw_string_ostream stream(witness);
    printWitness(comparison, subject, stream);
    return fail(sides + " are not " + relation, witness);
  }
  std::optional<unsigned> depth = options.exploration.depth;
  if (depth && comparison.depthReached >= depth) {
    diagnostics.note("verified to depth " + Twine(*depth) +
                     " only: that far, " + sides + " are " + relation);
    return Error::success();
  }
  std::vector<std::string> notes{describeReach(comparison)};
  if (std::optional<std::string> failure = describeFailedProof(comparison))
    notes.push_back(std::move(*failure));
  if (comparison.depthReached &&
      !std::holds_alternative<sem::StateSpace>(output))
    notes.emplace_back("with --depth=N, it is enough to look N visible actions "
                       "ahead");
  return llvm::make_error<LimitError>(
      "--verify did not finish: " + comparison.obstacle, notes);
}

Error Verification::run(const Format &to, StringRef text) {
  if (promise.rewritesTuples)
    if (Error error = refuseChangedLabels())
      return error;
  if (Error error = readBack(to, text))
    return error;
  if (promise.needsSteering)
    return judgeSteering(guess::verifyBySteering(
        std::get<pi::Module>(original), std::get<rtm::Machine>(output),
        options.exploration.depth.value_or(0), options.exploration.limits,
        diagnostics));
  subject.equivalence = promise.equivalence;
  subject.sources = {&diagnostics.sources(), &outputDiagnostics.sources()};
  equiv::CompareOptions comparing{subject.equivalence, std::nullopt,
                                  options.exploration.limits};
  Expected<Comparison> comparison = to.kind == ArtifactKind::StateSpace
                                        ? compareStateSpaces(comparing)
                                        : compareModels(comparing);
  return comparison ? judge(*comparison) : comparison.takeError();
}

Error driver::verifyOutput(StringRef path, const Stages &stages,
                           const Promise &promise, const Format &to,
                           StringRef text, const TranslateOptions &options,
                           Diagnostics &diagnostics) {
  Verification verification{path, stages[promise.originalStage], promise,
                            options, diagnostics};
  return verification.run(to, text);
}
