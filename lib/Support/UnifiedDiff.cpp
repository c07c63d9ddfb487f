// The algorithm is that of E. Myers, "An O(ND) Difference Algorithm and Its
// Variations", 1986. A diagonal holds the pairs of positions in the two texts
// that differ by the same number of lines.
//
// 1. In round d, find how far d edits reach on each diagonal (`search`).
// 2. Once a round reaches the ends of both texts, walk back through the rounds
//    to collect the edits (`traceBack`).
// 3. Group the edits into hunks, and write those with their context.
//
// Time is O(ND) and space O(D²). Beyond `maxEdits`, everything between the
// first and the last difference is therefore replaced as a whole.

#include "Support/UnifiedDiff.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <algorithm>
#include <utility>
#include <vector>

using namespace rtmpi;

namespace {

constexpr ptrdiff_t maxEdits = 2000;
constexpr ptrdiff_t contextLines = 3;

using Lines = ArrayRef<StringRef>;

/// Inserts line `y` of the second text, or deletes line `x` of the first. So
/// many lines of the two texts precede the edit.
struct Edit {
  /// The first line of the first text that follows the edit.
  ptrdiff_t end() const { return isInsertion ? x : x + 1; }

  bool isInsertion;
  ptrdiff_t x, y;
};

using Edits = std::vector<Edit>;

/// For each round d, the lines of `before` that are used up on the diagonals
/// -d, -d + 2, …, d.
using Rounds = std::vector<std::vector<ptrdiff_t>>;

} // namespace

/// Each line keeps its newline.
static std::vector<StringRef> splitLines(StringRef text) {
  std::vector<StringRef> lines;
  while (!text.empty()) {
    lines.push_back(
        text.take_front(std::min(text.find('\n'), text.size()) + 1));
    text = text.drop_front(lines.back().size());
  }
  return lines;
}

static bool comesByInsertion(ArrayRef<ptrdiff_t> previous, size_t slot) {
  return slot == 0 ||
         (slot < previous.size() && previous[slot - 1] < previous[slot]);
}

/// The last round stops at the slot that reaches both ends. Empty if none does.
static Rounds search(Lines before, Lines after) {
  Rounds rounds;
  ptrdiff_t width = std::ssize(before), height = std::ssize(after);
  for (ptrdiff_t d = 0; d <= maxEdits; ++d) {
    rounds.emplace_back();
    for (ptrdiff_t slot = 0; slot <= d; ++slot) {
      ptrdiff_t x = 0;
      if (d > 0) {
        ArrayRef<ptrdiff_t> previous = rounds[d - 1];
        x = comesByInsertion(previous, slot) ? previous[slot]
                                             : previous[slot - 1] + 1;
      }
      ptrdiff_t y = x - (2 * slot - d);
      for (; x < width && y < height && before[x] == after[y]; ++y)
        ++x;
      rounds.back().push_back(x);
      if (x == width && y == height)
        return rounds;
    }
  }
  return {};
}

static Edits traceBack(const Rounds &rounds) {
  Edits edits(rounds.size() - 1);
  ptrdiff_t slot = std::ssize(rounds.back()) - 1;
  for (ptrdiff_t d = std::ssize(edits) - 1; d >= 0; --d) {
    bool isInsertion = comesByInsertion(rounds[d], slot);
    slot -= isInsertion ? 0 : 1;
    edits[d] = {isInsertion, rounds[d][slot], rounds[d][slot] - (2 * slot - d)};
  }
  return edits;
}

static Edits findEdits(Lines before, Lines after) {
  if (Rounds rounds = search(before, after); !rounds.empty())
    return traceBack(rounds);
  ptrdiff_t x = std::ssize(before), y = std::ssize(after), same = 0;
  while (same < std::min(x, y) && before[same] == after[same])
    ++same;
  for (; same < std::min(x, y) && before[x - 1] == after[y - 1]; --y)
    --x;
  Edits edits;
  for (ptrdiff_t line = same; line < x; ++line)
    edits.push_back({false, line, same});
  for (ptrdiff_t line = same; line < y; ++line)
    edits.push_back({true, x, line});
  return edits;
}

static void writeHunk(ArrayRef<Edit> hunk, Lines before, Lines after,
                      raw_ostream &out) {
  auto writeRange = [&](char sign, ptrdiff_t preceding, ptrdiff_t count) {
    out << ' ' << sign << preceding + (count > 0 ? 1 : 0) << ',' << count;
  };
  auto writeLine = [&](char sign, StringRef line) {
    out << sign << line
        << (line.back() == '\n' ? "" : "\n\\ No newline at end of file\n");
  };
  ptrdiff_t lead = std::min(hunk[0].x, contextLines), x = hunk[0].x - lead;
  ptrdiff_t end =
      std::min(hunk.back().end() + contextLines, std::ssize(before));
  ptrdiff_t insertions = llvm::count_if(hunk, std::mem_fn(&Edit::isInsertion));
  ptrdiff_t deletions = std::ssize(hunk) - insertions;
  out << "@@";
  writeRange('-', x, end - x);
  writeRange('+', hunk[0].y - lead, end - x + insertions - deletions);
  out << " @@\n";
  while (x < end || !hunk.empty()) {
    if (hunk.empty() || x < hunk[0].x)
      writeLine(' ', before[x++]);
    else if (Edit edit = std::exchange(hunk, hunk.drop_front())[0];
             edit.isInsertion)
      writeLine('+', after[edit.y]);
    else
      writeLine('-', before[x++]);
  }
}

void rtmpi::writeUnifiedDiff(StringRef path, StringRef before, StringRef after,
                             raw_ostream &out) {
  if (before == after)
    return;
  std::vector<StringRef> first = splitLines(before), second = splitLines(after);
  Edits edits = findEdits(first, second);
  // Without the tab, `patch` takes a space for the end of the name.
  StringRef end = path.contains(' ') ? "\t\n" : "\n";
  out << "--- " << path << end << "+++ " << path << end;
  // Edits whose contexts would touch share a hunk.
  for (size_t start = 0, i = 1; i <= edits.size(); ++i)
    if (i == edits.size() || edits[i].x - edits[i - 1].end() > 2 * contextLines)
      writeHunk({&edits[std::exchange(start, i)], edits.data() + i}, first,
                second, out);
}
