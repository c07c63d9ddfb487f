// All that lies between the tokens is spacing or a comment, so no comment that
// a grammar accepts can be lost.

#include "Frontend/Dialect.h"
#include "Support/Utf8.h"

#include <functional>

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

std::string withLineFeeds(StringRef text) {
  std::string result;
  while (!text.empty())
    result += consumeLineEnd(text) ? StringRef("\n") : takeCharacter(text);
  return result;
}

/// Any text can stand behind `//`, whereas it might close a `/* */`.
std::string toLineComments(StringRef text) {
  std::string plain = withLineFeeds(text.trim());
  SmallVector<std::string> lines;
  for (StringRef line : llvm::split(plain, '\n'))
    lines.push_back(StringRef("// " + line.str()).rtrim(' ').str());
  return llvm::join(lines, "\n");
}

std::string takeComment(StringRef &text) {
  if (text.take_front(2) == "(*") {
    StringRef inside = text.drop_front(2);
    if (consumeNestedComment(text))
      return toLineComments(inside.drop_back(text.size() + 2));
    // A comment that would never end if it nested ends at the first `*)`.
    std::tie(inside, text) = inside.split("*)");
    return toLineComments(inside);
  }
  if (text.consume_front("/*")) {
    auto [inside, after] = text.split("*/");
    text = after;
    return "/*" + withLineFeeds(inside) + "*/";
  }
  StringRef line = takeLine(text);
  return line.take_front(2) == "//" ? line.str() : toLineComments(line);
}

struct CommentCollector {
  void add(std::string comment) {
    if (lineEnds == 0 && onFirstLine == pending.size())
      ++onFirstLine;
    if (std::exchange(lineEnds, 0) > 1)
      pending.emplace_back();
    pending.push_back(std::move(comment));
    hasComment = true;
  }

  void scanTo(const char *end) {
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
  void closeStatement(bool isNextOnSameLine) {
    if (result.statements.empty())
      return;
    StatementComments &last = result.statements.back().comments;
    bool leadUp = isNextOnSameLine && onFirstLine == pending.size();
    auto end = pending.begin() + (leadUp ? 0 : onFirstLine);
    CommentLines comments(pending.begin(), end);
    pending.erase(pending.begin(), end);
    std::string trailing = llvm::join(comments, " ");
    // Further lines would stand below the statement.
    if (StringRef(trailing).contains('\n'))
      llvm::append_range(last.above, comments);
    else
      last.trailing = std::move(trailing);
    if (result.statements.size() > 1 && last.above.empty() && comments.empty())
      result.statements.pop_back();
  }

  CommentLines takeLines() {
    if (lineEnds > 1)
      pending.emplace_back();
    onFirstLine = 0;
    return std::exchange(pending, {});
  }

  void addStatement(ArrayRef<StringRef> tokens, bool isCommand) {
    scanTo(tokens.front().begin());
    if (isCommand) {
      rest = rest.drop_front(tokens.front().size());
      return add(toLineComments(tokens.front()));
    }
    closeStatement(/*isNextOnSameLine=*/lineEnds == 0);
    CommentLines above = takeLines();
    // The header ends at the last blank line before the first statement.
    // Without such a line, it is all that stands there.
    if (result.statements.empty()) {
      auto start = llvm::find_if_not(above, std::mem_fn(&std::string::empty));
      auto blank = std::find(above.rbegin(), std::reverse_iterator(start), "");
      auto end = blank.base() == start ? above.end() : blank.base();
      result.header.assign(start, end);
      above.erase(above.begin(), end);
    }
    for (StringRef token : tokens) {
      scanTo(token.begin());
      rest = rest.drop_front(token.size());
    }
    for (std::string &comment : takeLines())
      if (!comment.empty())
        above.push_back(std::move(comment));
    lineEnds = 0;
    result.statements.push_back({span(tokens.front(), tokens.back()),
                                 tokens.front() == "names",
                                 {std::move(above), ""}});
  }

  StringRef rest;
  /// The comments that are not placed yet, in rtmpi's syntax, and blank lines.
  CommentLines pending = {};
  /// How many of them precede any line end, and how many line ends follow them.
  unsigned onFirstLine = 0, lineEnds = 0;
  bool hasComment = false;
  Comments result = {};
};

} // namespace

Comments
frontend::collectComments(StringRef text,
                          llvm::function_ref<void(AddStatement)> read) {
  CommentCollector collector{text};
  read(std::bind_front(&CommentCollector::addStatement, &collector));
  collector.scanTo(text.end());
  collector.closeStatement(/*isNextOnSameLine=*/false);
  collector.lineEnds = 0;
  collector.result.footer = collector.takeLines();
  return collector.hasComment ? std::move(collector.result) : Comments();
}
