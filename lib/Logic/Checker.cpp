#include "Logic/Checker.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Logic/Product.h"
#include "Semantics/Hiding.h"
#include "Semantics/LtsSystem.h"
#include "Support/Algorithms.h"

using namespace rtmpi;
using namespace rtmpi::logic;

static constexpr uint64_t firstWork = 1 << 16, workFactor = 8;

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
  exact.system = std::move(labelled);
}

Checker::View &Checker::symbolicViewFor(const claim::Formula &formula) {
  // No channel is a symbolic name.
  std::vector<std::string> compared;
  for (const claim::Node &node : formula.nodes) {
    bool isPattern =
        node.kind == claim::Kind::Receives || node.kind == claim::Kind::Sends;
    for (const claim::Item &item :
         llvm::drop_begin(node.items, isPattern ? 1 : 0))
      llvm::append_range(compared, item.constants);
  }
  sortUnique(compared);
  bool hasVariables = !formula.variables.empty();
  auto [entry, isNew] =
      symbolicViews.try_emplace({compared, hasVariables}, universe);
  if (isNew && model)
    entry->second.universe.filter =
        sem::InputFilter::of(*model, universe, {{}, compared, hasVariables});
  return entry->second;
}

Outcome Checker::check(const claim::Formula &formula, Scope scope) {
  View &symbolic = symbolicViewFor(formula);
  // A word that is a whole label compares the names in it.
  if (!symbolic.universe.filter ||
      llvm::any_of(scope.hidden,
                   [](StringRef word) { return word.contains('('); }))
    return checkIn(exact, formula, scope);
  Outcome outcome = checkIn(symbolic, formula, scope);
  if (formula.variables.empty() || outcome.obstacle.empty())
    return outcome;
  Outcome second = checkIn(exact, formula, scope);
  return second.verdict == Verdict::Undecided &&
                 outcome.verdict != Verdict::Undecided
             ? outcome
             : second;
}

/// Says why no more of the model is explored, if that is so.
static std::string findObstacle(const sem::GrowingGraph &explored,
                                const Limits &limits) {
  if (!explored.obstacle.empty())
    return explored.obstacle;
  if (!explored.canGrow())
    return explored.graph.isComplete() ? "names that may be equal"
                                       : "states that are marked 'truncated'";
  if (explored.growth &&
      explored.workDone() > bounds::workAfterGrowth.under(limits))
    return llvm::toString(bounds::workAfterGrowth.reached(
        "the model has " + explored.growth->message, limits));
  return "";
}

Outcome Checker::checkIn(View &view, const claim::Formula &formula,
                         Scope scope) {
  auto &[names, system, whole] = view;
  if (!system)
    if (Error error =
            sem::makeSystem(*model, names, limits, sem::InertSteps::SkipFreely,
                            sem::Garbage::Drop)
                .moveInto(system))
      return {.obstacle = llvm::toString(std::move(error))};
  // The search of the model would count a hidden action towards the depth.
  std::optional<unsigned> depth =
      scope.hidden.empty() ? scope.depth : std::nullopt;
  std::optional<sem::GrowingGraph> bounded, &chosen = depth ? bounded : whole;
  sem::GrowingGraph &explored =
      chosen ? *chosen
             : chosen.emplace(*system, sem::GrowingGraph::Use::Check, depth);
  const sem::OrbitGraph &graph = explored.graph;
  Budget budget(bounds::placesWork.under(limits));
  Question question{formula, graph, {}, {formula, budget}};
  if (budget.isSpent())
    return {.obstacle = llvm::toString(bounds::placesWork.reached(
                "the formula is too large", limits))};
  // A file that rtmpi wrote has its constants escaped, and another may not.
  auto nameOf = [&](StringRef constant) {
    auto escaped =
        model ? std::nullopt : universe.findConstant(spellLabelName(constant));
    return escaped ? *escaped : *universe.findConstant(constant);
  };
  for (const claim::Node &node : formula.nodes) {
    auto &items = question.constants[question.constants.add({})];
    for (const claim::Item &item : node.items)
      llvm::append_range(items.emplace_back(),
                         llvm::map_range(item.constants, nameOf));
  }
  if (view.universe.filter && !formula.variables.empty())
    question.offered = view.universe.filter->anySlot().constants;
  auto isHidden = sem::matchActions(scope.hidden, universe);
  Limits productLimits = limits;
  productLimits.maxStates =
      std::min<uint64_t>(bounds::productNodes.under(limits), mostNodes);
  Product product(question, universe, productLimits);

  if (graph.orbits.empty()) {
    explored.explore(firstWork);
    if (!depth)
      explored.packStatesOnce();
  }
  for (;; explored.explore(workFactor * explored.workDone())) {
    for (size_t id = question.isSilent.size(); id < graph.actions->size(); ++id)
      question.isSilent.push_back(
          sem::ActionId(id) == sem::ActionStore::tau ||
          (isHidden && isHidden((*graph.actions)[sem::ActionId(id)].view())));
    Evidence evidence = solve(product, scope.depth);
    Outcome outcome{.obstacle = findObstacle(explored, limits)};
    if (evidence.isCut && explored.obstacle.empty())
      outcome.obstacle = "too many combinations of a state and the formula's "
                         "variables (--max-states, --max-memory)";
    bool isOpen = evidence.fails == Truth::Unknown;
    if (outcome.obstacle.empty() &&
        (isOpen ||
         (evidence.mayNotBeShortest &&
          explored.workDone() < bounds::infiniteSideWork.under(limits))))
      continue;
    if (isOpen)
      return outcome;
    if (!evidence.mayNotBeShortest)
      outcome.obstacle.clear();
    else if (outcome.obstacle.empty())
      outcome.obstacle = "the search ended once it had found this one";
    outcome.verdict =
        evidence.fails == Truth::Yes ? Verdict::Fails : Verdict::Holds;
    if (!explain(evidence, product, explored, model, *system, outcome))
      return {.obstacle = "names that are equal"};
    return outcome;
  }
}
