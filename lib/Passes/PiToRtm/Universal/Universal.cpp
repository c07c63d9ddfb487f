// Compiles any process into a machine that interprets the process on its tape.
// ControlBuilder.h says what the tape holds. The machine works in these steps:
//
// 1. Init writes the process on the tape, in the flat form of `Encoder`.
// 2. Gen chooses a transition, and builds it in a work area.
// 3. Exec performs the action, or aborts and goes back to Gen.
// 4. Tidy leaves only the target on the tape, and goes back to Gen.
//
// Only Init writes out the process. `ControlBuilder` builds the other three.

#include "Passes/PiToRtm/PiToRtm.h"
#include "Passes/PiToRtm/Universal/ControlBuilder.h"
#include "Support/Progress.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/FormatVariadic.h"

#include <cmath>

using namespace rtmpi;
using namespace rtmpi::universal;
using pi::TermKind;

namespace {

struct InitialCell {
  Symbol symbol;
  /// The name of an `n`.
  rtm::ConstantId constant = {};

  auto operator<=>(const InitialCell &) const = default;
};

struct Part {
  /// What it is, for the reader of the table.
  std::string title;
  std::vector<InitialCell> cells;
};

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

/// Writes a process in the flat form of the tape.
///
/// This is lambda lifting (Johnsson, 1985): what follows an operator becomes a
/// definition of its own, whose parameters are its free names and then the
/// names that the operator binds. Equal definitions are shared. A lifted term
/// keeps exactly the free names that it had, which decides what it may extrude.
struct Encoder {
  /// Adds the constants of the process to the machine. The parts are of no use
  /// if `cellCount` exceeds `mostCells`.
  void run() {
    for (pi::NameId constant : process.constants())
      machine.constants.intern(process[constant].spelling);
    liftSubterms(process.init);
    std::vector<InitialCell> state{{tape.state}, {tape.work}};
    llvm::append_range(state, spellBody(takeComponents(process.init), {}));

    // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read
    for (size_t next = 0; next < reached.size(); ++next) {
      auto [id, number] = *(reached.begin() + next);
      owner = process[id].name;
      liftSubterms(process[id].body);
      llvm::append_range(
          parts[number].cells,
          spellBody(takeComponents(process[id].body), process[id].parameters));
    }
    parts.push_back({"the initial process", std::move(state)});
  }

  size_t reach(pi::DefinitionId id) {
    if (reached.count(id) == 0)
      reached[id] = addPart(process[id].name);
    return reached[id];
  }

  void liftSubterms(pi::TermId root) {
    auto leave = [&](pi::TermId id) {
      const pi::Term &term = process[id];
      if (term.kind == TermKind::Sum) {
        for (pi::TermId summand : term.children)
          if (process[summand].kind == TermKind::Parallel)
            alternatives.insert({summand, {{}, {}, 0, lift(summand, {})}});
      } else if (term.kind != TermKind::Nil &&
                 term.kind != TermKind::Parallel) {
        alternatives.insert({id, makeAlternative(term)});
      }
    };
    pi::walk(
        process, root, [](pi::TermId) { return true; }, leave);
  }

  Alternative makeAlternative(const pi::Term &term) {
    NameIds names(term.names.begin(), term.names.end());
    auto measure = [&](size_t &longest, SMLoc &loc) {
      if (names.size() > longest)
        std::tie(longest, loc) = std::pair(names.size(), term.loc);
    };
    if (term.isPrefix())
      measure(longestTuple, longestTupleLoc);
    if (term.kind == TermKind::Call)
      return {{}, {}, 0, {reach(term.callee), names}};
    if (term.kind == TermKind::Output)
      measure(longestOutput, longestOutputLoc);
    NameIds binders = term.bindsNames() ? std::exchange(names, {}) : NameIds();
    if (term.channel.isValid())
      names.insert(names.begin(), term.channel);
    return {operators.at(term.kind), names, binders.size(),
            lift(term.body(), binders)};
  }

  Call lift(pi::TermId root, ArrayRef<pi::NameId> binders) {
    std::vector<Component> body = takeComponents(root);
    // A call needs no lifting if the bound names are just its last arguments.
    ArrayRef<pi::NameId> given = process[root].names;
    if (process[root].kind == TermKind::Call &&
        given.take_back(binders.size()) == binders) {
      given = given.drop_back(binders.size());
      if (std::find_first_of(given.begin(), given.end(), binders.begin(),
                             binders.end()) == given.end())
        return {reach(process[root].callee), {given.begin(), given.end()}};
    }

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
      llvm::append_range(parts.back().cells, entry->first);
    }
    call.number = entry->second;
    return call;
  }

