// State spaces run to millions of lines, so they are written in parts. One
// thread puts the lines of a part together while another writes the part
// before. Labels are formatted once, and numbers four digits at a time.

#include "Backend/Backend.h"
#include "Support/Threads.h"

#include "llvm/Support/Endian.h"
#include "llvm/Support/MathExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <array>
#include <atomic>
#include <bit>
#include <charconv>
#include <condition_variable>
#include <cstring>
#include <mutex>

using namespace rtmpi;
using namespace rtmpi::lts;

namespace {

/// Room for a state's number and the punctuation beside it.
constexpr size_t stateWidth = 16;
/// A label that is no longer than this is copied as a block of fixed size.
constexpr size_t labelWidth = 32;

/// The four digits of each number below 10,000, the first in the lowest byte.
constexpr auto digitsOf = [] {
  std::array<uint32_t, 10'000> table{};
  for (uint32_t number = 1; number < table.size(); ++number)
    table[number] = table[number / 10] >> 8 | number % 10 << 24;
  return table;
}();

/// This may write beyond the end that it returns.
inline char *putState(StateId state, char *cursor) {
  uint32_t number = state.index();
  if (LLVM_UNLIKELY(number == 0 || number >= 100'000'000))
    return std::to_chars(cursor, cursor + stateWidth, number).ptr;
  uint64_t digits =
      digitsOf[number / 10'000] | uint64_t{digitsOf[number % 10'000]} << 32;
  unsigned zeros = std::countr_zero(digits) / 8;
  llvm::support::endian::write64le(cursor,
                                   (digits | 0x30303030'30303030) >> 8 * zeros);
  return cursor + 8 - zeros;
}

class LineFormat {
public:
  explicit LineFormat(const Lts &lts) {
    for (StringRef label : lts.labels) {
      LabelId id = middles.add({});
      (",\"" + label + "\",").toVector(middles[id]);
      room = std::max(room, middles[id].size() + 2 * stateWidth);
    }
  }

  char *put(Transition transition, char *cursor) const {
    ArrayRef<char> middle = middles[transition.label];
    *cursor++ = '(';
    cursor = putState(transition.from, cursor);
    if (LLVM_LIKELY(middle.size() <= labelWidth))
      std::memcpy(cursor, middle.data(), labelWidth);
    else
      llvm::copy(middle, cursor);
    cursor = putState(transition.to, cursor + middle.size());
    *cursor++ = ')';
    *cursor++ = '\n';
    return cursor;
  }

  /// How many bytes `put` may write.
  size_t room = labelWidth + 2 * stateWidth;

private:
  /// `,"label",` with capacity for a copy of fixed size.
  IndexVector<LabelId, SmallVector<char, labelWidth>> middles;
};

/// Returns why a part could not be read. Nothing after that part is written.
std::error_code writeParts(const Lts &lts, const PackedTransitions *packed,
                           unsigned threads, raw_ostream &out) {
  // Most parts fit, so a thread seldom waits for its turn before it is done.
  constexpr size_t bufferSize = 1 << 20, plainPartSize = 1 << 15;
  // Formatting takes little longer than writing, which only one thread can do.
  constexpr size_t mostThreads = 3;
  const std::deque<Transition> &plain = lts.transitions;
  size_t partCount = packed ? packed->partCount()
                            : llvm::divideCeil(plain.size(), plainPartSize);
  const LineFormat format(lts);
  std::atomic<size_t> takenParts = 0;
  std::mutex mutex;
  std::condition_variable hasWritten;
  size_t writtenParts = 0;
  std::error_code failure;
  auto flush = [&](size_t part, const char *first, const char *end) {
    std::unique_lock lock(mutex);
    hasWritten.wait(lock, [&] { return writtenParts == part; });
    if (!failure)
      out.write(first, end - first);
  };
  threads = std::min<size_t>({threads, mostThreads, partCount});
  runOnThreads(threads, [&](unsigned) {
    Block<char> buffer = allocateBlock<char>(bufferSize + format.room);
    for (size_t part = takenParts++; part < partCount; part = takenParts++) {
      char *first = buffer.get(), *end = first;
      auto put = [&](Transition transition) {
        end = format.put(transition, end);
        if (LLVM_UNLIKELY(end >= first + bufferSize))
          flush(part, first, std::exchange(end, first));
      };
      std::error_code code;
      if (size_t start = part * plainPartSize; packed)
        code = packed->forEachIn(part, put);
      else
        std::for_each_n(plain.begin() + start,
                        std::min(plain.size() - start, size_t{plainPartSize}),
                        put);
      flush(part, first, end);
      std::lock_guard lock(mutex);
      failure = failure ? failure : code;
      ++writtenParts;
      hasWritten.notify_all();
    }
  });
  return failure;
}

} // namespace

Error rtmpi::writeAut(const Lts &lts, unsigned threads, raw_ostream &out,
                      const PackedTransitions *packed) {
  out << "des (" << lts.initial.index() << ','
      << (packed ? packed->size() : lts.transitions.size()) << ','
      << lts.stateCount << ")\n";
  if (std::error_code failure = writeParts(lts, packed, threads, out))
    return llvm::createStringError(
        failure, "cannot read the transitions back from a temporary file: " +
                     failure.message());
  return Error::success();
}

void rtmpi::writeStateMap(const Lts &lts,
                          llvm::function_ref<std::string(StateId)> describe,
                          raw_ostream &out) {
  for (size_t state = 0; state < lts.stateCount; ++state) {
    out << state << '\t';
    // A quoted name may hold a tab or a line break, which would split the
    // record.
    for (char c : describe(StateId(state))) {
      if (c == '\t' || c == '\n')
        out << (c == '\t' ? "\\t" : "\\n");
      else
        out << c;
    }
    out << '\n';
  }
}
