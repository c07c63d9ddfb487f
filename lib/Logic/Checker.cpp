#include "Logic/Checker.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Logic/Explanation.h"
#include "Semantics/Hiding.h"
#include "Semantics/LtsSystem.h"
#include "Support/Bounds.h"

#include "llvm/ADT/StringSet.h"

using namespace rtmpi;
using namespace rtmpi::logic;

static constexpr uint64_t firstWork = 1 << 16, workFactor = 8;
/// Turning one formula into places.
static constexpr Bound placesWork{4'000'000, Bound::Stays};

Checker::Checker(ModelRef model, ArrayRef<std::string> constants,
                 const Limits &limits)
    : model(model), universe(model, std::nullopt, constants), limits(limits) {}

static std::vector<std::string> namesIn(const lts::Lts &file,
                                        ArrayRef<std::string> constants) {
  llvm::StringSet<> inFile;
  for (StringRef text : file.labels)
    for (lts::Label label = lts::Label::parseAction(text);
         StringRef name : label.names())
      inFile.insert(name);
  std::vector<std::string> names(inFile.keys().begin(), inFile.keys().end());
  for (const std::string &constant : constants)
    if (!inFile.contains(spellLabelName(constant)))
      names.push_back(constant);
  return names;
}

Checker::Checker(const lts::Lts &file, ArrayRef<std::string> constants,
                 const Limits &limits)
    : universe({}, std::nullopt, namesIn(file, constants)), limits(limits) {
  auto labelled = std::make_unique<sem::LtsSystem>(file, limits);
  for (lts::LabelId id : file.labels.ids()) {
    if (id == lts::Lts::tau)
      continue;
    lts::Label label = lts::Label::parseAction(file.labels[id]);
    auto &objects = objectsOfLabels.emplace_back();
    for (const auto &[name, isExtruded] : label.objects)
      objects.push_back({*universe.findConstant(name), isExtruded});
    labelled->actions[id] = {label.form == lts::Label::Form::Send
                                 ? ActionKind::Output
                                 : ActionKind::Input,
                             *universe.findConstant(label.channel), objects};
  }
  system = std::move(labelled);
}

/// A file that rtmpi wrote has its constants escaped, and another may not.
sem::Name Checker::nameOf(StringRef constant) const {
  if (auto escaped = model ? std::nullopt
                           : universe.findConstant(spellLabelName(constant)))
    return *escaped;
  return *universe.findConstant(constant);
}

sem::Story Checker::tell(const sem::Outline &outline) {
  if (model)
    return sem::tell(*model, *system, outline);
  sem::Story story{{}, outline.loopStart};
  for (const sem::Outline::Stage &stage : outline.stages)
    story.lines.push_back({stage.action, stage.isHidden});
  return story;
}

Outcome Checker::check(const claim::Formula &formula, Scope scope) {
  if (!system)
    if (Error error =
            sem::makeSystem(*model, universe, limits,
                            sem::InertSteps::SkipFreely, sem::Garbage::Drop)
                .moveInto(system))
      return {.obstacle = llvm::toString(std::move(error))};
  using Use = sem::GrowingGraph::Use;
  // The search of the model would count a hidden action towards the depth.
  if (scope.depth && scope.hidden.empty()) {
    sem::GrowingGraph bounded(*system, Use::Check, scope.depth);
    return checkOn(bounded, formula, scope);
  }
  if (!whole)
    whole.emplace(*system, Use::Check);
  return checkOn(*whole, formula, scope);
}

/// Says why no more of the model is explored, if that is so.
static std::string findObstacle(const sem::GrowingGraph &explored,
                                const Limits &limits) {
  if (!explored.obstacle.empty())
    return explored.obstacle;
  if (!explored.canGrow())
    return "states that are marked 'truncated'";
  if (explored.growth &&
      explored.workDone() > bounds::workAfterGrowth.under(limits))
    return llvm::toString(bounds::workAfterGrowth.reached(
        "the model has " + explored.growth->message, limits));
  return "";
}

Outcome Checker::checkOn(sem::GrowingGraph &explored,
                         const claim::Formula &formula, Scope scope) {
  const sem::OrbitGraph &graph = explored.graph;
  Budget budget(placesWork.under(limits));
  Question question{formula, graph, {}, {formula, budget}};
  if (budget.isSpent())
    return {.obstacle = llvm::toString(
                placesWork.reached("the formula is too large", limits))};
  for (const claim::Node &node : formula.nodes) {
    auto &items = question.constants[question.constants.add({})];
    for (const claim::Item &item : node.items)
      llvm::transform(item.constants, std::back_inserter(items.emplace_back()),
                      [&](StringRef constant) { return nameOf(constant); });
  }
  auto isHidden = sem::matchActions(scope.hidden, universe);
  Limits productLimits = limits;
  productLimits.maxStates =
      std::min<uint64_t>(bounds::productNodes.under(limits), Solver::mostNodes);
  Product product(question, universe, productLimits);

  if (graph.orbits.empty()) {
    explored.explore(firstWork);
    if (whole && &explored == &*whole)
      explored.packStatesOnce();
  }
  for (;; explored.explore(workFactor * explored.workDone())) {
    for (size_t id = question.isSilent.size(); id < graph.actions->size(); ++id)
      question.isSilent.push_back(
          sem::ActionId(id) == sem::ActionStore::tau ||
          (isHidden && isHidden((*graph.actions)[sem::ActionId(id)].view())));
    Solver solver(product, scope.depth);
    Outcome outcome{.stateCount = graph.orbits.size()};
    bool isCut = llvm::errorToBool(solver.solve());
    outcome.obstacle = findObstacle(explored, limits);
    if (isCut && explored.obstacle.empty())
      outcome.obstacle = "too many combinations of a state and the formula's "
                         "variables (--max-states, --max-memory)";
    Truth fails = solver.hasCounterexample();
    if (fails == Truth::Unknown && outcome.obstacle.empty())
      continue;
    if (fails == Truth::Unknown)
      return outcome;

    Evidence evidence = solver.explain();
    if (!evidence.mayNotBeShortest)
      outcome.obstacle.clear();
    else if (outcome.obstacle.empty() &&
             explored.workDone() < bounds::infiniteSideWork.under(limits))
      continue;
    else if (outcome.obstacle.empty())
      outcome.obstacle = "the search ended once it had found this one";
    outcome.verdict = fails == Truth::Yes ? Verdict::Fails : Verdict::Holds;
    Explanation explanation = explain(evidence, product, explored, !model);
    outcome.reason = std::move(explanation.reason);
    if (explanation.outline)
      outcome.story = tell(*explanation.outline);
    return outcome;
  }
}