  std::vector<Component> takeComponents(pi::TermId root) {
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

  Component takeAlternatives(pi::TermId root) {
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

  std::vector<InitialCell> spellBody(ArrayRef<Component> body,
                                     ArrayRef<pi::NameId> parameters) {
    std::vector<InitialCell> cells;
    auto spellValue = [&](pi::NameId name) {
      if (cellCount + cells.size() > mostCells)
        return;
      if (process[name].isConstant)
        return cells.push_back(
            {tape.name, machine.constants.find(process[name].spelling)});
      cells.push_back({tape.variable});
      cells.insert(cells.end(),
                   llvm::find(parameters, name) - parameters.begin(),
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
    cellCount += cells.size();
    return cells;
  }

  void spellNumber(Symbol head, size_t number,
                   std::vector<InitialCell> &cells) const {
    cells.push_back({head});
    for (; number > 0; number = (number - 1) / 2)
      cells.push_back({number % 2 == 1 ? tape.zero : tape.one});
  }

  size_t addPart(const Twine &title) {
    size_t number = parts.size();
    parts.push_back({("definition " + Twine(number) + ", " + title).str(), {}});
    spellNumber(tape.def, number, parts.back().cells);
    cellCount += parts.back().cells.size();
    return number;
  }

  const pi::Module &process;
  const Tape &tape;
  rtm::Machine &machine;
  size_t mostCells;
  const std::map<TermKind, Symbol> operators = {
      {TermKind::Tau, tape.silent},     {TermKind::Input, tape.in},
      {TermKind::Output, tape.out},     {TermKind::Restrict, tape.restrict},
      {TermKind::Replicate, tape.bang}, {TermKind::Match, tape.eq},
      {TermKind::Mismatch, tape.ne}};
  /// The definitions, and last an empty state with `init` in its work area.
  std::vector<Part> parts = {};
  size_t cellCount = 0, longestTuple = 0, longestOutput = 0;
  SMLoc longestTupleLoc = {}, longestOutputLoc = {};

  /// The numbers of the definitions that are called.
  llvm::MapVector<pi::DefinitionId, size_t> reached = {};
  llvm::DenseMap<pi::TermId, Alternative> alternatives{};
  std::map<std::vector<InitialCell>, size_t> numberOfBody = {};
  StringRef owner = "init";
};

} // namespace

static constexpr size_t bytesPerCell = 1500;

/// Up to this length the table depends on the longest tuple alone. Beyond it,
/// that would cost too much where only an input is so long.
static size_t outputLengthFor(const Encoder &encoded) {
  constexpr size_t longestGeneric = 12;
  return std::max(std::min(encoded.longestTuple, longestGeneric),
                  encoded.longestOutput);
}

static Error checkSize(const Encoder &encoded, const Limits &limits) {
  constexpr double bytesPerOutputPattern = 8000;
  constexpr uint64_t leastAnnouncedMiB = 200;
  if (encoded.longestTuple > ControlBuilder::mostObjects)
    return withLimitPlace(llvm::make_error<LimitError>(
                              "the universal machine takes tuples of up to " +
                              Twine(ControlBuilder::mostObjects) +
                              " names, not " + Twine(encoded.longestTuple)),
                          encoded.longestTupleLoc);
  auto forCells = static_cast<double>(encoded.cellCount * bytesPerCell);
  double forOutputs = std::exp2(static_cast<double>(outputLengthFor(encoded))) *
                      bytesPerOutputPattern;
  if (forCells + forOutputs <= static_cast<double>(limits.maxMemoryBytes())) {
    auto sizeMiB = static_cast<uint64_t>(forCells + forOutputs) >> 20;
    if (limits.progress && sizeMiB >= leastAnnouncedMiB)
      limits.progress->announce(llvm::formatv(
          "building a universal machine of about {0:N} MiB", sizeMiB));
    return Error::success();
  }
  if (forCells > forOutputs)
    return withLimitNote(memoryLimitReached(limits),
                         "the process takes too many cells of the tape");
  return withLimitNote(
      withLimitPlace(memoryLimitReached(limits), encoded.longestOutputLoc),
      "the universal machine doubles in size with each name in "
      "the longest output, which has " +
          Twine(outputLengthFor(encoded)));
}

Expected<rtm::Machine> rtmpi::compileUniversal(const pi::Module &process,
                                               const Limits &limits) {
  rtm::Machine machine;
  Tape tape;
  Encoder encoded{process, tape, machine,
                  limits.maxMemoryBytes() / bytesPerCell};
  encoded.run();
  if (Error error = checkSize(encoded, limits))
    return error;

  Builder builder(tape);
  ControlBuilder control{builder, tape, outputLengthFor(encoded)};
  for (const Part &part : encoded.parts) {
    builder.fragment("init", "Init: writes " + part.title + ".");
    for (InitialCell cell : part.cells)
      builder.fillBlank(cell.symbol, cell.constant);
  }
  control.build(encoded.longestTuple);
  builder.lower(machine);
  machine.comment = "A universal machine. Init writes the process on the tape. "
                    "Then, over and over, Gen builds one\n"
                    "of its transitions, Exec performs that or aborts, and "
                    "Tidy leaves the target on the tape.";
  return machine;
}
