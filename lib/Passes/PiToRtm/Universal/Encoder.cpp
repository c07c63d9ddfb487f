// This is lambda lifting (Johnsson, 1985): what follows an operator becomes a
// definition of its own, whose parameters are its free names and then the names
// that the operator binds. Equal definitions are shared. A lifted term keeps
// exactly the free names that it had, which decides what it may extrude.

#include "Passes/PiToRtm/Universal/Encoder.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"

using namespace rtmpi;
using namespace rtmpi::universal;
using pi::TermKind;

namespace {

using NameIds = SmallVector<pi::NameId, 4>;

struct Call {
  size_t number = 0;
  NameIds arguments;
};

struct Alternative {
  /// Invalid for a plain call.
  Symbol op;
  NameIds operands;
  size_t slotCount = 0;
  Call next;
};

using Component = std::vector<Alternative>;

class ProcessEncoder {
public:
  ProcessEncoder(const pi::Module &process, const Tape &tape,
                 rtm::Machine &machine, size_t mostCells)
      : process(process), tape(tape), machine(machine), mostCells(mostCells),
        numberOf(process.definitions.size()) {}

  EncodedProcess run();

private:
  size_t reach(pi::DefinitionId id);
  void liftSubterms(pi::TermId root);
  Alternative makeAlternative(const pi::Term &term);
  Call lift(pi::TermId body, ArrayRef<pi::NameId> binders);
  std::optional<Call> asDirectCall(const pi::Term &body,
                                   ArrayRef<pi::NameId> binders);
  std::vector<Component> takeComponents(pi::TermId root);
  Component takeAlternatives(pi::TermId root);
  std::vector<InitialCell> spellBody(ArrayRef<Component> body,
                                     ArrayRef<pi::NameId> parameters);
  void spellNumber(Symbol head, size_t number,
                   std::vector<InitialCell> &cells) const;
  size_t addPart(const Twine &title);

  const pi::Module &process;
  const Tape &tape;
  rtm::Machine &machine;
  size_t mostCells;
  EncodedProcess result;

  IndexVector<pi::DefinitionId, std::optional<size_t>> numberOf;
  std::vector<pi::DefinitionId> reached;
  llvm::DenseMap<pi::TermId, Alternative> alternatives;
  std::map<std::vector<InitialCell>, size_t> numberOfBody;
  StringRef owner = "init";
};

} // namespace

void ProcessEncoder::spellNumber(Symbol head, size_t number,
                                 std::vector<InitialCell> &cells) const {
  cells.push_back({head});
  for (; number > 0; number = (number - 1) / 2)
    cells.push_back({number % 2 == 1 ? tape.zero : tape.one});
}

size_t ProcessEncoder::addPart(const Twine &title) {
  size_t number = result.parts.size();
  result.parts.push_back(
      {("definition " + Twine(number) + ", " + title).str(), {}});
  spellNumber(tape.def, number, result.parts.back().cells);
  result.cellCount += result.parts.back().cells.size();
  return number;
}

size_t ProcessEncoder::reach(pi::DefinitionId id) {
  if (!numberOf[id]) {
    numberOf[id] = addPart(process[id].name);
    reached.push_back(id);
  }
  return *numberOf[id];
}

std::vector<InitialCell>
ProcessEncoder::spellBody(ArrayRef<Component> body,
                          ArrayRef<pi::NameId> parameters) {
  std::vector<InitialCell> cells;
  auto spellValue = [&](pi::NameId name) {
    if (result.cellCount + cells.size() > mostCells)
      return;
    if (process[name].isConstant)
      return cells.push_back(
          {tape.name, machine.constants.find(process[name].spelling)});
    cells.push_back({tape.variable});
    cells.insert(cells.end(), llvm::find(parameters, name) - parameters.begin(),
                 {tape.one});
  };
  for (const Component &component : body) {
    cells.push_back({tape.par});
    for (const Alternative &alternative : component) {
      cells.push_back({tape.alt});
      if (alternative.op.isValid())
        cells.push_back({alternative.op});
      llvm::for_each(alternative.operands, spellValue);
      cells.insert(cells.end(), alternative.slotCount, {tape.slot});
      spellNumber(tape.call, alternative.next.number, cells);
      llvm::for_each(alternative.next.arguments, spellValue);
    }
  }
  result.cellCount += cells.size();
  return cells;
}

Component ProcessEncoder::takeAlternatives(pi::TermId root) {
  Component component;
  pi::walk(process, root, [&](pi::TermId id) {
    if (auto found = alternatives.find(id); found != alternatives.end()) {
      component.push_back(std::move(found->second));
      alternatives.erase(found);
    }
    return process[id].kind == TermKind::Sum;
  });
  return component;
}

std::vector<Component> ProcessEncoder::takeComponents(pi::TermId root) {
  std::vector<Component> components;
  pi::walk(process, root, [&](pi::TermId id) {
    if (process[id].kind == TermKind::Parallel)
      return true;
    if (Component component = takeAlternatives(id); !component.empty())
      components.push_back(std::move(component));
    return false;
  });
  return components;
}

