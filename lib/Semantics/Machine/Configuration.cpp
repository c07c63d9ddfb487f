#include "Semantics/Machine/Configuration.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr uint32_t unnumbered = UINT32_MAX;

/// Leaves only cell 0, which stands for a half that is all blank.
void ConfigurationStore::clear() {
  cells = StateStore();
  lengths = {0};
  cellEncoder.start(1);
  cellEncoder.write(0);
  cells.intern(cellEncoder.bytes());
}

void ConfigurationStore::push(TapeHalf &half, const TaggedNames &symbol) {
  if (half.top == 0 && symbol.functor == RuleTable::blank)
    return;
  SmallVector<Name, 2> ownNames = symbol.names;
  for (Name &name : ownNames) {
    if (name.isFixed())
      continue;
    size_t position = llvm::find(half.names, name) - half.names.begin();
    if (position == half.names.size())
      half.names.push_back(name);
    name = Name::free(position);
  }
  cellEncoder.start(3 + ownNames.size());
  cellEncoder.write(half.names.size());
  cellEncoder.write(half.top);
  cellEncoder.write(symbol.functor.index());
  for (Name name : ownNames)
    cellEncoder.write(name);
  auto [cell, isNew] = cells.intern(cellEncoder.bytes());
  if (isNew)
    lengths.push_back(lengths[half.top] + 1);
  half.top = cell;
}

void ConfigurationStore::pop(TapeHalf &half, TaggedNames &symbol) const {
  symbol.functor = RuleTable::blank;
  symbol.names.clear();
  if (half.top == 0)
    return;
  Decoder cell(cells[half.top]);
  cell.number();
  half.top = cell.number();
  symbol.functor = FunctorId(cell.number());
  while (!cell.atEnd()) {
    Name name = cell.name();
    symbol.names.push_back(name.isFixed() ? name : half.names[name.index()]);
  }
  if (!half.names.empty())
    half.names.resize(nameCount(half.top));
}

void ConfigurationStore::moveHead(Configuration &configuration,
                                  rtm::Move move) {
  auto &[state, head, left, right] = configuration;
  push(move == rtm::Move::Left ? right : left, head);
  pop(move == rtm::Move::Left ? left : right, head);
}

void ConfigurationStore::keepOnly(Configuration &configuration) {
  std::vector<TaggedNames> left = unroll(std::exchange(configuration.left, {}));
  std::vector<TaggedNames> right =
      unroll(std::exchange(configuration.right, {}));
  clear();
  for (const TaggedNames &symbol : llvm::reverse(left))
    push(configuration.left, symbol);
  for (const TaggedNames &symbol : llvm::reverse(right))
    push(configuration.right, symbol);
}

std::vector<TaggedNames> ConfigurationStore::unroll(TapeHalf half) const {
  std::vector<TaggedNames> symbols;
  while (half.top != 0)
    pop(half, symbols.emplace_back());
  return symbols;
}

std::vector<TaggedNames>
ConfigurationStore::contentsOf(const Configuration &configuration) const {
  std::vector<TaggedNames> symbols = unroll(configuration.left);
  std::reverse(symbols.begin(), symbols.end());
  symbols.push_back(configuration.head);
  llvm::append_range(symbols, unroll(configuration.right));
  auto isWritten = [](const TaggedNames &symbol) {
    return symbol.functor != RuleTable::blank;
  };
  symbols.erase(llvm::find_if(llvm::reverse(symbols), isWritten).base(),
                symbols.end());
  symbols.erase(symbols.begin(), llvm::find_if(symbols, isWritten));
  return symbols;
}

Name ConfigurationStore::renumber(Name name) {
  if (name.isFixed())
    return name;
  if (name.index() >= newNumbers.size())
    newNumbers.resize(name.index() + 1, unnumbered);
  uint32_t &number = newNumbers[name.index()];
  if (number == unnumbered) {
    number = oldNames.size();
    oldNames.push_back(name);
  }
  return Name::free(number);
}

// Free names are numbered through the left half, the right half, the state and
// the head. The names of the right half that the left also holds are listed as
// pairs of a position (from 1) and a number, and 0 ends the list.
Target ConfigurationStore::encode(const Configuration &configuration) {
  const auto &[state, head, left, right] = configuration;
  oldNames.clear();
  newNumbers.clear();
  encoder.start(5 + 2 * right.names.size() + state.names.size() +
                head.names.size());
  encoder.write(left.top);
  encoder.write(right.top);
  for (Name name : left.names)
    renumber(name);
  for (size_t position = 0; position < right.names.size(); ++position) {
    uint32_t number = renumber(right.names[position]).index();
    if (number < left.names.size()) {
      encoder.write(position + 1);
      encoder.write(number);
    }
  }
  encoder.write(0);
  for (const TaggedNames *term : {&state, &head}) {
    encoder.write(term->functor.index());
    for (Name name : term->names)
      encoder.write(renumber(name));
  }
  return {encoder.bytes(), oldNames};
}

uint32_t ConfigurationStore::decode(StringRef bytes,
                                    Configuration &configuration) const {
  auto &[state, head, left, right] = configuration;
  Decoder decoder(bytes);
  uint32_t freeCount = 0;
  for (TapeHalf *half : {&left, &right}) {
    half->top = decoder.number();
    half->names.assign(nameCount(half->top), Name());
  }
  while (uint32_t position = decoder.number())
    right.names[position - 1] = Name::free(decoder.number());
  for (TapeHalf *half : {&left, &right})
    for (Name &name : half->names)
      if (!name.isFree())
        name = Name::free(freeCount++);

  auto decodeTerm = [&](TaggedNames &term, const auto &functors) {
    term.functor = FunctorId(decoder.number());
    term.names.resize(functors[term.functor].arity);
    for (Name &name : term.names) {
      name = decoder.name();
      freeCount += name == Name::free(freeCount) ? 1 : 0;
    }
  };
  decodeTerm(state, table.stateFunctors);
  decodeTerm(head, table.symbolFunctors);
  return freeCount;
}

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
  if (head == &cells.front() || head == &cells.back()) {
    std::vector<FlatCell> larger(cells.size() * 2);
    FlatCell *start = &larger[cells.size() / 2];
    llvm::copy(cells, start);
    head = start + (head - cells.data());
    origin = start + (origin - cells.data());
    cells = std::move(larger);
  }
  Side &side = head < origin ? left : right;
  uint32_t top = side.rest.top;
  store.pop(side.rest, scratch);
  *head = pack(scratch);
  head[side.outwards] = {border};
  side.visited.push_back({*head, top});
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

FlatTape::Snapshot FlatTape::snapshot(TaggedNames state) const {
  auto trimmedEnd = [&](const Side &side) {
    const FlatCell *cell = outermost(side);
    while (side.rest.top == 0 && cell != head && *cell == FlatCell())
      cell -= side.outwards;
    return cell;
  };
  const FlatCell *first = trimmedEnd(left);
  return {std::move(state),
          {first, trimmedEnd(right) + 1},
          head - first,
          left.rest.top,
          right.rest.top};
}
