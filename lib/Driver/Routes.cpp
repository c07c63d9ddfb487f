#include "Driver/Routes.h"

#include "Driver/Hiding.h"
#include "Equivalence/Reduce.h"
#include "IR/Verifier.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Passes/PiToRtm/Auto.h"
#include "Passes/PiToRtm/Direct/Direct.h"
#include "Passes/PiToRtm/Universal/Universal.h"
#include "Passes/RtmToPi/RtmToPi.h"

using namespace rtmpi;
using namespace rtmpi::driver;

static Expected<Artifact> runRtmToPi(const Artifact &input, const Options &,
                                     Diagnostics &diagnostics) {
  return toArtifact(
      translateRtmToPi(std::get<rtm::Machine>(input), diagnostics));
}

static Expected<Artifact> runLowerToCore(const Artifact &input, const Options &,
                                         Diagnostics &diagnostics) {
  return toArtifact(lowerToCore(std::get<pi::Module>(input), diagnostics));
}

static Expected<Artifact> runPiToRtm(const Artifact &input,
                                     const Options &options,
                                     Diagnostics &diagnostics) {
  const auto &process = std::get<pi::Module>(input);
  const Limits &limits = options.exploration.limits;
  switch (options.strategy.value_or(Strategy::Auto)) {
  case Strategy::Auto:
    return toArtifact(compileAuto(process, limits, diagnostics));
  case Strategy::Direct:
    return toArtifact(compileDirect(process, limits));
  case Strategy::Universal:
    return toArtifact(compileUniversal(process, limits));
  }
  llvm_unreachable("unknown strategy");
}

template <typename Model>
static Expected<Artifact> runExplore(const Artifact &input,
                                     const Options &options,
                                     Diagnostics &diagnostics) {
  sem::StateSpaceOptions exploration = options.exploration;
  if (options.reduce && options.reduce != equiv::Equivalence::Strong)
    exploration.inertSteps = sem::InertSteps::Skip;
  return toArtifact(
      sem::buildStateSpace(std::get<Model>(input), exploration, diagnostics));
}

static Error editHiding(Artifact &stage, const Options &options,
                        Diagnostics &diagnostics) {
  applyHiding(std::get<sem::StateSpace>(stage).lts, options, diagnostics);
  return Error::success();
}

static Error editSilentLabel(Artifact &stage, const Options &options,
                             Diagnostics &) {
  return applySilentLabel(std::get<sem::StateSpace>(stage).lts, options);
}

static Expected<Artifact> runReduce(const Artifact &input,
                                    const Options &options, Diagnostics &) {
  const auto &space = std::get<sem::StateSpace>(input);
  Expected<equiv::Quotient> quotient =
      equiv::reduce(space.lts, *options.reduce, options.exploration.limits);
  if (!quotient)
    return quotient.takeError();
  return sem::StateSpace{
      std::move(quotient->lts),
      [&space,
       originals = std::move(quotient->representatives)](lts::StateId state) {
        return space.describe(originals[state.index()]);
      }};
}

static constexpr Pass rtmToPi{"RTM to pi", runRtmToPi};
static constexpr Pass toCore{"lowering to the core", runLowerToCore};
static constexpr Pass piToRtm{"pi to RTM", runPiToRtm};
static constexpr Pass exploreProcess{"exploration", runExplore<pi::Module>};
static constexpr Pass exploreMachine{"exploration", runExplore<rtm::Machine>};
static constexpr Pass hiding{.name = "hiding", .edit = editHiding};
static constexpr Pass silentLabel{.name = "naming the silent action",
                                  .edit = editSilentLabel};
static constexpr Pass reduction{"reduction", runReduce};

namespace {

struct Route {
  ArtifactKind from;
  StringRef to;
  /// Null if the input goes straight to the backend.
  const Pass *pass = nullptr;
};

/// An option that only some routes use.
struct RouteOption {
  StringRef flag;
  bool (*isGiven)(const Options &);
  /// The routes, by their ends. No `from` stands for all.
  std::optional<ArtifactKind> from;
  StringRef to;
  /// Whether the result is what was asked for even if the option is ignored.
  /// Build scripts give such options to every translation alike.
  bool isHarmless = false;
  /// Whether it steers exploration, and so is no use to an `.aut` input.
  bool needsModel = false;
  /// Runs after the route's own pass, and those of the options before it.
  const Pass *pass = nullptr;
};

} // namespace

