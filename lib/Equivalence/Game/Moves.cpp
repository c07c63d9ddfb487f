#include "Equivalence/Game/Moves.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::equiv;

uint32_t Renumbering::operator()(uint32_t name) {
  size_t position = llvm::find(order, name) - order.begin();
  if (position == order.size())
    order.push_back(name);
  return position;
}

Label Renumbering::operator()(Label label) {
  for (sem::Object &object : label.names)
    if (object.name.isFree())
      object.name = Name::free((*this)(object.name.index()));
  return label;
}

SmallVector<uint32_t, 16> Mover::orderEdges(uint32_t node) const {
  ArrayRef<Edge> edges = graph.edgesOf(node);
  SmallVector<uint32_t, 16> order(edges.size());
  std::iota(order.begin(), order.end(), 0);
  auto rankOf = [&](uint32_t position) {
    const Edge &edge = edges[position];
    bool isSilent = edge.label == LabelTable::tau;
    // Only its target shows whether a silent step has chosen new names.
    uint32_t fewness = isSilent ? ~graph.nodes[edge.target].nameCount : 0;
    return std::tuple(isSilent, labels.specificity[edge.label.index()], fewness,
                      position);
  };
  llvm::sort(order, [&](uint32_t left, uint32_t right) {
    return rankOf(left) < rankOf(right);
  });
  return order;
}

void Mover::forEachInstance(const Place &from, const Edge &edge,
                            ArrayRef<uint32_t> others, uint32_t firstNew,
                            MoveVisitor visit) const {
  instantiate(edge, from.names, others, firstNew, visit);
}

void Mover::forEachAnswer(const Place &from, const Label &label,
                          ArrayRef<uint32_t> others, uint32_t firstNew,
                          MoveVisitor visit) const {
  Renumbering own{from.names};
  LabelId id = label.isSilent() ? LabelTable::tau : labels.intern(own(label));
  for (const Edge &edge : graph.edgesOf(from.node, id))
    instantiate(edge, own.order, others, firstNew, visit);
}

/// `values` gives the first of the edge's names; the rest are chosen.
void Mover::instantiate(const Edge &edge, NameList values,
                        ArrayRef<uint32_t> others, uint32_t firstNew,
                        MoveVisitor visit) const {
  const Label &label = labels[edge.label];
  size_t given = values.size(), total = given;
  for (sem::Object object : label.names)
    if (object.name.isFree())
      total = std::max<size_t>(total, object.name.index() + 1);
  for (uint32_t name : graph.namesOf(edge))
    total = std::max<size_t>(total, name + 1);
  NameList candidates;
  for (uint32_t name : others)
    if (!llvm::is_contained(values, name) &&
        !llvm::is_contained(candidates, name))
      candidates.push_back(name);

  // For each open name, 0 for a new one or else one more than its candidate.
  NameList choices(total - given, 0);
  auto choose = [&](Move &move) {
    values.resize(given);
    uint32_t next = firstNew;
    for (uint32_t choice : choices) {
      if (choice != 0 && llvm::is_contained(values, candidates[choice - 1]))
        return false;
      while (choice == 0 && (llvm::is_contained(values, next) ||
                             llvm::is_contained(candidates, next)))
        ++next;
      values.push_back(choice == 0 ? next : candidates[choice - 1]);
      if (choice == 0)
        move.newNames.push_back(next);
    }
    return true;
  };
  auto advance = [&] {
    for (size_t i = 0; i < choices.size(); choices[i++] = 0)
      if (!llvm::is_contained(label.names,
                              sem::Object{Name::free(given + i), true}) &&
          ++choices[i] <= candidates.size())
        return true;
    return false;
  };
  do {
    Move move{&edge, label, {edge.target, {}}, {}};
    if (!choose(move))
      continue;
    for (sem::Object &object : move.label.names)
      if (object.name.isFree())
        object.name = Name::free(values[object.name.index()]);
    for (uint32_t name : graph.namesOf(edge))
      move.target.names.push_back(values[name]);
    visit(move);
  } while (advance());
}
