#include "Semantics/Story/Projection.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Projection::Projection(const Program &real, const ProcessSystem::Code &searched,
                       const Universe &universe)
    : firing(searched.program, &*searched.slotUses, UINT64_MAX,
             InertSteps::SkipFreely, Garbage::Drop),
      program(real), images(real.prefixes.size()) {
  const pi::Module &module = *real.module;
  IndexVector<pi::TermId, PrefixId> prefixOf(module.terms.size());
  for (PrefixId id : real.prefixes.ids())
    prefixOf[real.prefixes[id].sources.front()] = id;
  for (PrefixId id : searched.program.prefixes.ids()) {
    const CompiledPrefix &prefix = searched.program.prefixes[id];
    auto next = prefix.sourceNames.begin();
    for (pi::TermId source : prefix.sources) {
      ArrayRef<pi::NameId> held = real.prefixes[prefixOf[source]].sourceNames;
      Instruction &image = images[prefixOf[source]];
      image = {Instruction::Prefix, id.index(), {}};
      for (uint32_t i = 0; i < prefix.slotCount; ++i, ++next)
        image.operands.push_back(
            module[*next].isConstant
                ? *universe.findConstant(module[*next].spelling)
                : Name::free(llvm::find(held, *next) - held.begin()));
    }
  }
}

/// The private name `i` is entry `i` of the environment.
static Operand operandFor(Name name) {
  return name.isPrivate() ? Name::free(name.index()) : name;
}

void Projection::writeChoice(const Soup &real, uint32_t atom,
                             Body &body) const {
  bool isReplicated = real.headOf(real.atoms[atom]).isReplicated();
  if (isReplicated)
    body.code.push_back({Instruction::Replicate, 0, {}});
  body.code.push_back({Instruction::Sum, 0, {}});
  forEachOffer(program, real, atom, [&](Offer offer) {
    for (Operand &each : body.code.emplace_back(images[offer.prefix]).operands)
      each = operandFor(evaluate(each, offer.slotsIn(real)));
  });
  body.code.insert(body.code.end(), isReplicated ? 2 : 1,
                   {Instruction::Close, 0, {}});
}

/// A sum or a replication may change its form when it loses a prefix. So the
/// state is written as code, which the spawner brings into normal form.
Soup Projection::project(const Soup &real) {
  constexpr Instruction::Op scopes[] = {Instruction::Sum, Instruction::Parallel,
                                        Instruction::Replicate};
  Body body{{}, real.privateCount, {}};
  ScopeTree tree(real);
  SmallVector<uint32_t> agenda(tree.roots().rbegin(), tree.roots().rend());
  while (!agenda.empty()) {
    uint32_t id = agenda.pop_back_val();
    if (id == ScopeTree::none) {
      body.code.push_back({Instruction::Close, 0, {}});
    } else if (Head head = real.headOf(real.atoms[id]); head.isScope()) {
      body.code.push_back({scopes[head.kind()], 0, {}});
      agenda.push_back(ScopeTree::none);
      llvm::append_range(agenda, llvm::reverse(tree.childrenOf(id)));
    } else if (head.kind() == Head::LocalName) {
      body.code.push_back({Instruction::Restrict,
                           0,
                           {operandFor(real.subjectOf(real.atoms[id]))}});
    } else {
      writeChoice(real, id, body);
    }
  }
  Soup image;
  SmallVector<Name> privates;
  while (image.privateCount < real.privateCount)
    privates.push_back(image.newPrivate());
  // The spawner has no limit.
  std::ignore = firing.spawner.spawn(body, privates, {}, image);
  dropGarbage(image);
  return image;
}

/// The canonical form keeps the order within a choice. That order depends on
/// when a summand has become a single prefix.
static void sortAlternatives(const Program &program, Soup &soup, uint32_t id) {
  Atom atom = soup.atoms[id];
  if (soup.headOf(atom).kind() != Head::Choice)
    return;
  Head head = soup.headOf(atom);
  SmallVector<SmallVector<Name>> parts;
  forEachOffer(program, soup, id, [&](Offer offer) {
    const Name *slots = offer.slotsIn(soup);
    parts.push_back({Head(offer.prefix).word()});
    parts.back().append(slots,
                        slots + program.prefixes[offer.prefix].slotCount);
  });
  llvm::stable_sort(parts, [](const auto &left, const auto &right) {
    return std::lexicographical_compare(left.begin(), left.end(), right.begin(),
                                        right.end(), [](Name a, Name b) {
                                          return !a.isPrivate() &&
                                                 (b.isPrivate() || a < b);
                                        });
  });
  Name *first = &soup.words[atom.offset], *next = first;
  for (const SmallVector<Name> &part : parts)
    next = llvm::copy(part, next);
  *first = head.isOwned() ? Head(*first).owned() : *first;
  *first = head.isReplicated() ? Head(*first).replicated() : *first;
}

void Projection::dropGarbage(Soup &image) {
  for (uint32_t id = 0; id < image.atoms.size(); ++id)
    sortAlternatives(firing.spawner.program, image, id);
  for (LawCounts &counts = firing.collector->counts;;) {
    image.mergeEqualAtoms(0);
    llvm::erase_if(image.atoms, [](Atom atom) { return atom.count == 0; });
    counts = {};
    firing.collector->collect(image, 0);
    if (counts == LawCounts())
      return;
  }
}

/// A round is as much as a search skips at once.
bool Projection::rest(Soup &image, uint64_t &work) {
  constexpr unsigned mostRounds = 4;
  for (unsigned round = 0; firing.confluence->findInertStep(image); ++round) {
    if (round == mostRounds || !firing.confluence->advance(image, 0, work))
      return false;
    dropGarbage(image);
  }
  return true;
}
