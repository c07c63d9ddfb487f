// A context-insensitive flow analysis (0-CFA), as a graph along whose edges
// sources flow to a fixed point.
//
// 1. Reaching a term gives each `new` its own source, joins the arguments of a
//    call to the parameters, and lets the outermost prefixes wait.
// 2. Each source has a mailbox for each length of tuple. An output whose
//    channel may hold the source feeds the mailbox, and an input is fed by it.
// 3. A prefix fires once its mailbox has both, or its channel may be public.
//    Firing reaches the continuation.
// 4. What is sent on a public channel escapes. A source that escapes counts as
//    public from its `new` on, and so wherever it flows.
// 5. At the end, uses flow backwards from the prefixes that fire. The
//    environment may put what escapes to any use.
//
// The worst case is cubic, which is why the work is bounded.

#include "Flow/NameFlow.h"

#include "Support/Bounds.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::flow;
using namespace rtmpi::pi;

/// The source that stands for all the names that the environment knows.
static constexpr NameId outside{};

class NameFlow::Solver {
public:
  Solver(const Module &module, NameFlow &result)
      : module(module), result(result), isCalled(module.definitions.size()),
        budget(bounds::flowWork +
               bounds::flowWorkPerTerm *
                   (module.terms.size() + module.names.size())) {
    environment = addNodes(module.names.size() + 1) + module.names.size();
  }

  /// Returns false if the work runs out.
  bool run() {
    for (NameId constant : module.constants()) {
      addSource(constant.index(), outside);
      if (result.received.isValid())
        addSource(constant.index(), constant);
    }
    unreached.push_back(module.init);
    while (!budget.isSpent() && !(unreached.empty() && unpropagated.empty())) {
      if (!unreached.empty()) {
        reach(unreached.pop_back_val());
        continue;
      }
      auto [node, source] = unpropagated.pop_back_val();
      propagate(node, source);
    }
    if (!budget.isSpent())
      findUses();
    return !budget.isSpent();
  }

private:
  struct Links {
    SmallVector<uint32_t, 1> successors, predecessors;
    /// The reached prefixes that have this variable as their channel.
    SmallVector<TermId, 1> prefixes;
  };
  struct Mailbox {
    uint32_t firstNode = 0;
    /// The inputs and the outputs, as long as only one of the two kinds exists.
    SmallVector<TermId, 1> waiting;
    bool hasInput = false, hasOutput = false;
  };

  uint32_t addNodes(size_t count) {
    size_t first = links.size();
    links.resize(first + count);
    result.nodes.resize(first + count);
    return first;
  }

  void addSource(uint32_t node, NameId source) {
    if (budget.spend() && known.insert({node, source.index()}).second)
      unpropagated.emplace_back(node, source);
  }

  void addEdge(uint32_t from, uint32_t to) {
    budget.spend();
    links[from].successors.push_back(to);
    links[to].predecessors.push_back(from);
    for (NameId source : result.nodes[from].sources)
      addSource(to, source);
  }

  void propagate(uint32_t node, NameId source) {
    result.nodes[node].sources.push_back(source);
    for (uint32_t next : links[node].successors)
      addSource(next, source);
    if (node == environment && source != outside)
      addSource(source.index(), outside);
    // Connecting adds nodes, which may move the list.
    for (size_t i = 0; i < links[node].prefixes.size() && !budget.isSpent();
         ++i)
      connect(links[node].prefixes[i], source);
  }

  void reach(TermId root) {
    walk(module, root, [&](TermId id) {
      const Term &term = module[id];
      if (term.isPrefix()) {
        reachPrefix(id);
      } else if (term.kind == TermKind::Restrict) {
        for (NameId binder : term.names)
          addSource(binder.index(), binder);
      } else if (term.kind == TermKind::Call) {
        const Definition &callee = module[term.callee];
        for (auto [argument, parameter] :
             llvm::zip(term.names, callee.parameters))
          addEdge(argument.index(), parameter.index());
        if (!isCalled[term.callee])
          unreached.push_back(callee.body);
        isCalled[term.callee] = true;
      }
      return !term.isPrefix();
    });
  }

