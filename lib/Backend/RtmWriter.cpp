// A machine as a table. Each block of rules is formatted twice, to measure its
// columns and to write them, so no more than one row of text is held.

#include "Backend/Backend.h"
#include "Backend/RtmText.h"
#include "Backend/Syntax/StatementWriter.h"

#include "llvm/Support/raw_ostream.h"

#include <array>
#include <functional>

using namespace rtmpi;
using namespace rtmpi::rtm;

namespace {

/// The columns are the source, the target, the label and the symbols. The move
/// and the guards need no padding.
constexpr size_t columnCount = 4;
/// A cell this much wider than the median of its column sticks out instead of
/// widening the column.
constexpr unsigned maxExcess = 24;

using Cell = RtmText::Text;
constexpr StringRef separators[columnCount] = {" -> ", " : ", " ", " "};

/// This is not the width on a terminal, which changes with the version of
/// Unicode.
unsigned countCharacters(StringRef text) {
  return llvm::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

unsigned chooseWidth(MutableArrayRef<unsigned> widths) {
  auto *median = widths.begin() + (widths.size() - 1) / 2;
  std::nth_element(widths.begin(), median, widths.end());
  unsigned chosen = 0;
  for (unsigned width : widths)
    if (width <= *median + maxExcess)
      chosen = std::max(chosen, width);
  return chosen;
}

struct RtmWriter {
  void write() {
    around.writePreamble(machine.comment, unmentionedConstants());
    Cell initial;
    text.format(machine.initial, initial);
    around.startStatement(around.ofInitial());
    out << "initial " << initial << ';';
    around.endStatement(around.ofInitial());

    size_t count = machine.rules.size();
    for (size_t start = 0, end = 0; start != count; start = end) {
      ++end;
      while (end != count && !startsBlock(end))
        ++end;
      if (machine.headings.contains(start))
        writeHeading(machine.headings.at(start));
      writeBlock(start, end);
    }
    for (const auto &[position, heading] : machine.headings)
      if (position >= count)
        writeHeading(heading);
    if (!assertions.statements.empty())
      around.separate();
    for (syntax::NodeId assertion : assertions.statements)
      writeStatement(assertions.tree, assertion, around.ofItem(count++),
                     around);
    around.writeFooter();
  }

  /// The items are the rules, and then the assertions.
  SMLoc locate(size_t item) const {
    size_t count = machine.rules.size();
    return item < count
               ? machine.rules[item].loc
               : assertions.tree[assertions.statements[item - count]].loc();
  }

  void formatRow(const Rule &rule) {
    for (Cell &cell : cells)
      cell.clear();
    auto &[source, target, label, symbols] = cells;
    text.format(rule.source, source);
    text.format(rule.target, target);
    text.format(rule.label, label);
    text.formatSymbols(rule, symbols);
    ending = rule.move == Move::Left ? "L" : "R";
    text.formatGuards(rule, ending);
    ending += ';';
  }

  size_t unpaddedWidth() const {
    size_t width = countCharacters(ending);
    for (size_t i = 0; i < columnCount; ++i)
      width += countCharacters(cells[i]) + separators[i].size();
    return width;
  }

  std::vector<std::string> unmentionedConstants() const {
    IndexVector<ConstantId, bool> isMentioned(machine.constants.size());
    auto mention = [&](Name name) {
      if (!name.isVariable())
        isMentioned[name.constant()] = true;
    };
    llvm::for_each(machine.initial.names, mention);
    for (const Rule &rule : machine.rules)
      rule.forEachName(mention);

    std::vector<std::string> spellings;
    for (ConstantId constant : machine.constants.ids())
      if (!isMentioned[constant])
        spellings.push_back(text.spell(constant).str());
    return spellings;
  }

  /// A block is the rules between two blank lines.
  bool startsBlock(size_t position) const {
    return machine.headings.contains(position) ||
           llvm::is_contained(around.ofItem(position).above, "");
  }

  void writeHeading(StringRef heading) {
    out << '\n';
    around.writeComment(heading);
  }

  void writeBlock(size_t start, size_t end) {
    // If every row fits unpadded, none is padded past the margin. If some row
    // is too long anyway, straight columns matter more.
    bool fitsUnpadded = true;
    std::array<SmallVector<unsigned>, columnCount> columns;
    for (size_t position = start; position != end; ++position) {
      formatRow(machine.rules[position]);
      fitsUnpadded &= unpaddedWidth() <= LineWriter::maxWidth;
      for (size_t i = 0; i < columnCount; ++i)
        columns[i].push_back(countCharacters(cells[i]));
    }
    std::array<unsigned, columnCount> widths = {};
    llvm::transform(columns, widths.begin(), chooseWidth);
    for (size_t position = start; position != end; ++position) {
      const StatementComments &kept = around.ofItem(position);
      around.startStatement(kept);
      formatRow(machine.rules[position]);
      writeRow(widths, fitsUnpadded ? LineWriter::maxWidth - unpaddedWidth()
                                    : SIZE_MAX);
      around.endStatement(kept);
    }
  }

  void writeRow(ArrayRef<unsigned> widths, size_t spare) {
    // After a cell that sticks out, the row gives up padding to get back in
    // line.
    size_t position = 0, aligned = 0;
    for (size_t i = 0; i < columnCount; ++i) {
      position += countCharacters(cells[i]);
      aligned += widths[i];
      size_t padding = std::min(std::max(position, aligned) - position, spare);
      (out << cells[i]).indent(padding) << separators[i];
      position += padding;
      spare -= padding;
    }
    out << ending;
  }

  const Machine &machine;
  const syntax::File &assertions;
  const Comments &comments;
  raw_ostream &out;
  CommentWriter around{comments,
                       machine.rules.size() + assertions.statements.size(),
                       std::bind_front(&RtmWriter::locate, this),
                       /*startsWithItem=*/false, out};
  RtmText text{machine};
  /// The current row, and its move, guards and `;`.
  std::array<Cell, columnCount> cells = {};
  Cell ending = {};
};

} // namespace

void rtmpi::writeRtm(const Machine &machine, raw_ostream &out,
                     const Comments &comments, const syntax::File &assertions) {
  RtmWriter{machine, assertions, comments, out}.write();
}
