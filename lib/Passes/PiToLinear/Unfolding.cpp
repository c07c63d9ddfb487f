#include "Passes/PiToLinear/Unfolding.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::linear;
using pi::TermKind;

/// Bounds every recursion over nodes.
static constexpr unsigned maxDepth = 500;

Origins linear::only(uint32_t origin) {
  Origins origins;
  origins.set(origin);
  return origins;
}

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

Unfolder::Unfolder(const Terms &terms, Budget &budget)
    : terms(terms), module(terms.module), budget(budget) {
  uint32_t value = 0;
  for (pi::NameId constant : module.constants()) {
    ++value;
    constants[constant] = {{Expression::Value, value}, only(value)};
  }
}

const Operand &Unfolder::lookUp(pi::NameId name,
                                const Environment &environment) const {
  return (module[name].isConstant ? constants : environment).at(name);
}

const Operand &Unfolder::lookUp(pi::NameId name, const Node &point) const {
  if (module[name].isConstant)
    return constants.at(name);
  ArrayRef<pi::NameId> free = terms.freeNames(point.term);
  return point.names[llvm::lower_bound(free, name) - free.begin()];
}

Operand Unfolder::channelOf(const Node &prefix) const {
  return lookUp(module[prefix.term].channel, prefix);
}

std::vector<Operand> Unfolder::objectsOf(const Node &output) const {
  std::vector<Operand> objects;
  for (pi::NameId name : module[output.term].names)
    objects.push_back(lookUp(name, output));
  return objects;
}

Unfolder::Environment Unfolder::environmentOf(pi::TermId term,
                                              ArrayRef<Operand> names) const {
  Environment environment;
  for (auto [name, operand] : llvm::zip(terms.freeNames(term), names))
    environment[name] = operand;
  return environment;
}

Node Unfolder::unfoldPoint(pi::TermId point, ArrayRef<Operand> names,
                           ArrayRef<Expression> outcomes, const Place *place) {
  Environment environment = environmentOf(point, names);
  maker = place;
  known = outcomes;
  Node node = unfold(point, environment, 0);
  known = {};
  return node;
}

Node Unfolder::unfoldContinuation(const Node &prefix,
                                  ArrayRef<Operand> received,
                                  const Place *place) {
  const pi::Term &term = module[prefix.term];
  Environment environment = environmentOf(prefix.term, prefix.names);
  for (auto [binder, operand] : llvm::zip(term.names, received))
    environment[binder] = operand;
  maker = place;
  return unfold(term.body(), environment, 0);
}

Node Unfolder::unfold(pi::TermId id, Environment &environment, unsigned depth) {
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
  const pi::Term &term = module[id];
  Node node{id};
  if (!budget.spend(50 + 20 * terms.freeNames(id).size()))
    return node;
  if (term.kind == TermKind::Call) {
    Environment callee;
    for (auto [parameter, argument] :
         llvm::zip(module[term.callee].parameters, term.names))
      callee[parameter] = lookUp(argument, environment);
    return unfold(module[term.callee].body, callee, depth + 1);
  }
  node.isPrefix = term.isPrefix();
  node.kind = term.kind;
  node.isPoint = node.isPrefix || node.kind == TermKind::Replicate ||
                 term.kind == TermKind::Sum;
  node.isMatch =
      term.kind == TermKind::Match || term.kind == TermKind::Mismatch;
  if (node.isPoint)
    for (pi::NameId name : terms.freeNames(id))
      node.names.push_back(lookUp(name, environment));
  if (node.isPrefix)
    return node;
  if (node.isMatch && !known.empty()) {
    node.condition = known.front();
    known = known.drop_front();
  } else if (node.isMatch) {
    Expression same = areEqual(lookUp(term.names[0], environment),
                               lookUp(term.names[1], environment));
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

Expression Unfolder::meet(const Firing &output, const Firing &input) {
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

void Unfolder::addMeetings(ArrayRef<Firing> outputs, ArrayRef<Firing> inputs,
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

std::vector<Firing> Unfolder::firingsOfParallel(const Node &node) {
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

std::vector<Firing> Unfolder::firingsOf(const Node &node) {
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
