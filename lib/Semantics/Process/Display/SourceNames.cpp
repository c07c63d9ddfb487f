#include "Semantics/Process/Display/SourceNames.h"

#include "Semantics/Process/Steps/Offers.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;
using pi::TermKind;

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

/// A tag's first slot is its channel.
static constexpr uint32_t taggedSlot = 1;

/// While `init` is only a call, replaces it by the body. Returns its term.
static pi::TermId inlineInitialCalls(Program &program) {
  const pi::Module &module = *program.module;
  pi::TermId root = module.init;
  for (; module[root].kind == TermKind::Call;
       root = module[module[root].callee].body) {
    auto constants = program.init.code.front().operands;
    program.init = program.definitions[module[root].callee];
    for (Instruction &instruction : program.init.code)
      for (Operand &operand : instruction.operands)
        if (operand.isFree() && operand.index() < constants.size())
          operand = constants[operand.index()];
  }
  return root;
}

/// These restrictions run exactly once.
static llvm::DenseSet<pi::NameId> findOutermostNames(const pi::Module &module,
                                                     pi::TermId root) {
  llvm::DenseSet<pi::NameId> names;
  auto enter = [&](pi::TermId id) {
    const pi::Term &term = module[id];
    if (term.kind == TermKind::Restrict)
      names.insert(term.names.begin(), term.names.end());
    return term.kind == TermKind::Restrict || term.kind == TermKind::Parallel;
  };
  pi::walk(module, root, enter, [](pi::TermId) {});
  return names;
}

static CompiledPrefix makeTag(pi::NameId name) {
  CompiledPrefix tag;
  tag.kind = ActionKind::Output;
  tag.channel = Name::free(0);
  tag.slotCount = tag.continuation.environmentSize = taggedSlot + 1;
  tag.sourceNames.assign(tag.slotCount, name);
  return tag;
}

void sem::addNameTags(Program &program) {
  pi::TermId root = inlineInitialCalls(program);
  llvm::DenseSet<pi::NameId> names = findOutermostNames(*program.module, root);
  Body &init = program.init;
  Operand channel = Name::free(init.environmentSize++);
  init.code.push_back({Instruction::Restrict, 0, {channel}});
  for (uint32_t entry = 0; entry < init.binders.size(); ++entry) {
    if (!names.contains(init.binders[entry]))
      continue;
    init.code.push_back({Instruction::Prefix,
                         static_cast<uint32_t>(program.prefixes.size()),
                         {channel, Name::free(entry)}});
    program.prefixes.add(makeTag(init.binders[entry]));
  }
}

std::vector<std::string> sem::takeNameTags(const Program &program, Soup &soup) {
  std::vector<std::string> spellings(soup.privateCount);
  llvm::erase_if(soup.atoms, [&](Atom atom) {
    Head head = soup.headOf(atom);
    if (head.kind() != Head::Choice ||
        !program.prefixes[head.prefix()].sources.empty())
      return false;
    pi::NameId binder = program.prefixes[head.prefix()].sourceNames[taggedSlot];
    if (Name name = soup.wordsOf(atom)[1 + taggedSlot]; name.isPrivate())
      spellings[name.index()] = (*program.module)[binder].spelling;
    return true;
  });
  return spellings;
}
