// The algorithm is that of E. Myers, "An O(ND) Difference Algorithm and Its
// Variations", 1986. A diagonal holds the pairs of positions in the two texts
// that differ by the same number of lines.
//
// 1. In round d, find how far d edits reach on each diagonal (`search`).
// 2. Once a round reaches the ends of both texts, walk back through the rounds
//    to give each line its sign (`findSigns`).
// 3. Group the signs into hunks, and write those with their context.
//
// Time is O(ND) and space O(D²). Beyond `maxEdits`, everything between the
// first and the last difference is therefore replaced as a whole.

#include "Support/UnifiedDiff.h"

#include "llvm/Support/raw_ostream.h"

#include <algorithm>
#include <vector>

using namespace rtmpi;

static constexpr ptrdiff_t maxEdits = 2000;
static constexpr size_t contextLines = 3;

using Lines = ArrayRef<StringRef>;
/// For each round d, the lines of `before` that are used up on the diagonals
/// -d, -d + 2, …, d.
using Rounds = std::vector<std::vector<ptrdiff_t>>;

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

/// Returns ` `, `-` or `+` for each line that is kept, deleted or inserted.
static std::string findSigns(Lines before, Lines after) {
  std::string signs;
  Rounds rounds = search(before, after);
  if (rounds.empty()) {
    size_t x = before.size(), y = after.size(), same = 0;
    while (same < std::min(x, y) && before[same] == after[same])
      ++same;
    for (; same < std::min(x, y) && before[x - 1] == after[y - 1]; --y)
      --x;
    signs.append(same, ' ').append(x - same, '-').append(y - same, '+');
    return signs.append(before.size() - x, ' ');
  }
  for (size_t d = rounds.size() - 1, slot = rounds[d].size() - 1; d > 0; --d) {
    ptrdiff_t end = rounds[d][slot];
    bool isInsertion = comesByInsertion(rounds[d - 1], slot);
    ptrdiff_t start =
        isInsertion ? rounds[d - 1][slot] : rounds[d - 1][--slot] + 1;
    signs.append(end - start, ' ') += isInsertion ? '+' : '-';
  }
  signs.append(rounds[0][0], ' ');
  return {signs.rbegin(), signs.rend()};
}

void rtmpi::writeUnifiedDiff(StringRef path, StringRef before, StringRef after,
                             raw_ostream &out) {
  if (before == after)
    return;
  std::vector<StringRef> first = splitLines(before), second = splitLines(after);
  // Without the tab, `patch` takes a space for the end of the name.
  StringRef end = path.contains(' ') ? "\t\n" : "\n";
  out << "--- " << path << end << "+++ " << path << end;
  // Edits whose contexts would touch share a hunk.
  std::string signs = findSigns(first, second), gap(2 * contextLines + 1, ' ');
  size_t x = 0, y = 0;
  for (StringRef rest = signs; !rest.ltrim().empty();) {
    size_t skipped =
        std::max(rest.find_first_not_of(' '), contextLines) - contextLines;
    rest = rest.drop_front(skipped);
    x += skipped;
    y += skipped;
    StringRef hunk =
        rest.take_front(rest.split(gap).first.rtrim().size() + contextLines);
    size_t old = hunk.size() - hunk.count('+'),
           now = hunk.size() - hunk.count('-');
    out << "@@ -" << x + (old > 0 ? 1 : 0) << ',' << old << " +"
        << y + (now > 0 ? 1 : 0) << ',' << now << " @@\n";
    for (char sign : hunk) {
      StringRef line = sign == '+' ? second[y] : first[x++];
      y += sign == '-' ? 0 : 1;
      out << sign << line
          << (line.back() == '\n' ? "" : "\n\\ No newline at end of file\n");
    }
    rest = rest.drop_front(hunk.size());
  }
}
