// Compiles the prefixes from the innermost outwards, one level at a time.
//
// 1. Each prefix of the level is drafted with a hole for every use of a name
//    that it does not bind.
// 2. Drafts with equal code form a class, which becomes one compiled prefix.
// 3. Two holes share a slot if they hold the same name in every member of the
//    class (Plotkin's least general generalisation). A hole that always holds
//    the same constant needs no slot.
//
// The cost is the total number of holes.

#include "Semantics/Process/Code/Program.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;
using pi::TermKind;

using NameIds = std::vector<pi::NameId>;

template <typename Visit>
static void forEachOperand(CompiledPrefix &prefix, Visit visit) {
  visit(prefix.channel);
  llvm::for_each(prefix.objects, visit);
  for (Instruction &instruction : prefix.continuation.code)
    llvm::for_each(instruction.operands, visit);
}

/// Replaces holes by `fillings`, and moves the binders behind the slots.
static void fillHoles(CompiledPrefix &prefix, ArrayRef<Operand> fillings) {
  forEachOperand(prefix, [&](Operand &operand) {
    if (operand.isPrivate())
      operand = fillings[operand.index()];
    else if (operand.isFree())
      operand = Name::free(prefix.slotCount + operand.index());
  });
  Body &body = prefix.continuation;
  body.environmentSize = prefix.slotCount + body.binders.size();
}

static std::vector<uint32_t> keyOf(CompiledPrefix &prefix) {
  std::vector<uint32_t> key{
      static_cast<uint32_t>(prefix.kind),
      static_cast<uint32_t>(prefix.objects.size()),
      static_cast<uint32_t>(prefix.continuation.code.size())};
  for (const Instruction &instruction : prefix.continuation.code)
    key.insert(key.end(), {instruction.op, instruction.argument,
                           static_cast<uint32_t>(instruction.operands.size())});
  forEachOperand(prefix,
                 [&](Operand operand) { key.push_back(operand.bits()); });
  return key;
}

static bool usesReceivedNames(const CompiledPrefix &prefix) {
  auto isReceived = [&](Operand operand) {
    return operand.isFree() && operand.index() >= prefix.slotCount &&
           operand.index() < prefix.slotCount + prefix.objects.size();
  };
  return prefix.kind == ActionKind::Input &&
         llvm::any_of(prefix.continuation.code, [&](const Instruction &each) {
           return llvm::any_of(each.operands, isReceived);
         });
}

namespace {

/// Code in which `Name::priv(i)` is hole `i` and `Name::free(i)` binder `i`.
struct Draft {
  pi::TermId source;
  CompiledPrefix prefix = {};
  NameIds holes = {};
};

struct ProgramCompiler {
  struct Use {
    PrefixId prefix;
    NameIds arguments;
  };

  bool isDead(pi::TermId id) const {
    return flow && module[id].isPrefix() && !flow->mayFire(id);
  }
  Operand constant(pi::NameId name) const {
    return *universe.findConstant(module[name].spelling);
  }

  SmallVector<Operand, 4> bind(ArrayRef<pi::NameId> names, Draft &draft) {
    SmallVector<Operand, 4> operands;
    auto &binders = draft.prefix.continuation.binders;
    for (pi::NameId name : names) {
      operands.push_back(binderOperands[name] = Name::free(binders.size()));
      binders.push_back(name);
    }
    return operands;
  }

  SmallVector<Operand, 4> use(ArrayRef<pi::NameId> names, Draft &draft) {
    SmallVector<Operand, 4> operands;
    for (pi::NameId name : names) {
      Operand bound = binderOperands[name];
      operands.push_back(bound.isFree() ? bound
                                        : Name::priv(draft.holes.size()));
      if (!bound.isFree())
        draft.holes.push_back(name);
    }
    holeCount += names.size();
    return operands;
  }

  Instruction draftInstruction(pi::TermId id, Draft &draft) {
    const pi::Term &term = module[id];
    auto childCount = static_cast<uint32_t>(term.children.size());
    switch (isDead(id) ? TermKind::Nil : term.kind) {
    case TermKind::Nil:
      return {Instruction::Nil, 0, {}};
    case TermKind::Tau:
    case TermKind::Input:
    case TermKind::Output:
      return {Instruction::Prefix, compiled[id].prefix.index(),
              use(std::exchange(compiled[id].arguments, {}), draft)};
    case TermKind::Call:
      return {Instruction::Call, term.callee.index(), use(term.names, draft)};
    case TermKind::Restrict:
      return {Instruction::Restrict, 0, bind(term.names, draft)};
    case TermKind::Match:
      return {Instruction::Match, 0, use(term.names, draft)};
    case TermKind::Mismatch:
      return {Instruction::Mismatch, 0, use(term.names, draft)};
    case TermKind::Sum:
      return {Instruction::Sum, childCount, {}};
    case TermKind::Parallel:
      return {Instruction::Parallel, childCount, {}};
    case TermKind::Replicate:
      return {Instruction::Replicate, childCount, {}};
    }
    llvm_unreachable("unknown kind of term");
  }

