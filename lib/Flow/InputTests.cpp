// A model becomes a graph, along whose edges names are passed on. Its nodes are
// the variables, mailboxes and slots of a process, or the variables of a
// machine's rules and the parameters of its states and symbols.
//
// 1. What each node may hold flows forwards.
// 2. Each side of a comparison is tested against what the other side may hold.
//    A channel is tested against every name, since it may be another channel.
// 3. Tests flow backwards, as far as the slots.

#include "Flow/InputTests.h"

#include "Flow/NameFlow.h"
#include "Support/Bounds.h"

#include <deque>
#include <numeric>

using namespace rtmpi;
using namespace rtmpi::flow;

bool NameSet::add(const NameSet &more) {
  size_t before = constants.size() + (isOpen ? 1 : 0);
  constants.insert(more.constants.begin(), more.constants.end());
  isOpen |= more.isOpen;
  return constants.size() + (isOpen ? 1 : 0) > before;
}

namespace {

struct Graph {
  struct Node {
    NameSet holds = {}, tests = {};
    SmallVector<uint32_t, 1> successors = {}, predecessors = {};
  };

  uint32_t add(NameSet holds = {}) {
    if (!budget.isSpent())
      budget = Budget(budget.left() + bounds::flowWorkPerTerm);
    nodes.push_back({std::move(holds)});
    return nodes.size() - 1;
  }
  template <typename Key>
  uint32_t nodeOf(std::map<Key, uint32_t> &table, const Key &key) {
    auto [entry, isNew] = table.try_emplace(key);
    return isNew ? entry->second = add() : entry->second;
  }
  void connect(uint32_t from, uint32_t to) {
    budget.spend();
    nodes[from].successors.push_back(to);
    nodes[to].predecessors.push_back(from);
  }

  void spread(NameSet Node::*set, SmallVector<uint32_t, 1> Node::*neighbours) {
    std::deque<uint32_t> changed(nodes.size());
    std::iota(changed.begin(), changed.end(), 0);
    for (; !changed.empty() && !budget.isSpent(); changed.pop_front()) {
      const Node &node = nodes[changed.front()];
      for (uint32_t next : node.*neighbours)
        if (next != changed.front() &&
            budget.spend(1 + (node.*set).constants.size()) &&
            (nodes[next].*set).add(node.*set))
          changed.push_back(next);
    }
  }

  void findHoldings() { spread(&Node::holds, &Node::successors); }

  void findTests() {
    for (auto [left, right] : comparisons) {
      if (!budget.spend(nodes[left].holds.constants.size() +
                        nodes[right].holds.constants.size()))
        return;
      nodes[left].tests.add(nodes[right].holds);
      nodes[right].tests.add(nodes[left].holds);
    }
    spread(&Node::tests, &Node::predecessors);
  }

