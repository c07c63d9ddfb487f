#include "Semantics/Machine/FlatTape.h"

using namespace rtmpi;
using namespace rtmpi::sem;

FlatTape::FlatTape(const RuleTable &table, ConfigurationStore &store)
    : border(table.symbolFunctors.size()), table(table), store(store),
      cells(64) {}

FlatCell FlatTape::pack(const TaggedNames &symbol) {
  if (symbol.names.size() <= 1)
    return {symbol.functor.index(),
            symbol.names.empty() ? 0 : symbol.names.front().bits()};
  tupleEncoder.start(symbol.names.size());
  for (Name name : symbol.names)
    tupleEncoder.write(name);
  return {symbol.functor.index(), tuples.intern(tupleEncoder.bytes()).first};
}

void FlatTape::unpack(FlatCell cell, TaggedNames &symbol) const {
  symbol.functor = FunctorId(cell.functor);
  symbol.names.clear();
  uint32_t arity = table.symbolFunctors[symbol.functor].arity;
  if (arity == 1)
    symbol.names.push_back(Name::fromBits(cell.names));
  else if (arity > 1)
    for (Decoder tuple(tuples[cell.names]); !tuple.atEnd();)
      symbol.names.push_back(tuple.name());
}

void FlatTape::load(const Configuration &configuration) {
  head = origin = &cells[cells.size() / 2];
  *head = pack(configuration.head);
  left.rest = configuration.left;
  right.rest = configuration.right;
  for (Side *side : {&left, &right}) {
    side->originalNames = side->rest.names;
    side->visited.clear();
    origin[side->outwards] = {border};
  }
}

void FlatTape::reveal() {
  if (head == &cells.front() || head == &cells.back())
    grow();
  Side &side = head < origin ? left : right;
  uint32_t top = side.rest.top;
  store.pop(side.rest, scratch);
  *head = pack(scratch);
  head[side.outwards] = {border};
  side.visited.push_back({*head, top});
}

void FlatTape::grow() {
  std::vector<FlatCell> larger(cells.size() * 2);
  FlatCell *start = &larger[cells.size() / 2];
  llvm::copy(cells, start);
  head = start + (head - cells.data());
  origin = start + (origin - cells.data());
  cells = std::move(larger);
}

void FlatTape::save(Configuration &configuration) {
  unpack(*head, configuration.head);
  saveSide(left, configuration.left);
  saveSide(right, configuration.right);
}

void FlatTape::saveSide(const Side &side, TapeHalf &half) {
  const FlatCell *cell = outermost(side);
  half.top = side.rest.top;
  for (const Visited &visited : llvm::reverse(side.visited)) {
    if (cell == head || *cell != visited.original)
      break;
    half.top = visited.top;
    cell -= side.outwards;
  }
  half.names.assign(side.originalNames.begin(),
                    side.originalNames.begin() + store.nameCount(half.top));
  for (; cell != head; cell -= side.outwards) {
    unpack(*cell, scratch);
    store.push(half, scratch);
  }
}

FlatTape::Snapshot FlatTape::snapshot() const {
  auto trimmedEnd = [&](const Side &side) {
    const FlatCell *cell = outermost(side);
    while (side.rest.top == 0 && cell != head && *cell == FlatCell())
      cell -= side.outwards;
    return cell;
  };
  const FlatCell *first = trimmedEnd(left);
  return {{first, trimmedEnd(right) + 1},
          head - first,
          left.rest.top,
          right.rest.top};
}
