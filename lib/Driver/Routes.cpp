#include "Driver/Routes.h"

#include "Driver/Flags.h"
#include "Driver/Mcrl2.h"
#include "IR/Verifier.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;

namespace {

struct Route {
  ArtifactKind from;
  StringRef to;
  /// Null if the input goes straight to the backend.
  const Pass *pass = nullptr;
};

} // namespace

static const Route routes[] = {
    {ArtifactKind::Machine, "pi", &passes::rtmToPi},
    {ArtifactKind::Machine, "rtm"},
    {ArtifactKind::Machine, "aut", &passes::exploration},
    {ArtifactKind::Machine, "mcrl2"},
    {ArtifactKind::Machine, "dot"},
    {ArtifactKind::Process, "pi"},
    {ArtifactKind::Process, "rtm", &passes::piToRtm},
    {ArtifactKind::Process, "aut", &passes::exploration},
    {ArtifactKind::Process, "mcrl2", &passes::specification},
    {ArtifactKind::Process, "dot", &passes::explorationForPicture},
    {ArtifactKind::StateSpace, "aut"},
    {ArtifactKind::StateSpace, "dot"},
};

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
  return (scope.from & bitOf(route.from)) != 0 &&
         llvm::is_contained(llvm::split(scope.to, '|'), route.to);
}

static bool applies(const Flag::Details &flag, const Route &route,
                    const Options &options) {
  const Flag *partner = findFlag(flag.alsoWith, inTranslate);
  return flag.onlyFor.to.empty() || includes(flag.onlyFor, route) ||
         includes(flag.alsoFor, route) ||
         (partner && partner->field.isGiven(options));
}

static Error refuseOrWarn(const Flag &flag, const Route &route,
                          Diagnostics &diagnostics) {
  std::string scope = "applies only to " + describe(flag.details.onlyFor);
  for (Flag::Routes more : {flag.details.alsoFor, flag.details.reroutes})
    if (!more.to.empty())
      scope += ", and to " + describe(more);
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

bool driver::reducesProcess(const Format &from, const Format &to,
                            const TranslateOptions &options) {
  return options.reduce &&
         includes(findFlag("--reduce", inTranslate)->details.reroutes,
                  {from.kind, to.name});
}

Expected<Pipeline> Pipeline::plan(const Format &from, const Format &to,
                                  const TranslateOptions &options,
                                  Diagnostics &diagnostics) {
  const Route *route = llvm::find_if(routes, [&](const Route &candidate) {
    return candidate.from == from.kind && candidate.to == to.name;
  });
  if (route == std::end(routes))
    return usageError("cannot translate '" + from.name + "' to '" + to.name +
                      "'");
  if (to.name == "mcrl2")
    if (Error error =
            checkSpecificationOptions(from.kind, options, diagnostics))
      return error;
  Pipeline pipeline;
  bool reduces = reducesProcess(from, to, options);
  if (reduces && options.keepsComments)
    return usageError("--keep-comments does not go with --reduce",
                      {"the result has none of the input's statements"});
  // Unlike the passes of other flags, this one must precede the route's own.
  if (options.namesOf &&
      applies(findFlag("--names-of", inTranslate)->details, *route, options))
    pipeline.steps.push_back(&passes::addingNames);
  if (reduces)
    pipeline.steps.push_back(&passes::reducedMachine);
  else if (route->pass)
    pipeline.steps.push_back(route->pass);
  if (reduces && to.name == "pi")
    pipeline.steps.push_back(&passes::reducedToPi);
  for (const Flag &flag : allFlags()) {
    if ((flag.commands & inTranslate) == 0 || !flag.field.isGiven(options))
      continue;
    if (reduces && includes(flag.details.reroutes, *route))
      continue;
    // A reduced process is made from a machine, and so takes its flags too.
    if (reduces && includes(flag.details.onlyFor, {from.kind, "rtm"}))
      continue;
    if (!applies(flag.details, *route, options)) {
      if (Error error = refuseOrWarn(flag, *route, diagnostics))
        return error;
    } else if (flag.details.pass) {
      pipeline.steps.push_back(flag.details.pass);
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

/// Two passes in a row promise only the coarser of their equivalences.
static Promise combine(const Promise &first, const Promise &second) {
  return {std::max(first.equivalence, second.equivalence),
          std::max(first.originalStage, second.originalStage),
          first.rewritesTuples || second.rewritesTuples,
          first.needsSteering || second.needsSteering};
}

Expected<Promise> Pipeline::run(Stages &stages, TranslateOptions options,
                                Diagnostics &diagnostics) const {
  // `--verify` reads the transitions after the passes have run.
  options.exploration.isOnlyWritten =
      !options.verify &&
      llvm::all_of(steps, std::mem_fn(&Pass::allowsPackedTransitions));
  Promise whole;
  for (const Pass *pass : steps) {
    Expected<Promise> promise = pass->run({stages, options, diagnostics});
    if (!promise)
      return promise.takeError();
    if (!isValid(stages.back(), diagnostics))
      return internalError("the pass '" + pass->name + "' built invalid IR");
    whole = combine(whole, *promise);
  }
  return whole;
}

Error driver::compileToMachine(Stages &stages, const Options &options,
                               Diagnostics &diagnostics) {
  return Pipeline{{&passes::piToRtm}}
      .run(stages, {options}, diagnostics)
      .takeError();
}