  std::vector<Node> nodes;
  std::map<Slot, uint32_t> slots;
  std::vector<std::pair<uint32_t, uint32_t>> comparisons;
  /// The channels of the outputs that may bring in a name.
  std::vector<uint32_t> outlets;
  uint32_t anyName = 0;
  Budget budget{bounds::flowWork};
};

/// What is sent on a public channel may also be received within the process.
void addPublicPrefixes(const pi::Module &module, const NameFlow &flow,
                       Graph &graph) {
  bool makesPublicNames = llvm::any_of(module.terms, [&](const pi::Term &term) {
    return term.kind == pi::TermKind::Restrict &&
           llvm::any_of(term.names, [&](pi::NameId name) {
             return flow.mayBePublic(name);
           });
  });
  // These stand for the senders whose channel is not known.
  std::map<std::pair<size_t, size_t>, uint32_t> strangers;
  for (pi::TermId id : module.terms.ids()) {
    const pi::Term &term = module[id];
    if (!term.isPrefix() || term.names.empty() || !flow.isReached(id))
      continue;
    NameSet channels = graph.nodes[term.channel.index()].holds;
    bool isInput = term.kind == pi::TermKind::Input;
    if (!isInput && makesPublicNames &&
        llvm::any_of(term.names, [&](pi::NameId name) {
          return graph.nodes[name.index()].holds.isOpen;
        }))
      graph.outlets.push_back(term.channel.index());
    for (size_t i = 0; i < term.names.size() && !graph.budget.isSpent(); ++i) {
      uint32_t name = term.names[i].index();
      auto join = [&](std::optional<std::string> channel) {
        Slot slot{std::move(channel), term.names.size(), i};
        uint32_t node = graph.nodeOf(graph.slots, slot);
        graph.connect(isInput ? node : name, isInput ? name : node);
      };
      for (StringRef channel : channels.constants)
        join(channel.str());
      bool isPublic = channels.isOpen || !channels.constants.empty();
      if (isInput ? channels.isOpen : isPublic)
        join(std::nullopt);
      uint32_t stranger = graph.nodeOf(strangers, {term.names.size(), i});
      if (isInput && isPublic)
        graph.connect(stranger, name);
      else if (channels.isOpen)
        graph.connect(name, stranger);
    }
  }
}

void addProcess(const pi::Module &module, Graph &graph) {
  for (const pi::Name &name : module.names)
    graph.add(name.isConstant ? NameSet{{name.spelling}} : NameSet());
  graph.anyName = graph.add({.isOpen = true});
  NameFlow flow(module);
  std::map<std::tuple<pi::NameId, size_t, size_t>, uint32_t> mailboxes;
  for (pi::TermId id : module.terms.ids()) {
    const pi::Term &term = module[id];
    if (term.kind == pi::TermKind::Match || term.kind == pi::TermKind::Mismatch)
      graph.comparisons.emplace_back(term.names[0].index(),
                                     term.names[1].index());
    if (term.kind == pi::TermKind::Call)
      for (auto [argument, parameter] :
           llvm::zip(term.names, module[term.callee].parameters))
        graph.connect(argument.index(), parameter.index());
    if (term.kind == pi::TermKind::Restrict)
      for (pi::NameId name : term.names)
        graph.nodes[name.index()].holds.isOpen = flow.mayBePublic(name);
    if (!term.channel.isValid() || !flow.isReached(id))
      continue;
    graph.comparisons.emplace_back(term.channel.index(), graph.anyName);
    bool isInput = term.kind == pi::TermKind::Input;
    for (size_t i = 0; i < term.names.size() && !graph.budget.isSpent(); ++i) {
      uint32_t name = term.names[i].index();
      if (isInput && flow.mayBePublic(term.channel))
        graph.nodes[name].holds.isOpen = true;
      for (pi::NameId source : flow.sourcesOf(term.channel)) {
        uint32_t box = graph.nodeOf(mailboxes, {source, term.names.size(), i});
        graph.connect(isInput ? box : name, isInput ? name : box);
      }
    }
  }
  graph.findHoldings();
  addPublicPrefixes(module, flow, graph);
  graph.findTests();
}

struct MachineGraph {
  uint32_t nodeOf(rtm::Name name) {
    return name.isVariable() ? graph.nodeOf(variables, name.key())
                             : name.constant().index();
  }
  uint32_t parameterOf(const rtm::Term &term, bool isSymbol, size_t position) {
    return graph.nodeOf(parameters,
                        {term.tag, isSymbol, term.names.size(), position});
  }
  /// A name that is known already is compared with what comes `from` there.
  void bind(uint32_t from, rtm::Name name) {
    if (!name.isVariable() || variables.count(name.key()) != 0)
      graph.comparisons.emplace_back(from, nodeOf(name));
    else
      graph.connect(from, nodeOf(name));
  }
  void addWritten(const rtm::Term &term, bool isSymbol) {
    for (size_t i = 0; i < term.names.size(); ++i)
      graph.connect(nodeOf(term.names[i]), parameterOf(term, isSymbol, i));
  }

