#include "Passes/PiToLinear/Unfolding.h"

#include "IR/Spelling.h"
#include "IR/Trace/Trace.h"
#include "Support/Algorithms.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::linear;
using pi::TermKind;

Terms::Terms(const pi::Module &module, const Diagnostics &diagnostics,
             Budget &budget)
    : module(module), sources(diagnostics.sources()), places(sources),
      free(module.terms.size()), owner(module.terms.size()),
      descriptions(module.terms.size()), budget(budget) {
  for (pi::NameId constant : module.constants()) {
    uint32_t value = constants.size() + 1;
    constants[constant] = {{Expression::Value, value}, only(value)};
  }
  for (pi::DefinitionId id : module.definitions.ids())
    pi::walk(module, module[id].body, [&](pi::TermId term) {
      owner[term] = id;
      return true;
    });
  for (pi::TermId id : module.terms.ids()) {
    const pi::Term &term = module[id];
    SmallVector<pi::NameId, 2> &names = free[id];
    for (pi::TermId child : term.children)
      llvm::append_range(names, free[child]);
    if (term.channel.isValid())
      names.push_back(term.channel);
    if (!term.bindsNames())
      llvm::append_range(names, term.names);
    llvm::erase_if(names, [&](pi::NameId name) {
      return module[name].isConstant ||
             (term.bindsNames() && llvm::is_contained(term.names, name));
    });
    sortUnique(names);
    if (!budget.spend(4 * names.size()))
      break;
  }

  auto degree = [&](uint32_t node) -> size_t {
    const pi::Term &term = module[pi::TermId(node)];
    return term.kind == TermKind::Call ? 1 : term.children.size();
  };
  auto successor = [&](uint32_t node, uint32_t position) {
    const pi::Term &term = module[pi::TermId(node)];
    return term.kind == TermKind::Call ? module[term.callee].body.index()
                                       : term.children[position].index();
  };
  cycleOf = findComponents(module.terms.size(), degree, successor).of;
}

std::string Terms::pointName(pi::TermId term) const {
  std::string name = "at_" + ownerName(term);
  pi::TermId start =
      owner[term].isValid() ? module[owner[term]].body : module.init;
  while (module[start].kind == TermKind::Restrict)
    start = module[start].body();
  if (term == start)
    return name;
  while (module[term].kind == TermKind::Replicate)
    term = module[term].body();
  if (module[term].channel.isValid())
    return name + "_" + module[module[term].channel].spelling;
  if (module[term].kind == TermKind::Tau)
    return name + "_tau";
  return name + (module[term].kind == TermKind::Sum ? "_sum" : "_bang");
}

std::string Terms::placeOf(SMLoc loc) {
  std::optional<PlaceFinder::Place> place = places.find(loc);
  if (!place)
    return "";
  if (place->file == "<--main>")
    return " (--main)";
  std::string line = "line " + std::to_string(place->line) + ")";
  if (place->file ==
      sources.getMemoryBuffer(sources.getMainFileID())->getBufferIdentifier())
    return " (" + line;
  // The folder of an import is left out, as it depends on where rtmpi runs.
  return " (" + llvm::sys::path::filename(place->file).str() + ", " + line;
}

const std::string &Terms::describe(pi::TermId prefix) {
  std::string &text = descriptions[prefix];
  if (!text.empty())
    return text;
  const pi::Term &term = module[prefix];
  trace::Event action;
  if (term.kind != TermKind::Tau)
    action = {term.bindsNames() ? ActionKind::Input : ActionKind::Output,
              module[term.channel].spelling};
  for (pi::NameId name : term.names)
    action.objects.push_back({module[name].spelling});
  return text = trace::spellWith(spellPiName, action) + placeOf(term.loc);
}

/// Bounds every recursion over nodes.
static constexpr unsigned maxDepth = 500;

Expression linear::areEqual(const Operand &left, const Operand &right) {
  if (left.fresh != 0 || right.fresh != 0)
    return truth(left.fresh == right.fresh);
  return left.origins.intersects(right.origins) ? equal(left.value, right.value)
                                                : truth(false);
}

/// The children of a node, without the second copy of a replicated body.
static ArrayRef<Node> partsOf(const Node &node) {
  ArrayRef<Node> parts = node.children;
  return node.kind == TermKind::Replicate ? parts.take_front() : parts;
}

Expression linear::keepsPrefix(const Node &node, Budget &budget,
                               const Operand *name) {
  if (!budget.spend(4 + node.names.size() / 8))
    return truth(false);
  if (node.isPrefix)
    return truth(!name || llvm::any_of(node.names, [&](const Operand &free) {
      return free.isSameAs(*name);
    }));
  std::vector<Expression> ways;
  for (const Node &part : partsOf(node))
    ways.push_back(keepsPrefix(part, budget, name));
  return allOf({node.condition, anyOf(std::move(ways))});
}

void linear::collectOutcomes(const Node &node, const Expression &above,
                             std::vector<Expression> &outcomes) {
  Expression holds = allOf({above, node.condition});
  if (node.isMatch)
    outcomes.push_back(holds);
  for (const Node &part : partsOf(node))
    collectOutcomes(part, holds, outcomes);
}

const Operand &Terms::lookUp(pi::NameId name, const Node &point) const {
  if (module[name].isConstant)
    return constants.at(name);
  ArrayRef<pi::NameId> free = freeNames(point.term);
  return point.names[llvm::lower_bound(free, name) - free.begin()];
}

std::vector<Operand> Terms::objectsOf(const Node &output) const {
  std::vector<Operand> objects;
  for (pi::NameId name : module[output.term].names)
    objects.push_back(lookUp(name, output));
  return objects;
}

