#include "Frontend/CommentCollector.h"

#include "Frontend/TokenText.h"
#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

using namespace rtmpi;
using namespace rtmpi::frontend;

static std::string withLineFeeds(StringRef text) {
  std::string result;
  while (!text.empty())
    result += consumeLineEnd(text) ? StringRef("\n") : takeCharacter(text);
  return result;
}

/// Any text can stand behind `//`, whereas it might close a `/* */`.
static std::string toLineComments(StringRef text) {
  std::string plain = withLineFeeds(text.trim());
  SmallVector<std::string> lines;
  for (StringRef line : llvm::split(plain, '\n'))
    lines.push_back(StringRef("// " + line.str()).rtrim(' ').str());
  return llvm::join(lines, "\n");
}

/// Removes a `(* *)` comment, and returns the text inside it.
static StringRef takeNested(StringRef &text) {
  StringRef inside = text.drop_front(2);
  if (consumeNestedComment(text))
    return inside.drop_back(text.size() + 2);
  // A comment that would never end if it nested ends at the first `*)`.
  std::tie(inside, text) = inside.split("*)");
  return inside;
}

static std::string takeComment(StringRef &text) {
  if (text.take_front(2) == "(*")
    return toLineComments(takeNested(text));
  if (text.consume_front("/*")) {
    auto [inside, after] = text.split("*/");
    text = after;
    return "/*" + withLineFeeds(inside) + "*/";
  }
  StringRef line = takeLine(text);
  return line.take_front(2) == "//" ? line.str() : toLineComments(line);
}

void CommentCollector::add(std::string comment) {
  pieces.push_back({std::move(comment), std::exchange(lineEnds, 0)});
  hasComment = true;
}

void CommentCollector::scanTo(const char *end) {
  StringRef gap = rest.take_front(end - rest.begin());
  rest = rest.drop_front(gap.size());
  while (!gap.empty()) {
    if (consumeLineEnd(gap))
      ++lineEnds;
    // A backslash continues a line of agents.
    else if (isSpace(firstCharacter(gap).code) || gap.front() == '\\')
      takeCharacter(gap);
    else
      add(takeComment(gap));
  }
}

/// Gives the last statement the comments that follow it on its line, unless
/// they lead up to another statement there.
void CommentCollector::closeStatement(bool isNextOnSameLine) {
  if (result.statements.empty())
    return;
  StatementComments &last = result.statements.back().comments;
  auto end = llvm::find_if(
      pieces, [](const Piece &piece) { return piece.lineEnds != 0; });
  if (end == pieces.end() && isNextOnSameLine)
    end = pieces.begin();
  CommentLines comments;
  for (Piece &piece : llvm::make_range(pieces.begin(), end))
    comments.push_back(std::move(piece.comment));
  pieces.erase(pieces.begin(), end);
  std::string trailing = llvm::join(comments, " ");
  // Further lines would stand below the statement.
  if (StringRef(trailing).contains('\n'))
    llvm::append_range(last.above, comments);
  else
    last.trailing = std::move(trailing);
  if (result.statements.size() > 1 && last.above.empty() && comments.empty())
    result.statements.pop_back();
}

CommentLines CommentCollector::takeLines() {
  CommentLines lines;
  for (Piece &piece : std::exchange(pieces, {})) {
    if (piece.lineEnds > 1)
      lines.emplace_back();
    lines.push_back(std::move(piece.comment));
  }
  if (lineEnds > 1)
    lines.emplace_back();
  return lines;
}

/// The header ends at the last blank line before the first statement. Without
/// such a line, it is all that stands there.
static CommentLines takeHeader(CommentLines &lines) {
  auto start = llvm::find_if_not(lines, std::mem_fn(&std::string::empty));
  lines.erase(lines.begin(), start);
  auto blank = std::find(lines.rbegin(), lines.rend(), "");
  auto end = blank == lines.rend() ? lines.end() : blank.base();
  CommentLines header(lines.begin(), end);
  lines.erase(lines.begin(), end);
  return header;
}

void CommentCollector::addStatement(ArrayRef<StringRef> tokens) {
  const char *start = tokens.front().begin();
  scanTo(start);
  closeStatement(/*isNextOnSameLine=*/lineEnds == 0);
  CommentLines above = takeLines();
  if (result.statements.empty())
    result.header = takeHeader(above);
  for (StringRef token : tokens) {
    scanTo(token.begin());
    rest = rest.drop_front(token.size());
  }
  for (Piece &piece : std::exchange(pieces, {}))
    above.push_back(std::move(piece.comment));
  lineEnds = 0;
  result.statements.push_back({StringRef(start, rest.begin() - start),
                               tokens.front() == "names",
                               {std::move(above), ""}});
}

void CommentCollector::addCommand(StringRef command) {
  scanTo(command.begin());
  add(toLineComments(command));
  rest = rest.drop_front(command.size());
}

Comments CommentCollector::finish() {
  scanTo(rest.end());
  closeStatement(/*isNextOnSameLine=*/false);
  lineEnds = 0;
  result.footer = takeLines();
  return hasComment ? std::move(result) : Comments();
}
