#include "Driver/Routes.h"

#include "Driver/Flags.h"
#include "IR/Verifier.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using enum ArtifactKind;

namespace {

struct Route {
  ArtifactKind from;
  StringRef to;
  /// These run in order. With none, the input goes straight to the backend.
  std::array<const Pass *, 2> passes = {};
  /// Refuses, or warns of, the options that the route cannot follow.
  Error (*check)(ArtifactKind from, const TranslateOptions &options,
                 Diagnostics &diagnostics) = nullptr;
  /// The route is taken only with this flag, whose own pass then does not run.
  StringRef flag = {};
  /// It also takes the flags of this format, which it passes through.
  StringRef via = {};
};

} // namespace

static Error checkReduction(ArtifactKind, const TranslateOptions &options,
                            Diagnostics &) {
  if (options.keepsComments)
    return usageError("--keep-comments does not go with --reduce",
                      {"the result has none of the input's statements"});
  if (Strategy strategy = options.strategy.value_or(Strategy::Auto);
      strategy != Strategy::Auto && strategy != Strategy::Direct &&
      strategy != Strategy::Symbolic)
    return usageError(
        "--reduce does not go with --strategy=" +
            strategyNames[static_cast<size_t>(strategy)],
        {"it merges the states of the direct or the symbolic machine"});
  return Error::success();
}

static Error checkSpecificationOptions(ArtifactKind input,
                                       const TranslateOptions &options,
                                       Diagnostics &diagnostics) {
  if (options.exploration.names == sem::StateSpaceOptions::Names::Orbits)
    return usageError("--to=mcrl2 needs a pool of names, not --names=orbits");
  if (input != Process)
    return Error::success();
  if (options.reduce)
    return checkReduction(input, options, diagnostics);
  if (options.strategy == Strategy::Universal ||
      options.strategy == Strategy::Guess)
    return usageError(
        "--to=mcrl2 takes only --strategy=auto, direct, symbolic or structural",
        {"for the specification of another machine, write that "
         "machine with --to=rtm first"});
  bool isStructural = options.strategy == Strategy::Structural;
  if (isStructural && options.exploration.garbage == sem::Garbage::Drop)
    return usageError("--strategy=structural cannot drop garbage",
                      {"its specification matches --to=aut --garbage=keep"});
  if (!isStructural && options.copies)
    diagnostics.warning(
        "--copies is ignored: it applies only to --strategy=structural");
  return Error::success();
}

// clang-format off
/// The first route that fits is taken.
static const Route routes[] = {
    {Machine, "pi", {&passes::rtmToPi}},
    {Machine, "rtm"},
    {Machine, "aut", {&passes::exploration}},
    {Machine, "mcrl2", {}, checkSpecificationOptions},
    {Machine, "dot"},
    {Process, "rtm", {&passes::reducedMachine}, checkReduction, "--reduce"},
    {Process, "rtm", {&passes::piToRtm}},
    {Process, "pi", {&passes::reducedMachine, &passes::reducedToPi},
     checkReduction, "--reduce", "rtm"},
    {Process, "pi"},
    {Process, "aut", {&passes::exploration}},
    {Process, "mcrl2", {&passes::reducedMachine}, checkSpecificationOptions,
     "--reduce"},
    {Process, "mcrl2", {&passes::specification}, checkSpecificationOptions},
    {Process, "dot", {&passes::explorationForPicture}},
    {StateSpace, "aut"},
    {StateSpace, "dot"},
};
// clang-format on

static unsigned bitOf(ArtifactKind kind) {
  return 1U << static_cast<unsigned>(kind);
}

static std::string describeInputs(unsigned kinds) {
  SmallVector<StringRef> nouns;
  for (auto [kind, noun] : {std::pair(fromProcess, "a process"),
                            {fromMachine, "a machine"},
                            {fromStateSpace, "a state space"}})
    if ((kinds & kind) != 0)
      nouns.push_back(noun);
  return llvm::join(nouns, " or ");
}

static std::string describe(Flag::Routes scope) {
  std::string inputs =
      scope.from == fromAny ? "" : describeInputs(scope.from) + " with ";
  return inputs + "--to=" + scope.to.str();
}

static bool includes(Flag::Routes scope, const Route &route) {
  auto formats = llvm::split(scope.to, '|');
  return (scope.from & bitOf(route.from)) != 0 &&
         (llvm::is_contained(formats, route.to) ||
          llvm::is_contained(formats, route.via));
}

