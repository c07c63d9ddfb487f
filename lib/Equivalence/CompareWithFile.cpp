// Compares a model with a file in three steps:
//
// 1. Choose the pool of names, so that the labels of both sides can match.
// 2. Supply the rounds of `deepen`. The first explores the whole model,
//    if that is not much larger than the file. Any other model may be infinite,
//    so later rounds take one search to depths that about double its states.
// 3. If the sides differ only with a larger pool than the file's labels show,
//    leave the question undecided.
//
// Garbage matters here, as a dead component keeps a process from extruding the
// pool names that it holds. So garbage is dropped where `translate` would drop
// it, and a difference must then also show with the garbage kept.

#include "Equivalence/Compare.h"

#include "IR/Lts/Label.h"
#include "Semantics/LeastPool.h"
#include "Semantics/LtsBuilder.h"
#include "Semantics/Retry.h"

#include "llvm/ADT/BitVector.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using sem::Garbage;
using Names = sem::StateSpaceOptions::Names;

bool equiv::hasTruncatedStates(const lts::Lts &system) {
  return llvm::any_of(system.transitions, [](const lts::Transition &step) {
    return step.label == lts::Lts::truncated;
  });
}

/// These limits are enough for a model that is not much larger than the file.
static Limits modestLimits(const lts::Lts &file, Limits limits) {
  uint64_t size = file.stateCount + file.transitions.size();
  limits.maxStates = std::min<uint64_t>(
      limits.maxStates,
      bounds::modestStates + bounds::modestStatesPerState * file.stateCount);
  limits.maxMemoryMiB =
      std::min(limits.maxMemoryMiB,
               bounds::modestMemoryMiB + size / bounds::modestSizePerMiB);
  return limits;
}

/// Sets the names of `exploration` to those that the labels of `file` show.
static void adoptNames(const lts::Lts &file,
                       sem::StateSpaceOptions &exploration) {
  exploration.names = Names::Pool;
  size_t largestLikelyPool = 8 * file.labels.size();
  for (StringRef text : file.labels) {
    lts::Label label = lts::Label::parse(text);
    for (StringRef name : label.names()) {
      int number = 0;
      if (name == lts::Label::otherName)
        exploration.names = Names::Orbits;
      else if (name.consume_front("n") && !name.getAsInteger(10, number) &&
               number > 0 && static_cast<size_t>(number) <= largestLikelyPool)
        exploration.poolSize = std::max<unsigned>(exploration.poolSize, number);
    }
  }
}

namespace {

/// A search for the state space of a model, which each round takes further.
struct ModelSearch {
  /// Gives all that has been found once the states up to `depth` are visited.
  /// The others are marked as truncated.
  Expected<lts::Lts> exploreTo(unsigned depth) {
    Error error = explorer->run([&](const sem::Expansion &expansion) {
      builder.add(expansion);
      isVisited.resize(explorer->stateCount());
      isVisited.set(expansion.source.index());
      if (explorer->depth() > depth)
        explorer->stop();
      return builder.memoryUsed();
    });
    if (error)
      return error;
    const lts::Lts &found = builder.soFar();
    lts::Lts space;
    space.labels = found.labels.clone();
    space.transitions = found.transitions;
    space.stateCount = isVisited.size();
    for (uint32_t i = 0; i < space.stateCount; ++i)
      if (lts::StateId state(i); !isVisited[i])
        space.transitions.push_back({state, lts::Lts::truncated, state});
    return space;
  }

  sem::Garbage garbage;
  std::optional<unsigned> depthLimit;
  sem::Universe universe;
  sem::LtsBuilder builder{universe};
  sem::Setback setback = {};
  std::unique_ptr<sem::System> system = nullptr;
  std::optional<sem::Explorer> explorer = {};
  llvm::BitVector isVisited = {};
};

/// Plays the rounds of a comparison between a model and a file.
struct FileRounds {
  /// Keeps the search of the round before, if that can go on to `depth`.
  Error prepareSearch(const Limits &limits, Garbage garbage) {
    const sem::StateSpaceOptions &asked = options.exploration;
    std::optional<unsigned> depthLimit;
    if (depth)
      depthLimit = depth <= asked.depth ? *asked.depth : UINT_MAX;
    if (search && search->garbage == garbage &&
        search->depthLimit == depthLimit)
      return Error::success();
    auto pool = asked.names == Names::Pool ? std::optional(asked.poolSize)
                                           : std::nullopt;
    // NOLINTNEXTLINE(modernize-make-unique): Clang 14 needs braces for this.
    search = std::unique_ptr<ModelSearch>(
        new ModelSearch{garbage, depthLimit, sem::Universe(model, pool)});
    auto inertSteps = options.equivalence == Equivalence::Strong
                          ? asked.inertSteps
                          : sem::InertSteps::SkipFreely;
    if (Error error =
            makeSystem(model, search->universe, limits, inertSteps, garbage)
                .moveInto(search->system))
      return error;
    search->system->packStatesIfThatPays();
    search->explorer.emplace(
        *search->system,
        sem::SearchOptions{.depthLimit = depthLimit,
                           .attempt = {garbage, &search->setback}});
    return Error::success();
  }

