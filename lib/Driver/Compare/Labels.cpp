// Compares a model with a file in three steps:
//
// 1. Choose the pool of names, so that the labels of both sides can match.
// 2. Supply the rounds of `equiv::deepen`. The first explores the whole model,
//    if that is not much larger than the file. Any other model may be infinite,
//    so later rounds explore it to depths that about double its states.
// 3. If the sides differ only with a larger pool than the file's labels show,
//    leave the question undecided.
//
// Garbage matters here, as a dead component keeps a process from extruding the
// pool names that it holds. So garbage is dropped where `translate` would drop
// it, and a difference must then also show with the garbage kept.

#include "Driver/Compare/Labels.h"

#include "IR/Lts/Label.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Semantics/LeastPool.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using equiv::Comparison;
using equiv::Equivalence;
using equiv::Verdict;
using sem::Garbage;
using Names = sem::StateSpaceOptions::Names;

equiv::CompareOptions driver::toCompareOptions(const CompareOptions &options) {
  return {options.equivalence, options.exploration.depth,
          options.exploration.limits};
}

bool driver::hasTruncatedStates(const lts::Lts &system) {
  return llvm::any_of(system.transitions, [](const lts::Transition &step) {
    return step.label == lts::Lts::truncated;
  });
}

/// These limits are enough for a model that is not much larger than the file.
static Limits modestLimits(const lts::Lts &file, Limits limits) {
  uint64_t size = file.stateCount + file.transitions.size();
  limits.maxStates =
      std::min<uint64_t>(limits.maxStates, 10'000 + 4 * file.stateCount);
  limits.maxMemoryMiB = std::min(limits.maxMemoryMiB, 32 + size / 2048);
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

/// Runs a modest search. Under `Auto`, one that fails on garbage settles on
/// dropping it from then on.
static void trySearch(Garbage &garbage,
                      llvm::function_ref<Error(Garbage)> search) {
  Error error = search(garbage == Garbage::Auto ? Garbage::Keep : garbage);
  bool drops = garbage == Garbage::Auto && error.isA<sem::GarbageError>();
  llvm::consumeError(std::move(error));
  if (drops)
    llvm::consumeError(search(garbage = Garbage::Drop));
}

/// A smaller pool could hide just the steps that the file lacks.
static void raiseToLeastPool(const lts::Lts &file, ModelRef model,
                             sem::StateSpaceOptions &exploration) {
  unsigned least = 0;
  trySearch(exploration.garbage, [&](Garbage garbage) {
    return sem::findLeastPool(model, modestLimits(file, exploration.limits),
                              garbage)
        .moveInto(least);
  });
  exploration.poolSize = std::max(exploration.poolSize, least);
}

namespace {

/// Plays the rounds of a comparison between a model and a file.
struct FileRounds {
  Comparison run(Diagnostics &diagnostics);
  void hide(lts::Lts &system);
  Error play(const Limits &limits, Garbage garbage, Comparison &result);
  void chooseNextDepth(size_t sizeBefore);
  Expected<bool> playNext(Comparison &result);

  ModelRef model;
  lts::Lts &file;
  const unsigned fileSide;
  CompareOptions &options;
  /// A round's notes are about that round only.
  Diagnostics unheard{llvm::nulls()};
  /// Has the labels of both sides, to tell which words of `--hide` are unused.
  lts::Lts alphabet = {};

  /// The next round explores the model this far. The first has no bound.
  std::optional<unsigned> depth = {};
  unsigned stride = 1;
  /// These two describe the last round that could be played.
  size_t modelSize = 0;
  bool isModelWhole = false;
};

} // namespace

void FileRounds::hide(lts::Lts &system) {
  for (StringRef label : system.labels)
    alphabet.labels.intern(label);
  hideActions({&system}, options.hide, unheard);
}

Error FileRounds::play(const Limits &limits, Garbage garbage,
                       Comparison &result) {
  sem::StateSpaceOptions exploration = options.exploration;
  exploration.depth = depth;
  exploration.limits = limits;
  exploration.garbage = garbage;
  if (options.equivalence != Equivalence::Strong)
    exploration.inertSteps = sem::InertSteps::Skip;
  Expected<sem::StateSpace> space =
      sem::buildStateSpace(model, exploration, unheard);
  if (!space)
    return space.takeError();
  hide(space->lts);
  modelSize = space->lts.stateCount;
  isModelWhole = !hasTruncatedStates(space->lts);
  result = fileSide == 0 ? compare(file, space->lts, toCompareOptions(options))
                         : compare(space->lts, file, toCompareOptions(options));
  return Error::success();
}

void FileRounds::chooseNextDepth(size_t sizeBefore) {
  if (modelSize <= 2 * sizeBefore)
    stride *= 2;
  else if (modelSize > 4 * sizeBefore)
    stride = (stride + 1) / 2;
  // Hidden actions count here but not in the comparison, which may thus need
  // more than the depth that was asked for.
  std::optional<unsigned> asked = options.exploration.depth;
  depth = asked > depth ? std::min(*depth + stride, *asked) : *depth + stride;
}

Expected<bool> FileRounds::playNext(Comparison &result) {
  const Limits &limits = options.exploration.limits;
  if (!depth) {
    trySearch(options.exploration.garbage, [&](Garbage garbage) {
      return play(modestLimits(file, limits), garbage, result);
    });
    depth = 0;
  } else {
    std::optional<unsigned> reachedBefore = result.depthReached;
    size_t sizeBefore = modelSize;
    if (Error error = play(limits, options.exploration.garbage, result))
      return error;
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

Comparison FileRounds::run(Diagnostics &diagnostics) {
  hide(file);
  Comparison result =
      equiv::deepen([&](Comparison &last) { return playNext(last); });
  hideActions({&alphabet}, options.hide, diagnostics);
  return result;
}

static std::string flagOf(const sem::StateSpaceOptions &exploration) {
  return "--names=" + (exploration.names == Names::Orbits
                           ? "orbits"
                           : llvm::utostr(exploration.poolSize));
}

/// Leaves in `options` what it has chosen.
static FileComparison compareByLabels(ModelRef model, lts::Lts &file,
                                      unsigned fileSide,
                                      CompareOptions &options,
                                      Diagnostics &diagnostics) {
  sem::StateSpaceOptions &exploration = options.exploration;
  unsigned shownPool = exploration.poolSize;
  if (exploration.names == Names::LeastPool) {
    adoptNames(file, exploration);
    shownPool = exploration.poolSize;
    if (exploration.names == Names::Pool)
      raiseToLeastPool(file, model, exploration);
    diagnostics.note("using " + flagOf(exploration) +
                     ", to suit the labels of both sides");
  }
  FileComparison result{
      FileRounds{model, file, fileSide, options}.run(diagnostics),
      flagOf(exploration)};
  if (result.comparison.verdict != Verdict::Different ||
      exploration.poolSize == shownPool)
    return result;

  // The file may lack steps only because it was written with a smaller pool.
  exploration.poolSize = shownPool;
  Diagnostics unheard(llvm::nulls());
  Comparison smaller = FileRounds{model, file, fileSide, options}.run(unheard);
  if (smaller.verdict == Verdict::Different)
    return result;
  if (smaller.verdict == Verdict::Equivalent)
    smaller.depthReached = Comparison::everyDepth;
  smaller.verdict = Verdict::Undecided;
  smaller.obstacle = "the choice of names: the sides differ with " +
                     result.namesFlag + ", but the file's labels fit " +
                     flagOf(exploration) + "; give one of the two";
  return {std::move(smaller), ""};
}

FileComparison driver::compareWithFile(ModelRef model, lts::Lts file,
                                       unsigned fileSide,
                                       CompareOptions options,
                                       Diagnostics &diagnostics) {
  CompareOptions chosen = options;
  FileComparison result =
      compareByLabels(model, file, fileSide, chosen, diagnostics);
  if (chosen.exploration.garbage == options.exploration.garbage)
    return result;
  if (result.comparison.verdict == Verdict::Different &&
      chosen.exploration.names == Names::Pool &&
      result.namesFlag != "--names=0") {
    options.exploration.garbage = Garbage::Keep;
    Diagnostics unheard(llvm::nulls());
    FileComparison kept =
        compareByLabels(model, file, fileSide, options, unheard);
    if (kept.comparison.verdict == Verdict::Equivalent ||
        (kept.comparison.verdict == Verdict::Undecided &&
         kept.comparison.depthReached))
      return kept;
  }
  diagnostics.note("using --garbage=drop, as the process has too many states "
                   "with its garbage");
  return result;
}
