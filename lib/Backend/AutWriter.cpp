// State spaces run to millions of lines, so each is put together in a buffer
// from pieces that are formatted once: the labels, and the current source.

#include "Backend/Backend.h"

#include "llvm/Support/raw_ostream.h"

#include <array>
#include <charconv>
#include <cstring>

using namespace rtmpi;
using namespace rtmpi::lts;

namespace {

constexpr size_t chunkSize = size_t{1} << 18;
/// Room for a state's number and the punctuation beside it.
constexpr size_t stateWidth = 16;

char *putState(StateId state, char *cursor) {
  return std::to_chars(cursor, cursor + stateWidth, state.index()).ptr;
}

class TransitionWriter {
public:
  TransitionWriter(const Lts &lts, raw_ostream &out);

  void write(const Transition &transition);
  void flush();

private:
  void putSource(StateId state);

  raw_ostream &out;
  /// `,"label",`
  IndexVector<LabelId, std::string> middles;
  /// `(source`
  std::array<char, stateWidth + 1> opening{'('};
  size_t openingSize = 0;
  StateId source;
  /// One chunk and the longest line.
  std::vector<char> buffer;
  char *cursor;
};

} // namespace

TransitionWriter::TransitionWriter(const Lts &lts, raw_ostream &out)
    : out(out) {
  size_t longest = 0;
  for (StringRef label : lts.labels) {
    LabelId id = middles.add(",\"" + label.str() + "\",");
    longest = std::max(longest, middles[id].size());
  }
  buffer.resize(chunkSize + longest + 2 * stateWidth);
  cursor = buffer.data();
}

void TransitionWriter::putSource(StateId state) {
  if (state != source) {
    source = state;
    openingSize = putState(state, &opening[1]) - opening.data();
  }
  // A copy of fixed size is one instruction; the excess is overwritten.
  std::memcpy(cursor, opening.data(), stateWidth);
  cursor += openingSize;
}

void TransitionWriter::write(const Transition &transition) {
  putSource(transition.from);
  const std::string &middle = middles[transition.label];
  cursor = std::copy(middle.begin(), middle.end(), cursor);
  cursor = putState(transition.to, cursor);
  *cursor++ = ')';
  *cursor++ = '\n';
  if (cursor >= &buffer[chunkSize])
    flush();
}

void TransitionWriter::flush() {
  out.write(buffer.data(), cursor - buffer.data());
  cursor = buffer.data();
}

static void writeHeader(const Lts &lts, size_t transitionCount,
                        raw_ostream &out) {
  out << "des (" << lts.initial.index() << ',' << transitionCount << ','
      << lts.stateCount << ")\n";
}

void rtmpi::writeAut(const Lts &lts, raw_ostream &out) {
  writeHeader(lts, lts.transitions.size(), out);
  TransitionWriter writer(lts, out);
  for (const Transition &transition : lts.transitions)
    writer.write(transition);
  writer.flush();
}

void rtmpi::writePackedAut(const Lts &lts, const PackedTransitions &transitions,
                           raw_ostream &out) {
  writeHeader(lts, transitions.size(), out);
  TransitionWriter writer(lts, out);
  transitions.forEach([&](const Transition &each) { writer.write(each); });
  writer.flush();
}