/// A call needs no lifting if the bound names are just its last arguments.
std::optional<Call> ProcessEncoder::asDirectCall(const pi::Term &body,
                                                 ArrayRef<pi::NameId> binders) {
  ArrayRef<pi::NameId> arguments = body.names;
  if (body.kind != TermKind::Call ||
      arguments.take_back(binders.size()) != binders)
    return std::nullopt;
  arguments = arguments.drop_back(binders.size());
  if (llvm::any_of(arguments, [&](pi::NameId name) {
        return llvm::is_contained(binders, name);
      }))
    return std::nullopt;
  return Call{reach(body.callee), {arguments.begin(), arguments.end()}};
}

Call ProcessEncoder::lift(pi::TermId root, ArrayRef<pi::NameId> binders) {
  std::vector<Component> body = takeComponents(root);
  if (std::optional<Call> call = asDirectCall(process[root], binders))
    return *call;

  llvm::SetVector<pi::NameId> mentioned(binders.begin(), binders.end());
  for (const Component &component : body)
    for (const Alternative &alternative : component)
      for (pi::NameId name : llvm::concat<const pi::NameId>(
               alternative.operands, alternative.next.arguments))
        if (!process[name].isConstant)
          mentioned.insert(name);
  Call call{0, {mentioned.begin() + binders.size(), mentioned.end()}};
  NameIds parameters = call.arguments;
  llvm::append_range(parameters, binders);

  auto [entry, isNew] = numberOfBody.try_emplace(spellBody(body, parameters));
  if (isNew) {
    entry->second = addPart(body.empty() ? "the process 0" : "from " + owner);
    llvm::append_range(result.parts.back().cells, entry->first);
  }
  call.number = entry->second;
  return call;
}

Alternative ProcessEncoder::makeAlternative(const pi::Term &term) {
  NameIds names(term.names.begin(), term.names.end());
  auto measure = [&](size_t &longest, SMLoc &loc) {
    if (names.size() > longest)
      std::tie(longest, loc) = std::pair(names.size(), term.loc);
  };
  if (term.isPrefix())
    measure(result.longestTuple, result.longestTupleLoc);
  switch (term.kind) {
  case TermKind::Tau:
    return {tape.silent, {}, 0, lift(term.body(), {})};
  case TermKind::Input:
    return {tape.in, {term.channel}, names.size(), lift(term.body(), names)};
  case TermKind::Output:
    measure(result.longestOutput, result.longestOutputLoc);
    names.insert(names.begin(), term.channel);
    return {tape.out, names, 0, lift(term.body(), {})};
  case TermKind::Restrict:
    return {tape.restrict, {}, names.size(), lift(term.body(), names)};
  case TermKind::Replicate:
    return {tape.bang, {}, 0, lift(term.body(), {})};
  case TermKind::Match:
    return {tape.eq, names, 0, lift(term.body(), {})};
  case TermKind::Mismatch:
    return {tape.ne, names, 0, lift(term.body(), {})};
  default:
    return {{}, {}, 0, {reach(term.callee), names}};
  }
}

void ProcessEncoder::liftSubterms(pi::TermId root) {
  auto record = [&](pi::TermId id, Alternative alternative) {
    alternatives[id] = std::move(alternative);
  };
  auto leave = [&](pi::TermId id) {
    const pi::Term &term = process[id];
    if (term.kind == TermKind::Sum) {
      for (pi::TermId summand : term.children)
        if (process[summand].kind == TermKind::Parallel)
          record(summand, {{}, {}, 0, lift(summand, {})});
    } else if (term.kind != TermKind::Nil && term.kind != TermKind::Parallel) {
      record(id, makeAlternative(term));
    }
  };
  pi::walk(
      process, root, [](pi::TermId) { return true; }, leave);
}

EncodedProcess ProcessEncoder::run() {
  for (pi::NameId constant : process.constants())
    machine.constants.intern(process[constant].spelling);
  liftSubterms(process.init);
  std::vector<InitialCell> state{{tape.state}, {tape.work}};
  llvm::append_range(state, spellBody(takeComponents(process.init), {}));

  // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read
  for (size_t next = 0; next < reached.size(); ++next) {
    pi::DefinitionId id = reached[next];
    owner = process[id].name;
    liftSubterms(process[id].body);
    llvm::append_range(
        result.parts[*numberOf[id]].cells,
        spellBody(takeComponents(process[id].body), process[id].parameters));
  }
  result.parts.push_back({"the initial process", std::move(state)});
  return std::move(result);
}

EncodedProcess universal::encodeProcess(const pi::Module &process,
                                        const Tape &tape, rtm::Machine &machine,
                                        size_t mostCells) {
  return ProcessEncoder(process, tape, machine, mostCells).run();
}
