#include "Flow/Warnings.h"

#include "Flow/NameFlow.h"
#include "Support/Places.h"

#include "llvm/ADT/StringSet.h"

using namespace rtmpi;
using namespace rtmpi::flow;
using namespace rtmpi::pi;

/// Whether each term is likely to be dead on purpose.
using Excuses = IndexVector<TermId, char>;

/// An alternative is excused if its sum may act in another way. Children come
/// before their parents, so each direction is one loop.
static void excuseAlternatives(const Module &module, const NameFlow &flow,
                               Excuses &isExcused) {
  IndexVector<TermId, char> mayAct(module.terms.size());
  for (TermId id : module.terms.ids()) {
    const Term &term = module[id];
    mayAct[id] =
        term.isPrefix() ? flow.mayFire(id) : term.kind == TermKind::Call;
    if (!term.isPrefix())
      for (TermId child : term.children)
        mayAct[id] |= mayAct[child];
  }
  for (size_t i = module.terms.size(); i-- > 0;) {
    TermId id(i);
    if (!module[id].isPrefix())
      for (TermId child : module[id].children)
        isExcused[child] =
            isExcused[id] != 0 ||
            (module[id].kind == TermKind::Sum && mayAct[id] != 0);
  }
}

/// `a.new w.w<x>` is a way to hold on to `x` and do nothing. But if `w` is
/// also a constant, the scope of the `new` was probably meant to be wider.
static void excusePlaceholders(const Module &module, Excuses &isExcused) {
  llvm::StringSet<> constants;
  for (NameId constant : module.constants())
    constants.insert(module[constant].spelling);
  for (const Term &before : module.terms) {
    if (!before.isPrefix() || module[before.body()].kind != TermKind::Restrict)
      continue;
    const Term &restriction = module[before.body()];
    const Term &output = module[restriction.body()];
    if (output.kind == TermKind::Output && !output.names.empty() &&
        restriction.names.back() == output.channel &&
        module[output.body()].kind == TermKind::Nil &&
        !constants.contains(module[output.channel].spelling))
      isExcused[restriction.body()] = 1;
  }
}

/// The process of a machine halts by calling a state that has no rules, and has
/// a whole tape even if it needs only a part. So prefixes on its own channels
/// are excused. The spellings are those of Passes/RtmToPi, also in the core
/// calculus, but for a number that keeps them apart from other names.
static void excuseMachineParts(const Module &module, const NameFlow &flow,
                               Excuses &isExcused) {
  constexpr StringRef control[] = {"blank", "read", "write", "left", "right"};
  constexpr StringRef tape[] = {"l",    "r",        "u",        "cell",
                                "head", "growLeft", "growRight"};
  auto stemOf = [&](NameId name) {
    return StringRef(module[name].spelling).rtrim("_0123456789");
  };
  llvm::DenseSet<NameId> own;
  for (const Term &term : module.terms)
    if (term.kind == TermKind::Restrict &&
        llvm::all_of(control, [&](StringRef stem) {
          return llvm::is_contained(llvm::map_range(term.names, stemOf), stem);
        }))
      own.insert(term.names.begin(), term.names.end());
  if (own.empty())
    return;
  for (TermId id : module.terms.ids())
    if (module[id].channel.isValid() &&
        llvm::any_of(flow.sourcesOf(module[id].channel), [&](NameId source) {
          return own.contains(source) ||
                 llvm::is_contained(tape, stemOf(source));
        }))
      isExcused[id] = 1;
}

static void warnOfLonePrefixes(const Module &module, const NameFlow &flow,
                               Diagnostics &diagnostics) {
  Excuses isExcused(module.terms.size());
  excuseAlternatives(module, flow, isExcused);
  excusePlaceholders(module, isExcused);
  excuseMachineParts(module, flow, isExcused);
  // The first input and the first output that are reached, for each source.
  llvm::DenseMap<NameId, TermId> inputs, outputs;
  // A prefix of a family is dead only if it is so in every instance. A term
  // without a place is a part of an imported machine.
  SeenPlaces settled;
  settled.insert(SMLoc());
  for (TermId id : module.terms.ids()) {
    const Term &term = module[id];
    if (flow.mayFire(id))
      settled.insert(term.loc);
    if (term.channel.isValid() && flow.isReached(id))
      for (NameId source : flow.sourcesOf(term.channel))
        (term.kind == TermKind::Input ? inputs : outputs)
            .try_emplace(source, id);
  }
  for (TermId id : module.terms.ids()) {
    if (!flow.isReached(id) || flow.mayFire(id))
      continue;
    const Term &prefix = module[id];
    bool isInput = prefix.kind == TermKind::Input;
    // This would be a partner of the dead prefix but for its length.
    TermId misfit;
    for (NameId source : flow.sourcesOf(prefix.channel))
      if (!misfit.isValid())
        misfit = (isInput ? outputs : inputs).lookup(source);
    if ((!misfit.isValid() && isExcused[id] != 0) ||
        !settled.insert(prefix.loc))
      continue;
    std::string start = isInput
                            ? "this input can never happen: nothing sends "
                            : "this output can never happen: nothing receives ";
    if (misfit.isValid())
      start += counted(prefix.names.size(), "name") + " ";
    diagnostics.warning(prefix.loc,
                        start + "on the private channel " +
                            quoteExcerpt(module[prefix.channel].spelling));
    if (misfit.isValid())
      diagnostics.note(
          module[misfit].loc,
          (isInput ? "this output sends " : "this input receives ") +
              counted(module[misfit].names.size(), "name"));
  }
}

/// After `c(x : S)`, a name outside S is a dead end, and the environment may
/// send any name.
static void warnOfOpenInputs(const Module &module, const NameFlow &flow,
                             Diagnostics &diagnostics) {
  // The first term is a leaf, and so counts as reached only if the analysis has
  // given up. It then calls every name public.
  bool isPrecise = !flow.isReached(TermId(0));
  SeenPlaces reported;
  for (TermId id : module.terms.ids()) {
    const Term &input = module[id];
    if (input.kind != TermKind::Input || !flow.isReached(id) ||
        llvm::none_of(input.names,
                      [&](NameId name) { return module[name].isTyped; }))
      continue;
    const Name &channel = module[input.channel];
    bool isOpen =
        isPrecise ? flow.mayBePublic(input.channel) : channel.isConstant;
    if (!isOpen || !reported.insert(input.loc))
      continue;
    diagnostics.warning(input.loc,
                        "the environment may send any name on " +
                            quoteExcerpt(channel.spelling) +
                            ", and one outside the set leads to '0'; for a "
                            "choice of the environment, give each value a "
                            "channel, as in 'sum v : S.c[v]'");
  }
}

void flow::warnOfDeadPrefixes(const Module &module, Diagnostics &diagnostics) {
  NameFlow flow(module);
  if (flow.hasDeadPrefixes())
    warnOfLonePrefixes(module, flow, diagnostics);
  warnOfOpenInputs(module, flow, diagnostics);
}
