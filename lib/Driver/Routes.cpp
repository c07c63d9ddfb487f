#include "Driver/Flags.h"
#include "IR/Verifier.h"

#include "llvm/ADT/StringExtras.h"

#include <array>

using namespace rtmpi;
using namespace rtmpi::driver;
using enum ArtifactKind;

namespace {

struct Route {
  ArtifactKind from;
  StringRef to;
  /// These run in order. With none, the input goes straight to the backend.
  std::array<Pass *, 2> passes = {};
  /// The route is taken only with this flag, whose own pass then does not run.
  StringRef flag = {};
  /// It also takes the flags of this format, which it passes through.
  StringRef via = {};
};

} // namespace

/// Refuses, or warns of, the options that the route cannot follow.
static Error checkOptions(const Route &route, const TranslateOptions &options,
                          Diagnostics &diagnostics) {
  if (route.to == "mcrl2" &&
      options.exploration.names == sem::StateSpaceOptions::Names::Orbits)
    return usageError("--to=mcrl2 needs a pool of names, not --names=orbits");
  Strategy strategy = options.strategy.value_or(Strategy::Auto);
  bool needsTape =
      strategy == Strategy::Universal || strategy == Strategy::Guess;
  bool isStructural = strategy == Strategy::Structural;
  bool reduces = route.flag == "--reduce";
  if (reduces && options.keepsComments)
    return usageError("--keep-comments does not go with --reduce",
                      {"the result has none of the input's statements"});
  if (reduces && (needsTape || isStructural))
    return usageError(
        "--reduce does not go with --strategy=" +
            strategyNames[static_cast<size_t>(strategy)],
        {"it merges the states of the direct or the symbolic machine"});
  if (route.passes[0] != passes::specification)
    return Error::success();
  if (needsTape)
    return usageError(
        "--to=mcrl2 takes only --strategy=auto, direct, symbolic or structural",
        {"for the specification of another machine, write that "
         "machine with --to=rtm first"});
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
    {Machine, "pi", {passes::rtmToPi}},
    {Machine, "rtm"},
    {Machine, "aut", {passes::exploration}},
    {Machine, "mcrl2"},
    {Machine, "dot"},
    {Process, "rtm", {passes::reducedMachine}, "--reduce"},
    {Process, "rtm", {passes::piToRtm}},
    {Process, "pi", {passes::reducedMachine, passes::reducedToPi},
     "--reduce", "rtm"},
    {Process, "pi"},
    {Process, "aut", {passes::exploration}},
    {Process, "mcrl2", {passes::reducedMachine}, "--reduce"},
    {Process, "mcrl2", {passes::specification}},
    {Process, "dot", {passes::explorationForPicture}},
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
  if (Error error = checkOptions(*route, options, diagnostics))
    return error;
  Pipeline pipeline;
  auto &steps = pipeline.steps;
  for (Pass *pass : route->passes)
    if (pass)
      steps.emplace_back((from.name + " to " + to.name).str(), pass);
  for (const Flag &flag : allFlags()) {
    if ((flag.commands & inTranslate) == 0 || !isGiven(flag.name, options) ||
        flag.name == route->flag)
      continue;
    const Flag::Details &own = flag.details;
    if (!own.onlyFor.to.empty() && !includes(own.onlyFor, *route) &&
        !includes(own.alsoFor, *route) && !isGiven(own.alsoWith, options)) {
      if (Error error = refuseOrWarn(flag, *route, diagnostics))
        return error;
    } else if (own.pass) {
      // The input gains its names before the route's own pass reads it.
      bool isEarly = own.pass == passes::addingNames;
      steps.emplace(isEarly ? steps.begin() : steps.end(), flag.name, own.pass);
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
  // Only the writer of `.aut` files can read packed transitions, so no pass,
  // nor `--verify` or `--formulas`, may need them.
  Pass *blind[] = {passes::addingNames, passes::exploration,
                   passes::renumbering};
  options.exploration.isOnlyWritten =
      !options.verify && !options.formulas &&
      llvm::all_of(steps, [&](auto &step) {
        return llvm::is_contained(blind, step.second);
      });
  Promise promise{&stages.back()};
  for (const auto &[name, pass] : steps) {
    if (Error error = pass({stages, promise, options, diagnostics}))
      return error;
    if (!isValid(stages.back(), diagnostics))
      return internalError("the pass '" + name + "' built invalid IR");
  }
  return promise;
}