  void reachPrefix(TermId prefix) {
    const Term &term = module[prefix];
    result.progress[prefix] = Progress::Waits;
    if (term.kind == TermKind::Tau)
      return fire(prefix);
    if (term.kind == TermKind::Output) {
      uint32_t sent = result.firstSent[prefix] = addNodes(term.names.size());
      for (NameId object : term.names)
        addEdge(object.index(), sent++);
    }
    uint32_t channel = term.channel.index();
    links[channel].prefixes.push_back(prefix);
    for (size_t i = 0;
         i < result.nodes[channel].sources.size() && !budget.isSpent(); ++i)
      connect(prefix, result.nodes[channel].sources[i]);
  }

  void connect(TermId prefix, NameId source) {
    if (source == outside)
      return connectToEnvironment(prefix);
    budget.spend();
    const Term &term = module[prefix];
    auto [entry, isNew] = mailboxes.try_emplace({source, term.names.size()});
    Mailbox &mailbox = entry->second;
    if (isNew)
      mailbox.firstNode = addNodes(term.names.size());
    bool isInput = term.kind == TermKind::Input;
    for (uint32_t i = 0; i < term.names.size(); ++i) {
      if (isInput)
        addEdge(mailbox.firstNode + i, term.names[i].index());
      else
        addEdge(result.firstSent[prefix] + i, mailbox.firstNode + i);
    }
    (isInput ? mailbox.hasInput : mailbox.hasOutput) = true;
    mailbox.waiting.push_back(prefix);
    while (mailbox.hasInput && mailbox.hasOutput && !mailbox.waiting.empty())
      fire(mailbox.waiting.pop_back_val());
  }

  void connectToEnvironment(TermId prefix) {
    const Term &term = module[prefix];
    for (uint32_t i = 0; i < term.names.size(); ++i) {
      if (term.kind == TermKind::Input && result.received.isValid())
        addSource(term.names[i].index(), result.received);
      if (term.kind == TermKind::Input)
        addSource(term.names[i].index(), outside);
      else
        addEdge(result.firstSent[prefix] + i, environment);
    }
    fire(prefix);
  }

  void fire(TermId prefix) {
    if (std::exchange(result.progress[prefix], Progress::Fires) !=
        Progress::Fires)
      unreached.push_back(module[prefix].body());
  }

  void findUses() {
    SmallVector<uint32_t> changed;
    auto addUses = [&](uint32_t node, Uses uses) {
      if (result.nodes[node].uses.add(uses))
        changed.push_back(node);
    };
    addUses(environment, Uses::all());
    for (TermId id : module.terms.ids()) {
      const Term &term = module[id];
      if (result.mayFire(id) && term.kind != TermKind::Tau)
        addUses(term.channel.index(),
                Uses::of(term.kind == TermKind::Input ? ActionKind::Input
                                                      : ActionKind::Output,
                         term.names.size()));
    }
    while (!changed.empty()) {
      uint32_t node = changed.pop_back_val();
      for (uint32_t before : links[node].predecessors)
        addUses(before, result.nodes[node].uses);
    }
  }

  const Module &module;
  NameFlow &result;
  std::vector<Links> links;
  uint32_t environment;
  llvm::DenseMap<std::pair<NameId, size_t>, Mailbox> mailboxes;
  IndexVector<DefinitionId, bool> isCalled;

  /// A source joins the list of its node only when it is propagated.
  llvm::DenseSet<std::pair<uint32_t, uint32_t>> known;
  SmallVector<std::pair<uint32_t, NameId>> unpropagated;
  SmallVector<TermId> unreached;
  Budget budget;
};

NameFlow::NameFlow(const Module &module, bool tellsConstantsApart)
    : progress(module.terms.size(), Progress::Unreached),
      firstSent(module.terms.size()),
      received(tellsConstantsApart ? NameId(module.names.size()) : NameId()) {
  hasGivenUp = !Solver(module, *this).run();
}

bool NameFlow::hasDeadPrefixes() const {
  return !hasGivenUp && llvm::is_contained(progress, Progress::Waits);
}

bool NameFlow::mayBePublic(NameId variable) const {
  return hasGivenUp ||
         llvm::is_contained(nodes[variable.index()].sources, outside);
}

bool NameFlow::mayComeFromOutside(NameId variable) const {
  return hasGivenUp ||
         llvm::is_contained(nodes[variable.index()].sources, received);
}

SmallVector<NameId> NameFlow::sourcesOf(NameId variable) const {
  SmallVector<NameId> sources;
  for (NameId source : nodes[variable.index()].sources)
    if (source != outside)
      sources.push_back(source);
  return sources;
}