  /// Returns false if the rule chooses a name unseen, or may extrude an old
  /// one.
  bool addRule(const rtm::Rule &rule) {
    variables.clear();
    for (const rtm::Term *term : {&rule.source, &rule.read.term})
      for (size_t i = 0; i < term->names.size(); ++i)
        bind(parameterOf(*term, term != &rule.source, i), term->names[i]);
    auto isNew = [&](rtm::Name name) {
      return name.isVariable() && variables.count(name.key()) == 0;
    };
    const rtm::Label &label = rule.label;
    if (label.kind != ActionKind::Tau) {
      if (isNew(label.channel))
        return false;
      graph.comparisons.emplace_back(nodeOf(label.channel), graph.anyName);
    }
    // A name that is new to all that the machine holds tells it nothing.
    SmallVector<rtm::Name> made;
    for (size_t i = 0; i < label.objects.size(); ++i) {
      auto [name, isExtruded] = label.objects[i];
      if (label.kind == ActionKind::Input) {
        Slot slot{{}, label.objects.size(), i};
        if (!label.channel.isVariable())
          slot.channel = machine.constants[label.channel.constant()];
        uint32_t node = graph.nodeOf(graph.slots, slot);
        graph.nodes[node].holds.isOpen = true;
        bind(node, name);
        continue;
      }
      auto isFresh = [object = name](rtm::Guard guard) {
        return guard.kind == rtm::Guard::Kind::Fresh && guard.left == object;
      };
      if (isExtruded && (hasNamesOnTape || !isNew(name) ||
                         llvm::none_of(rule.guards, isFresh)))
        return false;
      if (isExtruded)
        made.push_back(name);
      if (isNew(name)) {
        graph.outlets.push_back(nodeOf(label.channel));
        bind(isExtruded ? graph.anyName : choice, name);
      }
    }
    bool guesses = false;
    rule.forEachName([&](rtm::Name name) { guesses |= isNew(name); });
    addWritten(rule.target, false);
    addWritten(rule.write.term, true);
    for (auto [kind, left, right] : rule.guards)
      if (kind != rtm::Guard::Kind::Fresh)
        graph.comparisons.emplace_back(nodeOf(left), nodeOf(right));
      else if (!llvm::is_contained(made, left))
        for (auto [key, node] : variables)
          graph.comparisons.emplace_back(node, graph.anyName);
    return !guesses;
  }

  /// Returns false if no slot of the machine may be symbolic.
  bool addMachine() {
    for (StringRef constant : machine.constants)
      graph.add({{constant}});
    graph.anyName = graph.add({.isOpen = true});
    choice = graph.add({.isOpen = true});
    addWritten(machine.initial, false);
    if (!llvm::all_of(machine.rules, [&](auto &rule) { return addRule(rule); }))
      return false;
    graph.findHoldings();
    graph.findTests();
    return !NameSet().add(graph.nodes[choice].tests);
  }

  const rtm::Machine &machine;
  Graph &graph;
  bool hasNamesOnTape = llvm::any_of(machine.rules, [](const rtm::Rule &rule) {
    return !rule.write.term.names.empty();
  });
  std::map<std::tuple<rtm::TagId, bool, size_t, size_t>, uint32_t> parameters{};
  /// Those of the rule in hand.
  std::map<uint32_t, uint32_t> variables{};
  /// The names that an output chooses come from here.
  uint32_t choice = 0;
};

} // namespace

std::optional<InputTests> flow::findInputTests(ArrayRef<ModelRef> models) {
  InputTests tests;
  for (ModelRef model : models) {
    Graph graph;
    if (model.process())
      addProcess(*model.process(), graph);
    if ((model.machine() &&
         !MachineGraph{*model.machine(), graph}.addMachine()) ||
        graph.budget.isSpent())
      return std::nullopt;
    // The outputs of a process have slots too, from which nothing may flow.
    for (const auto &[slot, node] : graph.slots)
      if (!graph.nodes[node].successors.empty() || model.machine())
        tests.slots[slot].add(graph.nodes[node].tests);
    for (uint32_t channel : graph.outlets)
      tests.outlets.add(graph.nodes[channel].holds);
  }
  return tests;
}
