// Finds the table of a busy beaver among the other words of a file.

#pragma once

#include "Support/LLVM.h"

#include <vector>

namespace rtmpi::frontend::bbchallenge {

constexpr size_t transitionSize = 3;
constexpr StringRef undefined = "---";

/// A row has at least one piece of text where a transition should stand.
using Row = SmallVector<StringRef, 2>;

bool isTransition(StringRef text);

/// Removes and returns the next word, which is empty at the end. Of a link to
/// bbchallenge.org, the word is the machine.
StringRef takeWord(StringRef &text);

/// Whether the next words are the start of a table.
bool startsMachine(StringRef text);

/// Returns the text after the title, column names or number that stand before a
/// machine. If no machine follows those, the text stays whole.
StringRef skipHeading(StringRef text);

/// Removes one table from the front of `text`. It has at least one row.
std::vector<Row> takeRows(StringRef &text);

/// Whether a transition of `row` enters the state with that number.
bool enters(const Row &row, size_t state);

/// If `row` is several rows with nothing between them, returns their width.
/// That is the number of symbols, as far as the transitions show it. Otherwise
/// returns 0.
size_t widthOfJoinedRows(const Row &row);

} // namespace rtmpi::frontend::bbchallenge
