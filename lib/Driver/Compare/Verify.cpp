#include "Driver/Compare/Verify.h"

#include "Driver/Compare/VerdictText.h"
#include "Driver/Importer.h"
#include "Equivalence/CompareWithFile.h"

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

namespace {

struct Verification {
  Error run(const Format &to, StringRef text) {
    if (Error error = readBack(to, text))
      return error;
    if (promise.test)
      return promise.test(output);
    subject.proviso = promise.proviso;
    subject.equivalence = promise.equivalence;
    subject.sources = {&diagnostics.sources(), &outputDiagnostics.sources()};
    equiv::CompareOptions comparing{subject.equivalence, std::nullopt,
                                    options.exploration.limits};
    Expected<Comparison> comparison = to.kind == ArtifactKind::StateSpace
                                          ? compareStateSpaces(comparing)
                                          : compareModels(comparing);
    return comparison ? judge(*comparison) : comparison.takeError();
  }

  Error readBack(const Format &to, StringRef text) {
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

  Expected<Comparison> compareModels(equiv::CompareOptions comparing) {
    comparing.depth = options.exploration.depth;
    // No prover covers the machine of a process.
    comparing.stopsAtGrowth = std::holds_alternative<pi::Module>(original) &&
                              std::holds_alternative<rtm::Machine>(output);
    subject.names = {"the input", "the output"};
    return compare(modelOf(original), modelOf(output), comparing);
  }

  Comparison compareStateSpaces(const equiv::CompareOptions &comparing) {
    const lts::Lts &expected = std::get<sem::StateSpace>(original).lts;
    const lts::Lts &actual = std::get<sem::StateSpace>(output).lts;
    subject.names = {"the state space", "the output"};
    if (!equiv::hasTruncatedStates(expected) &&
        !equiv::hasTruncatedStates(actual))
      return compare(expected, actual, comparing);
    subject.proviso = "up to the truncated states";
    return compare(exposeTruncation(expected), exposeTruncation(actual),
                   comparing);
  }

  Error fail(const Twine &message, StringRef details) {
    diagnostics.error("--verify failed: " + message);
    diagnostics.note(details.rtrim());
    return differenceFound();
  }

  Error judge(const Comparison &comparison) {
    std::string sides = subject.names[0] + " and " + subject.names[1];
    std::string relation = describeRelation(subject);
    if (comparison.verdict == Verdict::Equivalent) {
      diagnostics.note("verified: " + sides + " are " + relation);
      diagnostics.note(comparison.proof);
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
    if (!comparison.proof.empty())
      notes.push_back(comparison.proof);
    if (comparison.depthReached &&
        !std::holds_alternative<sem::StateSpace>(output))
      notes.emplace_back(
          "with --depth=N, it is enough to look N visible actions "
          "ahead");
    return llvm::make_error<LimitError>(
        "--verify did not finish: " + comparison.obstacle, notes);
  }

  StringRef path;
  const Promise &promise;
  const TranslateOptions &options;
  Diagnostics &diagnostics;
  const Artifact &original = *promise.reference;

  /// The output's warnings would repeat those of the input, so it has
  /// diagnostics of its own.
  std::string log = {};
  llvm::raw_string_ostream logStream{log};
  Diagnostics outputDiagnostics{logStream};
  Artifact output = {};
  Subject subject = {};
};

} // namespace

Error driver::verifyOutput(StringRef path, const Promise &promise,
                           const Format &to, StringRef text,
                           const TranslateOptions &options,
                           Diagnostics &diagnostics) {
  return Verification{path, promise, options, diagnostics}.run(to, text);
}
