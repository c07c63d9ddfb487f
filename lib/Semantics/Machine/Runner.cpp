#include "Semantics/Machine/Runner.h"

#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::sem;
using End = SilentRun::End;
using Kind = Operation::Kind;

static constexpr uint64_t stepsBeforeFirstSnapshot = 1024;

void Runner::setState(const TaggedNames &state) {
  current.state = state.functor.index();
  uint32_t place = firstStateRegister;
  for (Name name : state.names)
    registers[place++] = name.bits();
}

TaggedNames Runner::getState(uint32_t functor) const {
  TaggedNames state{FunctorId(functor), {}};
  for (uint32_t i = 0; i < table.stateFunctors[state.functor].arity; ++i)
    state.names.push_back(Name::fromBits(registers[firstStateRegister + i]));
  return state;
}

SilentRun Runner::run(Configuration &configuration, uint64_t mostWork) {
  tape.load(configuration);
  setState(configuration.state);
  steps = addedSteps = 0;
  End end = runToEnd(mostWork);
  configuration.state = getState(current.state);
  tape.save(configuration);
  assert((end != End::Stopped || !findLoneRule(configuration)) &&
         "the operations agree with the rules");
  return {end, steps, tape.visitedCount(), addedSteps};
}

End Runner::runToEnd(uint64_t mostWork) {
  Fingerprint watched;
  FlatTape::Snapshot remembered;
  uint64_t nextSnapshot = stepsBeforeFirstSnapshot, cellsCompared = 0;
  while (sprint(std::min(nextSnapshot, mostWork - cellsCompared), watched)) {
    if (tape.visitedCount() > mostCells)
      return End::OutOfTape;
    FlatTape::Snapshot snapshot = tape.snapshot(getState(current.state));
    if (snapshot == remembered)
      return End::Cycle;
    cellsCompared += tape.visitedCount();
    if (steps + cellsCompared >= mostWork)
      return End::OutOfWork;
    if (steps >= nextSnapshot) {
      nextSnapshot = 2 * steps;
      // A mark under the head stands for the cells not yet visited. Without it,
      // a walk over blanks and away from them would look like a cycle at every
      // step.
      current = {current.state,
                 snapshot.leftRest != 0 || snapshot.rightRest != 0 ? 1U : 0U};
      for (ptrdiff_t distance = -snapshot.head;
           FlatCell cell : snapshot.cells) {
        current.sum += cell.bits();
        current.moment += cell.bits() * distance++;
      }
      watched = current;
      remembered = std::move(snapshot);
    }
  }
  return End::Stopped;
}

/// Reads the results of the comparisons as the digits of a binary number.
static size_t outcomeOf(const Operation &branch, const uint32_t *registers) {
  size_t outcome = 0;
  for (auto [left, right] : branch.pairs)
    outcome = 2 * outcome + (registers[left] == registers[right] ? 1 : 0);
  return outcome;
}

/// Returns the operation to carry out, after compiling it if need be and
/// resolving any branch.
Operation &Runner::decide(uint32_t state, FlatCell cell) {
  constexpr size_t roomForRows = 16 << 20;
  size_t length = table.symbolFunctors.size() + 1;
  if (!rows[state] &&
      arena.getBytesAllocated() + length * sizeof(Operation) <= roomForRows)
    rows[state] = allocate(length);
  Operation *found =
      rows[state] ? &rows[state][cell.functor] : &sparse[{state, cell.functor}];
  auto symbol = [&] {
    TaggedNames unpacked;
    tape.unpack(cell, unpacked);
    return unpacked;
  };
  if (found->kind == Kind::Uncompiled)
    *found = compile(getState(state), symbol());
  if (found->kind == Kind::Branch)
    found = &found->outcomes[outcomeOf(*found, registers.data())];
  if (found->kind == Kind::Uncompiled)
    *found = compileOutcome(getState(state), symbol());
  return *found;
}

/// Takes the lone silent step, if there is one, by matching the rules.
bool Runner::interpret() {
  TaggedNames state = getState(current.state), symbol;
  tape.unpack(*tape.head, symbol);
  const CompiledRule *rule = matchLoneRule(state, symbol);
  if (!rule)
    return false;
  matcher.apply(state, symbol);
  setState(state);
  FlatCell written = tape.pack(symbol);
  current.sum += written.bits() - tape.head->bits();
  *tape.head = written;
  ptrdiff_t move = rule->move == rtm::Move::Left ? -1 : 1;
  tape.head += move;
  current.move(move);
  return true;
}