  void draftCode(pi::TermId root, Draft &draft) {
    std::vector<Instruction> &code = draft.prefix.continuation.code;
    SmallVector<size_t> open;
    pi::walk(
        module, root,
        [&](pi::TermId id) {
          code.push_back(draftInstruction(id, draft));
          if (module[id].isPrefix())
            return false;
          open.push_back(code.size() - 1);
          return true;
        },
        [&](pi::TermId) {
          size_t start = open.pop_back_val();
          Instruction::Op op = code[start].op;
          if (op == Instruction::Match || op == Instruction::Mismatch)
            code[start].argument = code.size() - start - 1;
          else if (op >= Instruction::Sum)
            code.push_back({Instruction::Close, 0, {}});
        });
    for (pi::NameId binder : draft.prefix.continuation.binders)
      binderOperands[binder] = Name();
  }

  Draft draftPrefix(pi::TermId id) {
    const pi::Term &term = module[id];
    Draft draft{id};
    if (term.kind != TermKind::Tau) {
      bool isInput = term.kind == TermKind::Input;
      draft.prefix.kind = isInput ? ActionKind::Input : ActionKind::Output;
      draft.prefix.channel = use(term.channel, draft).front();
      draft.prefix.objects =
          isInput ? bind(term.names, draft) : use(term.names, draft);
    }
    draftCode(term.body(), draft);
    return draft;
  }

  void compileClass(MutableArrayRef<Draft> members) {
    CompiledPrefix prefix = std::move(members.front().prefix);
    std::map<NameIds, Operand> slotOfColumn;
    SmallVector<Operand> fillings;
    for (size_t hole = 0; hole < members.front().holes.size(); ++hole) {
      NameIds column;
      for (const Draft &member : members)
        column.push_back(member.holes[hole]);
      if (module[column.front()].isConstant &&
          std::equal(column.begin() + 1, column.end(), column.begin())) {
        fillings.push_back(constant(column.front()));
        continue;
      }
      auto [entry, isNew] =
          slotOfColumn.try_emplace(column, Name::free(slotOfColumn.size()));
      fillings.push_back(entry->second);
      if (isNew)
        for (auto [member, name] : llvm::zip(members, column))
          compiled[member.source].arguments.push_back(name);
    }
    prefix.slotCount = slotOfColumn.size();
    fillHoles(prefix, fillings);
    prefix.usesReceivedNames = usesReceivedNames(prefix);
    prefix.definition = ownerOf[members.front().source];
    for (const Draft &member : members) {
      prefix.sources.push_back(member.source);
      llvm::append_range(prefix.sourceNames, compiled[member.source].arguments);
      compiled[member.source].prefix = PrefixId(program.prefixes.size());
    }
    program.prefixes.add(std::move(prefix));
  }

  void compileLevel(ArrayRef<pi::TermId> terms) {
    std::map<std::vector<uint32_t>, size_t> classOfKey;
    std::vector<std::vector<Draft>> classes;
    for (pi::TermId id : terms) {
      Draft draft = draftPrefix(id);
      auto [entry, isNew] =
          classOfKey.try_emplace(keyOf(draft.prefix), classes.size());
      if (isNew)
        classes.emplace_back();
      classes[entry->second].push_back(std::move(draft));
    }
    for (std::vector<Draft> &members : classes)
      compileClass(members);
  }

  Body compileBody(pi::TermId root, ArrayRef<pi::NameId> parameters) {
    Draft draft;
    bind(parameters, draft);
    draftCode(root, draft);
    SmallVector<Operand> fillings;
    for (pi::NameId name : draft.holes)
      fillings.push_back(constant(name));
    fillHoles(draft.prefix, fillings);
    return std::move(draft.prefix.continuation);
  }

  std::vector<std::vector<pi::TermId>> groupPrefixesByHeight() {
    std::vector<std::vector<pi::TermId>> levels;
    IndexVector<pi::TermId, uint32_t> heightOf(module.terms.size());
    auto addTree = [&](pi::TermId root, pi::DefinitionId owner) {
      auto measure = [&](pi::TermId id) {
        ownerOf[id] = owner;
        for (pi::TermId child : module[id].children)
          heightOf[id] = std::max(heightOf[id], heightOf[child]);
        if (!module[id].isPrefix())
          return;
        levels.resize(std::max<size_t>(levels.size(), heightOf[id] + 1));
        levels[heightOf[id]++].push_back(id);
      };
      pi::walk(
          module, root, [&](pi::TermId id) { return !isDead(id); }, measure);
    };
    for (pi::DefinitionId id : module.definitions.ids())
      addTree(module[id].body, id);
    addTree(module.init, {});
    return levels;
  }

  const pi::Module &module;
  const Universe &universe;
  const flow::NameFlow *flow;
  Program &program;
  IndexVector<pi::TermId, Use> compiled{module.terms.size()};
  IndexVector<pi::TermId, pi::DefinitionId> ownerOf{module.terms.size()};
  /// For the binders of the draft in hand; a fixed name for all others.
  IndexVector<pi::NameId, Operand> binderOperands{module.names.size()};
  uint64_t holeCount = 0;
};

} // namespace

Expected<Program> sem::compileProgram(const pi::Module &module,
                                      const Universe &universe,
                                      const Limits &limits,
                                      const flow::NameFlow *flow) {
  Program program;
  program.module = &module;
  ProgramCompiler compiler{module, universe, flow, program};
  for (ArrayRef<pi::TermId> level : compiler.groupPrefixesByHeight()) {
    compiler.compileLevel(level);
    if (compiler.holeCount * sizeof(Operand) > limits.maxMemoryBytes())
      return memoryLimitReached(limits);
  }
  for (const pi::Definition &definition : module.definitions)
    program.definitions.add(
        compiler.compileBody(definition.body, definition.parameters));
  program.init = compiler.compileBody(module.init, {});
  return program;
}
