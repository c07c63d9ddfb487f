// Where the components of a state stand in the source, and what that calls
// them.

#include "Semantics/Process/Display/Decompiler.h"

#include "Semantics/Process/Steps/Offers.h"
#include "Support/Bounds.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;

/// Large enough to be shared out in whole numbers.
static constexpr uint64_t fullVote = uint64_t{1} << 32;

StringRef sem::findSourceSpelling(const Program &program, const Soup &soup,
                                  Name name) {
  std::map<StringRef, uint64_t> votes;
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom)
    forEachOffer(program, soup, atom, [&](Offer offer) {
      const CompiledPrefix &prefix = program.prefixes[offer.prefix];
      for (size_t i = 0; i < prefix.sourceNames.size(); ++i)
        if (const pi::Name &written = (*program.module)[prefix.sourceNames[i]];
            offer.slotsIn(soup)[i % prefix.slotCount] == name &&
            !written.isConstant)
          votes[written.spelling] += fullVote / prefix.sources.size();
    });
  if (votes.empty())
    return "p";
  return std::max_element(votes.begin(), votes.end(), llvm::less_second())
      ->first;
}

using Copies = IndexVector<pi::TermId, PrefixId>;

/// The code of `root` mentions its outermost prefixes, and the names that it
/// restricts, in the order of a walk. The names that it is given come first.
static void relink(Body &body, pi::TermId root, ArrayRef<pi::NameId> given,
                   const pi::Module &module, const Copies &copies) {
  body.binders.assign(given.begin(), given.end());
  auto next = body.code.begin();
  pi::walk(module, root, [&](pi::TermId id) {
    bool restricts = module[id].kind == pi::TermKind::Restrict;
    if (restricts)
      llvm::append_range(body.binders, module[id].names);
    else if (!module[id].isPrefix())
      return true;
    while (next->op !=
           (restricts ? Instruction::Restrict : Instruction::Prefix))
      ++next;
    (next++)->argument = restricts ? id.index() : copies[id].index();
    return restricts;
  });
}

Program sem::separatePrefixes(const Program &shared) {
  const pi::Module &module = *shared.module;
  Program result{&module, {}, shared.definitions, shared.init};
  Copies copies(module.terms.size());
  IndexVector<pi::TermId, pi::DefinitionId> owners(module.terms.size());
  for (pi::DefinitionId owner : module.definitions.ids())
    pi::walk(module, module[owner].body, [&](pi::TermId id) {
      owners[id] = owner;
      return true;
    });
  // A prefix comes after those in its continuation.
  for (const CompiledPrefix &prefix : shared.prefixes) {
    CompiledPrefix pattern = prefix;
    pattern.sources.clear();
    pattern.sourceNames.clear();
    ArrayRef<pi::NameId> names = prefix.sourceNames;
    for (pi::TermId source : prefix.sources) {
      CompiledPrefix copy = pattern;
      copy.sources = {source};
      copy.sourceNames = names.take_front(prefix.slotCount).vec();
      names = names.drop_front(prefix.slotCount);
      copy.definition = owners[source];
      ArrayRef<pi::NameId> received;
      if (prefix.kind == ActionKind::Input)
        received = module[source].names;
      relink(copy.continuation, module[source].body(), received, module,
             copies);
      copies[source] = PrefixId(result.prefixes.size());
      result.prefixes.add(std::move(copy));
    }
  }
  for (pi::DefinitionId id : module.definitions.ids())
    relink(result.definitions[id], module[id].body, module[id].parameters,
           module, copies);
  relink(result.init, module.init, {}, module, copies);
  return result;
}

/// Showing calls is a nicety, so it is kept from becoming quadratic.
static constexpr size_t mostPatternsPerChoice = 256;

/// The prefixes of a choice, and the names in all their slots.
static auto split(const Program &program, const Soup &soup, uint32_t choice) {
  std::vector<PrefixId> prefixes;
  SmallVector<Name> slots;
  forEachOffer(program, soup, choice, [&](Offer offer) {
    prefixes.push_back(offer.prefix);
    slots.append(offer.slotsIn(soup),
                 offer.slotsIn(soup) +
                     program.prefixes[offer.prefix].slotCount);
  });
  return std::pair(std::move(prefixes), std::move(slots));
}

CallRecognizer::CallRecognizer(const Program &program) : program(program) {
  Spawner spawner(program, bounds::shownCallWork);
  for (pi::DefinitionId id : program.definitions.ids()) {
    // The body must be one choice whatever its arguments. A call inside a sum
    // may hide a match, so only plain sums qualify.
    if (llvm::any_of(program.definitions[id].code, [](const Instruction &each) {
          return each.op != Instruction::Prefix &&
                 each.op != Instruction::Sum && each.op != Instruction::Close;
        }))
      continue;
    SmallVector<Name> parameters;
    while (parameters.size() < (*program.module)[id].parameters.size())
      parameters.push_back(Name::free(parameters.size()));
    Soup soup;
    if (!spawner.spawn(program.definitions[id], parameters, {}, soup))
      continue;
    auto [prefixes, slots] = split(program, soup, 0);
    if (auto &alike = patterns[prefixes]; alike.size() < mostPatternsPerChoice)
      alike.push_back({id, std::move(slots)});
  }
}

std::optional<CallRecognizer::Call>
CallRecognizer::recognize(const Soup &soup, uint32_t choice) const {
  auto [prefixes, slots] = split(program, soup, choice);
  auto found = patterns.find(prefixes);
  if (found == patterns.end())
    return std::nullopt;
  for (const auto &[definition, wantedSlots] : found->second) {
    std::map<Name, Name> bound;
    bool fits = true;
    for (auto [wanted, name] : llvm::zip(wantedSlots, slots))
      fits = fits && name == (wanted.isFree()
                                  ? bound.emplace(wanted, name).first->second
                                  : wanted);
    if (fits && bound.size() < (*program.module)[definition].parameters.size())
      return Call{definition, std::nullopt};
    if (fits)
      return Call{definition, llvm::to_vector(llvm::make_second_range(bound))};
  }
  return std::nullopt;
}
