// A breadth-first search in which silent steps have length 0.

#include "Unit/Support/NaiveStateSpace.h"

#include "Unit/Support/Cases.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <map>

namespace rtmpi::test::naive {
namespace {

bool isReserved(StringRef name) {
  static const std::string list = "\n" + readCase("reserved-names.txt");
  bool isPoolName = name.size() > 1 && name.front() == 'n' &&
                    llvm::all_of(name.drop_front(), llvm::isDigit);
  return isPoolName || StringRef(list).contains("\n" + name.str() + "\n");
}

std::string escape(const std::string &name) {
  if (!name.empty() && isReserved(name))
    return name + "'";
  std::string text = llvm::isAlpha(name[0]) || name[0] == '_' ? "" : "x''";
  for (char byte : name)
    text += llvm::isAlnum(byte) || byte == '_'
                ? std::string(1, byte)
                : "'" + llvm::toHex(StringRef(&byte, 1));
  return text;
}

class Search {
public:
  Search(const Model &model, View view, size_t effort)
      : view(view), effort(effort), known(model.constants.all()) {
    for (const std::string &spelling : model.constants.spellings)
      constants.push_back(escape(spelling));
    for (Name name = firstOther; pool.size() < view.poolSize; ++name)
      pool.push_back(name);
    llvm::append_range(known, pool);
    reach(model.initial, 0);
  }

  /// False if the search gives up.
  bool run() {
    while (!queue.empty() && effort > 0) {
      lts::StateId next = queue.begin()->second;
      queue.erase(queue.begin());
      expand(next);
    }
    return effort > 0;
  }

  lts::Lts takeLts() {
    result.stateCount = nodes.size();
    result.transitions.assign(transitions.begin(), transitions.end());
    return std::move(result);
  }

  /// The transitions found, each up to a renaming of its names.
  auto transitionOrbits() const {
    std::set<std::tuple<Key, std::optional<Key>, std::optional<Key>>> orbits;
    for (const Node &node : nodes)
      for (const auto &[action, target] : stepsOf(*node.state)) {
        Key shape = {static_cast<int>(action.kind)};
        Names pinned;
        for (Name name : action.names())
          shape.push_back(isConstant(name) ? name
                                           : -1 - positionIn(pinned, name));
        for (const Action::Object &object : action.objects)
          shape.push_back(object.isExtruded ? 1 : 0);
        orbits.insert({shape, node.state->key(pinned), target->key(pinned)});
      }
    return orbits;
  }

private:
  struct Node {
    StatePtr state;
    unsigned distance;
  };

  std::vector<Step> stepsOf(const State &state) const {
    std::vector<Step> steps = state.steps(known);
    if (view.poolSize)
      llvm::erase_if(steps, [&](const Step &step) {
        return llvm::any_of(step.action.names(), [&](Name name) {
          return !llvm::is_contained(known, name);
        });
      });
    return steps;
  }

  void expand(lts::StateId from) {
    Node node = nodes[from];
    for (const auto &[action, target] : stepsOf(*node.state)) {
      unsigned distance = node.distance + (action.kind != ActionKind::Tau);
      if (view.depth && distance > *view.depth)
        transitions.insert({from, lts::Lts::truncated, from});
      else if (effort > 0)
        transitions.insert({from, result.labels.intern(spell(action)),
                            reach(target, distance)});
    }
  }

  lts::StateId reach(const StatePtr &state, unsigned distance) {
    std::optional<Key> key = state->key(pool);
    effort -= key ? std::min(effort, key->size()) : effort;
    if (!key)
      return {};
    auto [entry, isNew] = ids.try_emplace(*key, nodes.size());
    lts::StateId id = entry->second;
    if (isNew)
      nodes.add({state, UINT_MAX});
    if (distance < nodes[id].distance) {
      queue.erase({nodes[id].distance, id});
      queue.insert({distance, id});
      nodes[id].distance = distance;
    }
    return id;
  }

  std::string spell(Name name) const {
    if (isConstant(name))
      return constants[name];
    return view.poolSize ? "n" + std::to_string(name - firstOther + 1)
                         : "other";
  }

  std::string spell(const Action &action) const {
    if (action.kind == ActionKind::Tau)
      return "tau";
    if (action.kind == ActionKind::Input && action.objects.empty())
      return spell(action.channel);
    std::string text = action.kind == ActionKind::Input ? "recv(" : "send(";
    text += spell(action.channel);
    for (const auto &[name, isExtruded] : action.objects)
      text += isExtruded ? ", fresh(" + spell(name) + ")" : ", " + spell(name);
    return text + ")";
  }

  View view;
  size_t effort;
  Names pool, known;
  std::vector<std::string> constants;

  std::map<Key, lts::StateId> ids;
  IndexVector<lts::StateId, Node> nodes;
  std::set<std::pair<unsigned, lts::StateId>> queue;
  std::set<lts::Transition> transitions;
  lts::Lts result;
};

} // namespace

Model::Model(ModelRef model, EndBlanks endBlanks)
    : initial(model.process()
                  ? initialState(*model.process(), constants)
                  : initialState(*model.machine(), constants, endBlanks)) {}

Model::Model(const pi::Module &process, RuleLog &log)
    : initial(initialState(process, constants, &log)) {}

std::optional<lts::Lts> stateSpace(const Model &model, View view,
                                   size_t effort) {
  Search search(model, view, effort);
  if (!search.run())
    return std::nullopt;
  return search.takeLts();
}

std::optional<unsigned> leastPool(const Model &model) {
  Search orbits(model, View::orbits(), defaultEffort);
  if (!orbits.run())
    return std::nullopt;
  auto all = orbits.transitionOrbits();
  for (unsigned size = 0;; ++size) {
    Search pooled(model, View::pool(size), defaultEffort);
    if (!pooled.run())
      return std::nullopt;
    if (pooled.transitionOrbits() == all)
      return size;
  }
}

} // namespace rtmpi::test::naive