/// Returns how far a scan takes the head. It stops at the border of the tape,
/// whose entry is never compiled.
template <Kind kind>
static ptrdiff_t scan(const Operation *row, const FlatCell *head) {
  constexpr ptrdiff_t move = kind == Kind::ScanLeft ? -1 : 1;
  const FlatCell *cell = head + move;
  // The speed of so short a loop depends on where it lies in a cache line,
  // unless it is unrolled.
#pragma GCC unroll 8
  while (row[cell->functor].kind == kind)
    cell += move;
  return cell - head;
}

/// Takes steps until `steps` reaches `until`, the fingerprint is `watched` or
/// the tape is full. Returns false if there is no step to take.
bool Runner::sprint(uint64_t until, Fingerprint watched) {
  // With local copies, the compiler can see that a write to the tape changes
  // none of these.
  Fingerprint now = current;
  FlatCell *head = tape.head;
  uint64_t count = steps, added = addedSteps;
  uint32_t *const values = registers.data();
  const uint32_t border = tape.border;

  bool hasStep = true;
  do {
    FlatCell cell = *head;
    values[cellRegister] = cell.names;
    const Operation *row = rows[now.state];
    const Operation *next = row ? &row[cell.functor] : nullptr;
    if (next && next->kind == Kind::Branch)
      next = &next->outcomes[outcomeOf(*next, values)];
    if (LLVM_UNLIKELY(!next || next->kind == Kind::Uncompiled)) {
      next = &decide(now.state, cell);
      row = rows[now.state];
    }

    if (next->kind == Kind::Step) {
      FlatCell written{next->writtenFunctor, values[next->writtenRegister]};
      for (auto [destination, source] : next->pairs)
        values[destination] = values[source];
      *head = written;
      head += next->move;
      now.state = next->target;
      now.sum += written.bits() - cell.bits();
      now.move(next->move);
      ++count;
      added += next->addedSteps;
    } else if (next->kind == Kind::ScanLeft || next->kind == Kind::ScanRight) {
      ptrdiff_t distance = next->move < 0 ? scan<Kind::ScanLeft>(row, head)
                                          : scan<Kind::ScanRight>(row, head);
      head += distance;
      now.move(distance);
      count += std::abs(distance);
    } else {
      current = now;
      tape.head = head;
      hasStep = next->kind == Kind::Interpret && interpret();
      now = current;
      head = tape.head;
      count += hasStep ? 1 : 0;
    }

    if (LLVM_UNLIKELY(head->functor == border)) {
      tape.head = head;
      tape.reveal();
      head = tape.head;
      now.sum += head->bits();
      if (tape.visitedCount() > mostCells)
        until = 0;
    }
  } while (hasStep && count < until && now != watched);

  current = now;
  tape.head = head;
  steps = count;
  addedSteps = added;
  return hasStep;
}

/// A cell takes this much memory, first in the flat tape while its arrays grow,
/// and then in the stored tape.
static constexpr uint64_t bytesPerCell = 96;

uint64_t SilentRun::mostCells(const Limits &limits) {
  return std::min(bounds::tapeCells.under(limits),
                  limits.maxMemoryBytes() / bytesPerCell);
}

uint64_t SilentRun::mostWork(const Limits &limits) {
  return bounds::loneSteps.under(limits);
}

Error SilentRun::explain(End end, const Limits &limits) {
  uint64_t allowedCells = bounds::tapeCells.under(limits);
  if (end == End::OutOfTape && mostCells(limits) < allowedCells)
    return withLimitNote(memoryLimitReached(limits),
                         "a run of silent steps visits ever more tape cells");
  if (end == End::OutOfTape)
    return llvm::make_error<LimitError>(
        "a run of silent steps visits more than " + Twine(allowedCells) +
        " tape cells (--max-states)");
  return llvm::make_error<LimitError>(
      "a run of silent steps is longer than " + Twine(mostWork(limits)) + " (" +
      Twine(stepsPerState) + " times --max-states)");
}