  Error play(const Limits &limits, sem::Attempt attempt, Comparison &result) {
    if (Error error = prepareSearch(limits, attempt.garbage))
      return error;
    Expected<lts::Lts> space = search->exploreTo(depth.value_or(UINT_MAX));
    if (attempt.setback)
      *attempt.setback = search->setback;
    if (!space)
      return space.takeError();
    options.hide(*space);
    modelSize = space->stateCount;
    isModelWhole = !hasTruncatedStates(*space);
    CompareOptions comparing{.equivalence = options.equivalence,
                             .depth = options.exploration.depth,
                             .limits = options.exploration.limits,
                             .refinement = options.refinement,
                             .endsAtDepth = options.endsAtDepth};
    result = options.isFileLeft ? compare(file, *space, comparing)
                                : compare(*space, file, comparing);
    return Error::success();
  }

  void chooseNextDepth(size_t sizeBefore) {
    if (modelSize <= 2 * sizeBefore)
      stride *= 2;
    else if (modelSize > 4 * sizeBefore)
      stride = (stride + 1) / 2;
    // Hidden actions count here but not in the comparison, which may thus need
    // more than the depth that was asked for.
    std::optional<unsigned> asked = options.exploration.depth;
    depth = asked > depth ? std::min(*depth + stride, *asked) : *depth + stride;
  }

  Expected<bool> playNext(Comparison &result) {
    const Limits &limits = options.exploration.limits;
    if (!depth) {
      sem::settleGarbage(
          options.exploration.garbage, [&](sem::Attempt attempt) {
            return play(modestLimits(file, limits), attempt, result);
          });
      depth = 0;
    } else {
      std::optional<unsigned> reachedBefore = result.depthReached;
      size_t sizeBefore = modelSize;
      sem::Attempts made =
          sem::attempt(options.exploration.garbage, [&](sem::Attempt attempt) {
            return play(limits, attempt, result);
          });
      if (made.hasRetried())
        options.exploration.garbage = Garbage::Drop;
      if (const auto &stop = made.hasRetried() ? made.second : made.first)
        return llvm::make_error<LimitError>(*stop);
      // The file has run out, and the model need never do so.
      if (*depth > 0 && result.depthReached == reachedBefore &&
          hasTruncatedStates(file))
        return false;
      chooseNextDepth(sizeBefore);
    }
    std::optional<unsigned> asked = options.exploration.depth;
    bool isDeepEnough = asked && result.depthReached >= asked;
    return !isModelWhole && !isDeepEnough;
  }

  ModelRef model;
  const lts::Lts &file;
  /// Once garbage has been dropped, these say so for all later searches.
  FileOptions &options;

  std::unique_ptr<ModelSearch> search = nullptr;
  /// The next round explores the model this far. The first has no bound.
  std::optional<unsigned> depth = {};
  unsigned stride = 1;
  /// These two describe the last round that could be played.
  size_t modelSize = 0;
  bool isModelWhole = false;
};

} // namespace

static FileComparison compareByLabels(ModelRef model, const lts::Lts &file,
                                      FileOptions options, bool mayRaisePool) {
  sem::StateSpaceOptions &exploration = options.exploration;
  unsigned shownPool = exploration.poolSize, leastPool = 0;
  // A smaller pool could hide just the steps that the file lacks.
  if (mayRaisePool)
    sem::settleGarbage(exploration.garbage, [&](sem::Attempt attempt) {
      return sem::findLeastPool(model, modestLimits(file, exploration.limits),
                                attempt)
          .moveInto(leastPool);
    });
  auto playRounds = [&] {
    FileRounds rounds{model, file, options};
    return deepen([&](Comparison &last) { return rounds.playNext(last); });
  };
  exploration.poolSize = std::max(shownPool, leastPool);
  FileComparison result{playRounds(), exploration};
  if (result.comparison.verdict != Verdict::Different || leastPool <= shownPool)
    return result;

  // The file may lack steps only because it was written with a smaller pool.
  exploration.poolSize = shownPool;
  Comparison smaller = playRounds();
  result.chosen.garbage = exploration.garbage;
  if (smaller.verdict == Verdict::Different)
    return result;
  if (smaller.verdict == Verdict::Equivalent)
    smaller.depthReached = Comparison::everyDepth;
  smaller.proof.clear();
  smaller.verdict = Verdict::Undecided;
  return {std::move(smaller), result.chosen, shownPool};
}

FileComparison equiv::compareWithFile(ModelRef model, lts::Lts file,
                                      FileOptions options) {
  sem::StateSpaceOptions &asked = options.exploration;
  bool choosesNames = asked.names == Names::LeastPool;
  if (choosesNames)
    adoptNames(file, asked);
  bool mayRaisePool = choosesNames && asked.names == Names::Pool;
  options.hide(file);
  FileComparison result = compareByLabels(model, file, options, mayRaisePool);
  if (result.comparison.verdict != Verdict::Different ||
      result.chosen.garbage == asked.garbage || asked.names != Names::Pool ||
      result.chosen.poolSize == 0)
    return result;
  asked.garbage = Garbage::Keep;
  FileComparison kept = compareByLabels(model, file, options, mayRaisePool);
  bool mayAgree = kept.comparison.verdict == Verdict::Equivalent ||
                  (kept.comparison.verdict == Verdict::Undecided &&
                   kept.comparison.depthReached);
  return std::move(mayAgree ? kept : result);
}
