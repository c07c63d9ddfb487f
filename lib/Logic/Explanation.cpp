// Turns a path through the product into a run with names, and says which part
// of the formula decides at its end. Names that are no constants are called
// `n1`, `n2`, … as actions show them. The constants of a file are escaped, and
// are given back as a source has them.

#include "Logic/Product.h"

#include "IR/Spelling.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::logic;
using claim::VariableId;
using sem::Name;

namespace {

/// Follows links. A free name is one of the run here, and is never renamed.
struct Follower {
  void follow(StringRef source, const Product::Link &link) {
    if (link.edge)
      return takeEdge(question.places[Product::placeOf(source)], link);
    if (source != Product::start)
      return;
    for (VariableId each :
         question.places[Product::placeOf(link.target)].live) {
      Name name = link.values[each].name;
      values[each] = name.isFixed() ? name : Name::free(name.index());
      nameCount = std::max(nameCount, name.isFixed() ? 0 : name.index() + 1);
    }
  }

  void takeEdge(const Place &place, const Product::Link &link) {
    const sem::OrbitGraph &graph = question.graph;
    std::vector<Name> names = held.empty() ? std::vector<Name>() : held.back();
    while (names.size() < graph.nameCountOf(*link.edge))
      names.push_back(Name::free(nameCount++));
    for (VariableId variable : place.live)
      if (Name name = link.before[variable].name; name.isFree())
        names[name.index()] = *values[variable];
    auto inRun = [&](Name name) {
      return name.isFixed() ? name : names[name.index()];
    };
    if (link.move && link.move->action.isValid() && !link.move->avoids)
      for (const claim::Item &item : question.formula[link.move->action].items)
        if (item.kind == claim::Item::Capture)
          values[item.variable] = inRun(link.values[item.variable].name);

    sem::Action action = graph.actionOf(*link.edge).view();
    trace::Event spelled{action.kind};
    if (!action.isSilent())
      spelled.channel = spell(inRun(action.channel));
    for (auto [name, isExtruded] : action.objects)
      spelled.objects.push_back({spell(inRun(name)), isExtruded});
    outline.stages.push_back({std::move(spelled),
                              !action.isSilent() && !link.move,
                              explored.state(link.edge->target).str()});
    held.emplace_back();
    for (uint32_t index : graph.namesOf(*link.edge))
      held.back().push_back(names[index]);
  }

  std::string spell(Name name) {
    if (name.isFixed()) {
      std::string text = universe.constantSpelling(name).str();
      return isFile ? readLabelName(text).value_or(text) : text;
    }
    std::string &spelling = spellings[name.index()];
    while (spelling.empty() || universe.findConstant(spelling) ||
           (isFile && universe.findConstant(spellLabelName(spelling))))
      spelling = spellPoolName(++lastNumber);
    return spelling;
  }

  Reason reasonAt(const Place &place, bool isNegated) {
    Reason reason{place.part, place.affirms != isNegated,
                  isNegated || question.formula[place.part].operands.empty()};
    llvm::SmallDenseSet<VariableId> seen;
    question.formula.forEachItem(place.part, [&](const claim::Item &item) {
      if (item.variable.isValid() && values[item.variable] &&
          seen.insert(item.variable).second)
        reason.values.emplace_back(question.formula.variables[item.variable],
                                   spell(*values[item.variable]));
    });
    return reason;
  }

  const Question &question;
  const sem::Universe &universe;
  const sem::GrowingGraph &explored;
  bool isFile;

  sem::Outline outline = {};
  /// For each stage, the names that its state holds.
  std::vector<std::vector<Name>> held = {};
  IndexVector<VariableId, std::optional<Name>> values{
      question.formula.variables.size()};
  uint32_t nameCount = 0, lastNumber = 0;
  llvm::DenseMap<uint32_t, std::string> spellings{};
};

} // namespace

/// The formula may reach its loop later than the model does. The stages still
/// go as far as where the formula reaches it.
static void startLoopEarly(sem::Outline &outline) {
  auto &stages = outline.stages;
  auto endAlike = [&](size_t i, size_t j) {
    return stages[i].state == stages[j].state &&
           stages[i].names == stages[j].names;
  };
  size_t needed = outline.loopStart.value_or(0);
  while (outline.loopStart.value_or(0) >= 2 && stages.size() > needed) {
    size_t entry = *outline.loopStart - 1, last = stages.size() - 1;
    if (!endAlike(entry, last) || !endAlike(entry - 1, last - 1) ||
        trace::spell(stages[entry].action) != trace::spell(stages[last].action))
      return;
    stages.pop_back();
    outline.loopStart = entry;
  }
}

bool logic::explain(const Evidence &evidence, Product &product,
                    const sem::GrowingGraph &explored,
                    std::optional<ModelRef> model, sem::System &system,
                    Outcome &outcome) {
  if (evidence.hops.empty())
    return true;
  const Places &places = product.question.places;
  Follower follower{product.question, product.universe, explored, !model};
  bool isRun = false;
  StringRef node = Product::start;
  for (const Evidence::Hop &hop : evidence.hops) {
    if (evidence.loopStart == size_t(&hop - evidence.hops.data()))
      follower.outline.loopStart = follower.outline.stages.size();
    isRun |= node != Product::start && places[Product::placeOf(node)].waits;
    if (hop.target == Product::goal)
      break;
    bool isFound = false, isAliased = false;
    product.forEachLink(node, [&](const Product::Link &link) {
      if (link.target == hop.target && link.flags == hop.flags &&
          !std::exchange(isFound, true) && !(isAliased = link.isAliased))
        follower.follow(node, link);
    });
    if (isAliased)
      return false;
    assert(isFound && "the evidence has a link that the product lacks");
    node = hop.target;
  }

  const Evidence::Hop &last = evidence.hops.back();
  const Place &end = places[Product::placeOf(node)];
  outcome.reason = follower.reasonAt(end, (last.flags & IsNegated) != 0);
  outcome.reason->isAboutEnd &= !evidence.loopStart;
  follower.outline.endsAtRest =
      last.target == Product::goal && end.condition == Place::IsStuck;
  for (auto [stage, names] : llvm::zip(follower.outline.stages, follower.held))
    for (Name name : names)
      stage.names.push_back(follower.spell(name));
  startLoopEarly(follower.outline);
  if (isRun && model)
    outcome.story = sem::tell(*model, system, follower.outline);
  else if (isRun)
    sem::listStages(follower.outline, 0, outcome.story.emplace());
  return true;
}
