// The nodes of the term are first listed in prefix order, and then built from
// the last to the first, so that neither phase recurses.

#include "Semantics/Process/Display/Decompiler.h"

#include "IR/Pi/PiText.h"
#include "IR/Spelling.h"
#include "Semantics/Process/Steps/Offers.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::sem;
using pi::TermKind;

namespace {

const std::map<Instruction::Op, TermKind> kindOf = {
    {Instruction::Nil, TermKind::Nil},
    {Instruction::Restrict, TermKind::Restrict},
    {Instruction::Match, TermKind::Match},
    {Instruction::Mismatch, TermKind::Mismatch},
    {Instruction::Sum, TermKind::Sum},
    {Instruction::Parallel, TermKind::Parallel},
    {Instruction::Replicate, TermKind::Replicate}};

struct Decompiler {
  using NameIds = SmallVector<pi::NameId, 2>;
  struct Frame {
    const Body *body;
    size_t next;
    NameIds environment;
  };

  /// Its children are filled in by `build`.
  pi::Term &list(TermKind kind, size_t childCount, NameIds names = {}) {
    nodes.push_back({kind, {}, {}, std::move(names), {}, {}});
    nodes.back().children.resize(childCount);
    return nodes.back();
  }

  void listGroup(ArrayRef<uint32_t> atoms, TermKind kind, NameIds restricted) {
    size_t agendaBefore = agenda.size();
    for (uint32_t id : llvm::reverse(atoms)) {
      Atom atom = soup.atoms[id];
      if (soup.headOf(atom).kind() == Head::LocalName)
        restricted.push_back(nameOf(soup.subjectOf(atom)));
      else
        agenda.append(std::min<size_t>(atom.count, mostNodes), id);
    }
    list(TermKind::Restrict, 1, std::move(restricted));
    list(kind, agenda.size() - agendaBefore);
  }

  void listAtom(uint32_t atom) {
    Head head = soup.headOf(soup.atoms[atom]);
    if (head.isReplicated() || head.kind() == Head::Replication)
      list(TermKind::Replicate, 1);
    if (head.kind() != Head::Choice)
      return listGroup(
          tree.childrenOf(atom),
          head.kind() == Head::Sum ? TermKind::Sum : TermKind::Parallel, {});
    if (auto call = recognizer.recognize(soup, atom); call && call->arguments)
      return listCall(call->callee, namesOf(*call->arguments));
    size_t sum = nodes.size();
    list(TermKind::Sum, 0);
    forEachOffer(program, soup, atom, [&](Offer offer) {
      nodes[sum].children.emplace_back();
      listPrefix(offer.prefix,
                 namesOf({offer.slotsIn(soup),
                          program.prefixes[offer.prefix].slotCount}));
    });
  }

  void listPrefix(PrefixId id, NameIds slots) {
    enterPrefix(id, std::move(slots));
    while (!frames.empty()) {
      Frame &frame = frames.back();
      if (frame.next == frame.body->code.size() || nodes.size() > mostNodes) {
        frames.pop_back();
        continue;
      }
      const auto &[op, argument, operands] = frame.body->code[frame.next++];
      NameIds names = namesOf(operands, &frame.environment);
      if (op == Instruction::Prefix)
        enterPrefix(PrefixId(argument), std::move(names));
      else if (op == Instruction::Call)
        listCall(pi::DefinitionId(argument), std::move(names));
      else if (op == Instruction::Nil || op == Instruction::Sum ||
               op == Instruction::Parallel)
        list(kindOf.at(op), argument, std::move(names));
      else if (op != Instruction::Close)
        list(kindOf.at(op), 1, std::move(names));
    }
  }

  void enterPrefix(PrefixId id, NameIds environment) {
    const CompiledPrefix &prefix = program.prefixes[id];
    for (pi::NameId binder : prefix.continuation.binders)
      environment.push_back(module.binder((*program.module)[binder].spelling));
    list((*program.module)[prefix.sources.front()].kind, 1,
         namesOf(prefix.objects, &environment));
    if (prefix.kind != ActionKind::Tau)
      nodes.back().channel = namesOf(prefix.channel, &environment).front();
    frames.push_back({&prefix.continuation, 0, std::move(environment)});
  }