static constexpr Route routes[] = {
    {ArtifactKind::Machine, "pi", &rtmToPi},
    {ArtifactKind::Machine, "rtm"},
    {ArtifactKind::Machine, "aut", &exploreMachine},
    {ArtifactKind::Process, "pi"},
    {ArtifactKind::Process, "rtm", &piToRtm},
    {ArtifactKind::Process, "aut", &exploreProcess},
    {ArtifactKind::StateSpace, "aut"},
};

static constexpr RouteOption routeOptions[] = {
    {.flag = "--core",
     .isGiven = [](const Options &options) { return options.core; },
     .from = {},
     .to = "pi",
     .pass = &toCore},
    {.flag = "--strategy",
     .isGiven = [](const Options &options) { return bool(options.strategy); },
     .from = ArtifactKind::Process,
     .to = "rtm"},
    {.flag = "--state-map",
     .isGiven = [](const Options &options) { return bool(options.stateMap); },
     .from = {},
     .to = "aut"},
    {.flag = "--names",
     .isGiven =
         [](const Options &options) {
           return options.exploration.names !=
                  sem::StateSpaceOptions::Names::LeastPool;
         },
     .from = {},
     .to = "aut",
     .isHarmless = true,
     .needsModel = true},
    {.flag = "--depth",
     .isGiven =
         [](const Options &options) {
           return options.exploration.depth && !options.verify;
         },
     .from = {},
     .to = "aut",
     .isHarmless = true,
     .needsModel = true},
    {.flag = "--hide",
     .isGiven = [](const Options &options) { return !options.hide.empty(); },
     .from = {},
     .to = "aut",
     .pass = &hiding},
    {.flag = "--tau",
     .isGiven = [](const Options &options) { return bool(options.tau); },
     .from = {},
     .to = "aut",
     .pass = &silentLabel},
    {.flag = "--reduce",
     .isGiven = [](const Options &options) { return bool(options.reduce); },
     .from = {},
     .to = "aut",
     .pass = &reduction},
};

static StringRef describe(ArtifactKind kind) {
  constexpr StringRef nouns[] = {"a process", "a machine", "a state space"};
  return nouns[static_cast<size_t>(kind)];
}

static bool appliesTo(const RouteOption &option, const Route &route) {
  return option.from.value_or(route.from) == route.from &&
         option.to == route.to &&
         !(option.needsModel && route.from == ArtifactKind::StateSpace);
}

static Error refuseOrWarn(const RouteOption &option, const Route &route,
                          Diagnostics &diagnostics) {
  std::string scope = "applies only to ";
  if (option.from)
    scope += describe(*option.from).str() + " with ";
  else if (option.needsModel && route.from == ArtifactKind::StateSpace)
    scope += "a process or a machine with ";
  scope += "--to=" + option.to.str();
  if (option.isHarmless) {
    diagnostics.warning(option.flag + " is ignored: it " + scope);
    return Error::success();
  }
  return usageError(option.flag + " " + scope,
                    {"this command translates " + describe(route.from).str() +
                     " to '" + route.to.str() + "'"});
}

Expected<Pipeline> Pipeline::plan(const Format &from, const Format &to,
                                  const Options &options,
                                  Diagnostics &diagnostics) {
  const Route *route = llvm::find_if(routes, [&](const Route &candidate) {
    return candidate.from == from.kind && candidate.to == to.name;
  });
  if (route == std::end(routes))
    return usageError("cannot translate '" + from.name + "' to '" + to.name +
                      "'");
  Pipeline pipeline;
  if (route->pass)
    pipeline.passes.push_back(route->pass);
  for (const RouteOption &option : routeOptions) {
    if (!option.isGiven(options))
      continue;
    if (!appliesTo(option, *route)) {
      if (Error error = refuseOrWarn(option, *route, diagnostics))
        return error;
    } else if (option.pass) {
      pipeline.passes.push_back(option.pass);
    }
  }
  return pipeline;
}

template <typename IR>
static bool isValid(const IR &ir, Diagnostics &diagnostics) {
  return verify(ir, diagnostics);
}

static bool isValid(const sem::StateSpace &space, Diagnostics &diagnostics) {
  return verify(space.lts, diagnostics);
}

Error Pipeline::run(Stages &stages, const Options &options,
                    Diagnostics &diagnostics) const {
  for (const Pass *pass : passes) {
    if (pass->edit) {
      if (Error error = pass->edit(stages.back(), options, diagnostics))
        return error;
      continue;
    }
    Expected<Artifact> result = pass->run(stages.back(), options, diagnostics);
    if (!result)
      return result.takeError();
    auto check = [&](const auto &ir) { return isValid(ir, diagnostics); };
    if (!std::visit(check, *result))
      return internalError("the pass '" + pass->name + "' built invalid IR");
    stages.push_back(std::move(*result));
  }
  return Error::success();
}
