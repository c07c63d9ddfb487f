#include "Backend/CommentWriter.h"

#include "llvm/ADT/STLExtras.h"

#include <functional>
#include <utility>

using namespace rtmpi;
using Statement = Comments::Statement;

/// Null if `loc` is in none of the statements.
static const Statement *findStatement(ArrayRef<Statement> statements,
                                      SMLoc loc) {
  std::less<const char *> isBefore;
  const Statement *found = llvm::partition_point(statements, [&](auto &each) {
    return !isBefore(loc.getPointer(), each.text.end());
  });
  bool isInside = found != statements.end() &&
                  !isBefore(loc.getPointer(), found->text.begin());
  return isInside ? found : nullptr;
}

static void moveTrailingAbove(StatementComments &comments) {
  if (!comments.trailing.empty())
    comments.above.push_back(std::exchange(comments.trailing, ""));
}

static void merge(const StatementComments &added, StatementComments &merged) {
  moveTrailingAbove(merged);
  llvm::append_range(merged.above, added.above);
  merged.trailing = added.trailing;
}

CommentWriter::CommentWriter(const Comments &comments, size_t itemCount,
                             llvm::function_ref<SMLoc(size_t)> locateItem,
                             InitialPlace initialPlace, raw_ostream &out)
    : LineWriter(out), comments(comments) {
  ArrayRef<Statement> statements = comments.statements;
  if (statements.empty())
    return;
  std::vector<bool> isItem(statements.size());
  for (size_t item = 0; item != itemCount; ++item) {
    const Statement *found = findStatement(statements, locateItem(item));
    if (!found || isItem[found - statements.begin()])
      continue;
    isItem[found - statements.begin()] = true;
    items[item] = &found->comments;
  }
  for (size_t i = 0; i != statements.size(); ++i)
    if (!isItem[i])
      merge(statements[i].comments,
            statements[i].declaresNames ? names : initial);
  bool startsWithItem =
      initialPlace == InitialPlace::AfterItems && itemCount != 0;
  keepsFirstStatement = isItem.front() == startsWithItem &&
                        (startsWithItem || !statements.front().declaresNames);
}

const StatementComments &CommentWriter::ofItem(size_t item) const {
  auto found = items.find(item);
  return found == items.end() ? none : *found->second;
}

void CommentWriter::writePreamble(StringRef comment,
                                  ArrayRef<std::string> constants) {
  writeComment(comment);
  if (!comment.empty())
    newLine();
  writeLines(comments.header);
  // No comment should seem to be about a statement that it did not stand at.
  bool startedWithNames =
      !comments.statements.empty() && comments.statements.front().declaresNames;
  if (constants.empty() ? !keepsFirstStatement : !startedWithNames)
    separate();
  if (constants.empty()) {
    moveTrailingAbove(names);
    writeLines(names.above);
    if (!names.above.empty())
      separate();
    return;
  }
  startStatement(names);
  SmallVector<StringRef> words(constants.begin(), constants.end());
  hang({"names ", words, ";"});
  endStatement(names);
  previous = Previous::Line;
}

void CommentWriter::setOff(bool isParagraph) {
  if (previous == Previous::Paragraph ||
      (previous == Previous::Line && isParagraph))
    separate();
  previous = isParagraph ? Previous::Paragraph : Previous::Line;
}

void CommentWriter::separate() {
  if (!std::exchange(isSeparated, true))
    newLine();
}

void CommentWriter::writeLines(const CommentLines &lines) {
  for (const std::string &line : lines) {
    if (line.empty()) {
      separate();
      continue;
    }
    write(line);
    newLine();
    isSeparated = false;
  }
}

void CommentWriter::endStatement(const StatementComments &statement) {
  if (!statement.trailing.empty())
    write(" " + statement.trailing);
  newLine();
  isSeparated = false;
}