  void listCall(pi::DefinitionId callee, NameIds arguments) {
    auto [entry, isNew] = callees.try_emplace(callee);
    if (isNew) {
      const pi::Definition &original = (*program.module)[callee];
      entry->second = module.declare(original.name);
      if (instances == CallStyle::AsWritten)
        module.definitions[entry->second].label = original.label;
    }
    list(TermKind::Call, 0, std::move(arguments)).callee = entry->second;
  }

  /// Lists the `agenda` first. The term is invalid if it has too many nodes.
  pi::TermId build() {
    while (!agenda.empty() && nodes.size() <= mostNodes)
      listAtom(agenda.pop_back_val());
    if (nodes.size() > mostNodes)
      return {};
    SmallVector<pi::TermId> built;
    for (pi::Term &node : llvm::reverse(nodes)) {
      for (pi::TermId &child : node.children)
        child = built.pop_back_val();
      // These three leave out an operator that has nothing to do.
      if (node.kind == TermKind::Restrict)
        built.push_back(module.restrict(node.names, node.body()));
      else if (node.kind == TermKind::Sum)
        built.push_back(module.sum(node.children));
      else if (node.kind == TermKind::Parallel)
        built.push_back(module.parallel(node.children));
      else
        built.push_back(module.terms.add(std::move(node)));
    }
    nodes.clear();
    return built.back();
  }

  SmallVector<Name> outermostNames() const {
    std::set<Name> names;
    for (Atom atom : soup.atoms)
      for (Name word : soup.wordsOf(atom))
        if (atom.count != 0 && word.isPrivate())
          names.insert(word);
    for (Atom atom : soup.atoms)
      if (soup.headOf(atom).kind() != Head::Choice)
        names.erase(soup.subjectOf(atom));
    return {names.begin(), names.end()};
  }

  pi::NameId nameOf(Name name) {
    auto [entry, isNew] = nameIds.try_emplace(name.bits());
    if (isNew && name.isPrivate())
      entry->second =
          module.binder(spellPrivate ? spellPrivate(name)
                                     : "p" + std::to_string(++privateCount));
    else if (isNew)
      entry->second = module.constant(spell(name));
    return entry->second;
  }

  /// Without an environment, `names` are those of the soup, not operands.
  NameIds namesOf(ArrayRef<Name> names, const NameIds *environment = nullptr) {
    NameIds ids;
    for (Name name : names)
      ids.push_back(environment && !name.isFixed()
                        ? (*environment)[name.index()]
                        : nameOf(name));
    return ids;
  }

  const Soup &soup;
  const Program &program;
  const CallRecognizer &recognizer;
  NameSpeller spell, spellPrivate;
  size_t mostNodes = SIZE_MAX;
  CallStyle instances = CallStyle::AsWritten;
  ScopeTree tree{soup};

  pi::Module module = {};
  llvm::DenseMap<uint32_t, pi::NameId> nameIds{0};
  llvm::DenseMap<pi::DefinitionId, pi::DefinitionId> callees{0};
  unsigned privateCount = 0;
  std::vector<pi::Term> nodes = {};
  /// Atoms still to list, the next one last.
  SmallVector<uint32_t> agenda = {};
  std::vector<Frame> frames = {};
};

} // namespace

Components sem::decompileComponents(const Soup &soup,
                                    const CallRecognizer &recognizer,
                                    NameSpeller spell) {
  Decompiler decompiler{soup, recognizer.program, recognizer, spell, spell};
  pi::Module &module = decompiler.module;
  Components result;
  for (Name name : decompiler.outermostNames()) {
    decompiler.nameIds[name.bits()] = module.constant(spell(name));
    result.restricted.push_back(spellPiName(spell(name)));
  }
  for (uint32_t root : decompiler.tree.roots()) {
    decompiler.agenda = {root};
    pi::TermId term = decompiler.build();
    result.parts.push_back(
        {root, pi::toText(module, term), module[term].kind == TermKind::Sum});
  }
  return result;
}

std::optional<std::string> sem::decompile(const Soup &soup,
                                          const CallRecognizer &recognizer,
                                          NameSpeller spell, size_t mostNodes,
                                          NameSpeller spellPrivate,
                                          CallStyle instances) {
  Decompiler decompiler{soup,         recognizer.program, recognizer, spell,
                        spellPrivate, mostNodes,          instances};
  decompiler.listGroup(decompiler.tree.roots(), TermKind::Parallel,
                       decompiler.namesOf(decompiler.outermostNames()));
  if (pi::TermId term = decompiler.build(); term.isValid())
    return pi::toText(decompiler.module, term);
  return std::nullopt;
}