Node Terms::unfoldPoint(pi::TermId point, ArrayRef<Operand> names,
                        ArrayRef<Expression> outcomes, const Place *place) {
  Environment environment;
  for (auto [name, operand] : llvm::zip(freeNames(point), names))
    environment[name] = operand;
  maker = place;
  known = outcomes;
  Node node = unfold(point, environment, 0);
  known = {};
  return node;
}

Node Terms::unfoldContinuation(const Node &prefix, ArrayRef<Operand> received,
                               const Place *place) {
  const pi::Term &term = module[prefix.term];
  Environment environment;
  for (auto [name, operand] : llvm::zip(freeNames(prefix.term), prefix.names))
    environment[name] = operand;
  for (auto [binder, operand] : llvm::zip(term.names, received))
    environment[binder] = operand;
  maker = place;
  return unfold(term.body(), environment, 0);
}

Node Terms::unfold(pi::TermId id, Environment &environment, unsigned depth) {
  for (; module[id].kind == TermKind::Restrict; id = module[id].body())
    for (pi::NameId binder : module[id].names)
      environment[binder] = {.fresh = ++freshCount,
                             .binder = binder,
                             .restriction = id,
                             .maker = maker};
  if (depth > maxDepth) {
    tooDeep = id;
    budget.exhaust();
  }
  auto valueOf = [&](pi::NameId name) -> const Operand & {
    return (module[name].isConstant ? constants : environment).at(name);
  };
  const pi::Term &term = module[id];
  Node node{id};
  if (!budget.spend(50 + 20 * freeNames(id).size()))
    return node;
  if (term.kind == TermKind::Call) {
    Environment callee;
    for (auto [parameter, argument] :
         llvm::zip(module[term.callee].parameters, term.names))
      callee[parameter] = valueOf(argument);
    return unfold(module[term.callee].body, callee, depth + 1);
  }
  node.isPrefix = term.isPrefix();
  node.kind = term.kind;
  node.isPoint = node.isPrefix || node.kind == TermKind::Replicate ||
                 term.kind == TermKind::Sum;
  node.isMatch =
      term.kind == TermKind::Match || term.kind == TermKind::Mismatch;
  if (node.isPoint)
    for (pi::NameId name : freeNames(id))
      node.names.push_back(valueOf(name));
  if (node.isPrefix)
    return node;
  if (node.isMatch && !known.empty()) {
    node.condition = known.front();
    known = known.drop_front();
  } else if (node.isMatch) {
    Expression same = areEqual(valueOf(term.names[0]), valueOf(term.names[1]));
    node.condition = term.kind == TermKind::Match ? same : negation(same);
  }
  ArrayRef<Expression> knownBefore = known;
  for (pi::TermId child : term.children)
    node.children.push_back(unfold(child, environment, depth + 1));
  if (node.kind == TermKind::Replicate) {
    known = knownBefore;
    node.children.push_back(unfold(term.body(), environment, depth + 1));
  }
  return node;
}

Expression Terms::meet(const Firing &output, const Firing &input) {
  const pi::Term &sender = module[output.prefix->term];
  const pi::Term &receiver = module[input.prefix->term];
  if (!budget.spend(1) || output.receiver || input.receiver ||
      sender.kind != TermKind::Output || receiver.kind != TermKind::Input ||
      sender.names.size() != receiver.names.size())
    return truth(false);
  Expression same = areEqual(lookUp(sender.channel, *output.prefix),
                             lookUp(receiver.channel, *input.prefix));
  return same.isFalse() ? same
                        : allOf({output.condition, input.condition, same});
}

void Terms::addMeetings(ArrayRef<Firing> outputs, ArrayRef<Firing> inputs,
                        std::vector<Firing> &firings) {
  for (const Firing &output : outputs)
    for (const Firing &input : inputs) {
      Expression condition = meet(output, input);
      if (condition.isFalse() || !budget.spend(100))
        continue;
      firings.push_back({condition, output.prefix, input.prefix, output.rest});
      llvm::append_range(firings.back().rest, input.rest);
    }
}

std::vector<Firing> Terms::firingsOfParallel(const Node &node) {
  std::vector<std::vector<Firing>> ofChild;
  ofChild.reserve(node.children.size());
  for (const Node &child : node.children)
    ofChild.push_back(firingsOf(child));
  std::vector<Firing> firings;
  for (size_t i = 0; i < ofChild.size(); ++i)
    for (size_t j = 0; j < ofChild.size() && budget.spend(1); ++j) {
      size_t first = firings.size();
      if (i == j)
        llvm::append_range(firings, ofChild[i]);
      else
        addMeetings(ofChild[i], ofChild[j], firings);
      for (Firing &firing : llvm::drop_begin(firings, first))
        for (size_t k = 0; k < ofChild.size() && budget.spend(4); ++k)
          if (k != i && k != j)
            firing.rest.push_back(&node.children[k]);
    }
  return firings;
}

std::vector<Firing> Terms::firingsOf(const Node &node) {
  if (node.condition.isFalse() || budget.isSpent())
    return {};
  if (node.isPrefix)
    return {{truth(true), &node}};
  if (node.kind == TermKind::Parallel)
    return firingsOfParallel(node);
  std::vector<Firing> firings;
  if (node.kind == TermKind::Replicate) {
    std::vector<Firing> ofFirst = firingsOf(node.children[0]);
    firings = ofFirst;
    addMeetings(ofFirst, firingsOf(node.children[1]), firings);
    for (Firing &firing : firings)
      firing.rest.push_back(&node);
    return firings;
  }
  for (const Node &child : node.children)
    for (Firing &firing : firingsOf(child)) {
      firing.condition = allOf({node.condition, firing.condition});
      firings.push_back(std::move(firing));
    }
  return firings;
}