static bool isGiven(StringRef name, const Options &options) {
  // Every route honours `--garbage=auto`, so a script may always pass it.
  if (name == "--garbage")
    return options.exploration.garbage != sem::Garbage::Auto;
  return llvm::is_contained(options.givenFlags, name);
}

static bool applies(const Flag::Details &flag, const Route &route,
                    const Options &options) {
  return flag.onlyFor.to.empty() || includes(flag.onlyFor, route) ||
         includes(flag.alsoFor, route) || isGiven(flag.alsoWith, options);
}

static Error refuseOrWarn(const Flag &flag, const Route &route,
                          Diagnostics &diagnostics) {
  std::string scope = "applies only to " + describe(flag.details.onlyFor);
  if (!flag.details.alsoFor.to.empty())
    scope += ", and to " + describe(flag.details.alsoFor);
  std::string own;
  for (const Route &other : routes)
    if (other.flag == flag.name)
      own += own.empty() ? ", and to " + describe({bitOf(other.from), other.to})
                         : "|" + other.to.str();
  scope += own;
  if (!flag.details.alsoWith.empty())
    scope += ", and to " + flag.details.alsoWith.str();
  if (flag.details.isHarmless) {
    diagnostics.warning(flag.name + " is ignored: it " + scope);
    return Error::success();
  }
  return usageError(flag.name + " " + scope,
                    {"this command translates " +
                     describeInputs(bitOf(route.from)) + " to '" +
                     route.to.str() + "'"});
}

Expected<Pipeline> Pipeline::plan(const Format &from, const Format &to,
                                  const TranslateOptions &options,
                                  Diagnostics &diagnostics) {
  const Route *route = llvm::find_if(routes, [&](const Route &candidate) {
    return candidate.from == from.kind && candidate.to == to.name &&
           (candidate.flag.empty() || isGiven(candidate.flag, options));
  });
  if (route == std::end(routes))
    return usageError("cannot translate '" + from.name + "' to '" + to.name +
                      "'");
  if (route->check)
    if (Error error = route->check(from.kind, options, diagnostics))
      return error;
  Pipeline pipeline{
      {route->passes.begin(), llvm::find(route->passes, nullptr)}};
  auto &steps = pipeline.steps;
  for (const Flag &flag : allFlags()) {
    if ((flag.commands & inTranslate) == 0 || !isGiven(flag.name, options) ||
        flag.name == route->flag)
      continue;
    if (!applies(flag.details, *route, options)) {
      if (Error error = refuseOrWarn(flag, *route, diagnostics))
        return error;
    } else if (const Pass *pass = flag.details.pass) {
      steps.insert(pass->isEarly ? steps.begin() : steps.end(), pass);
    }
  }
  return pipeline;
}

static bool isValid(const Artifact &stage, Diagnostics &diagnostics) {
  if (const auto *space = std::get_if<sem::StateSpace>(&stage)) {
#ifdef NDEBUG
    // Reading them back once more would slow down the largest exports.
    if (space->packed)
      return true;
#endif
    return verify(space->lts, diagnostics,
                  space->packed ? &*space->packed : nullptr);
  }
  if (const auto *process = std::get_if<pi::Module>(&stage))
    return verify(*process, diagnostics);
  if (const auto *lowered = std::get_if<linear::Process>(&stage))
    return verify(*lowered, diagnostics);
  return verify(std::get<rtm::Machine>(stage), diagnostics);
}

Expected<Promise> Pipeline::run(Stages &stages, TranslateOptions options,
                                Diagnostics &diagnostics) const {
  // `--verify` and `--formulas` read the transitions after the passes have run.
  options.exploration.isOnlyWritten =
      !options.verify && !options.formulas &&
      llvm::all_of(steps, std::mem_fn(&Pass::allowsPackedTransitions));
  Promise promise{&stages.back()};
  for (const Pass *pass : steps) {
    if (Error error = pass->run({stages, promise, options, diagnostics}))
      return error;
    if (!isValid(stages.back(), diagnostics))
      return internalError("the pass '" + pass->name + "' built invalid IR");
  }
  return promise;
}

Error driver::compileToMachine(Stages &stages, const Options &options,
                               Diagnostics &diagnostics) {
  return Pipeline{{&passes::piToRtm}}
      .run(stages, {options}, diagnostics)
      .takeError();
}
