// Writes what stands around the statements of a source file: blank lines, and
// the comments that tidying keeps.

#pragma once

#include "Backend/LineWriter.h"
#include "IR/Syntax/Comments.h"

#include "llvm/ADT/STLExtras.h"

#include <functional>
#include <map>
#include <utility>

namespace rtmpi {

/// The items of a file are the statements that tidying keeps in order, such as
/// definitions and rules. Other `names` statements are merged at the top.
class CommentWriter : public LineWriter {
public:
  /// The initial statement gets the comments of every statement that is neither
  /// an item nor `names`, so those of a dropped statement are kept too.
  CommentWriter(const Comments &comments, size_t itemCount,
                llvm::function_ref<SMLoc(size_t)> locateItem,
                bool startsWithItem, raw_ostream &out)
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
    for (size_t i = 0; i != statements.size(); ++i) {
      if (isItem[i])
        continue;
      StatementComments &merged = statements[i].declaresNames ? names : initial;
      moveTrailingAbove(merged);
      llvm::append_range(merged.above, statements[i].comments.above);
      merged.trailing = statements[i].comments.trailing;
    }
    keepsFirstStatement = isItem.front() == startsWithItem &&
                          (startsWithItem || !statements.front().declaresNames);
  }

  const StatementComments &ofItem(size_t item) const {
    auto found = items.find(item);
    return found == items.end() ? none : *found->second;
  }

  const StatementComments &ofInitial() const { return initial; }

  /// The top of the file: the `comment` of a pass or the user's header, and the
  /// statement that declares the `constants` which nothing else mentions.
  void writePreamble(StringRef comment, ArrayRef<std::string> constants) {
    writeComment(comment);
    if (!comment.empty())
      newLine();
    writeLines(comments.header);
    // No comment should seem to be about a statement that it did not stand at.
    bool startedWithNames = !comments.statements.empty() &&
                            comments.statements.front().declaresNames;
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

  /// Writes a blank line, unless one or the start of the file comes before.
  void separate() {
    if (!std::exchange(isSeparated, true))
      newLine();
  }

  /// Blank lines set off a *paragraph*: a statement of several lines.
  void setOff(bool isParagraph) {
    if (previous == Previous::Paragraph ||
        (previous == Previous::Line && isParagraph))
      separate();
    previous = isParagraph ? Previous::Paragraph : Previous::Line;
  }

  void startStatement(const StatementComments &kept) { writeLines(kept.above); }
  /// Writes the trailing comment, and ends the line.
  void endStatement(const StatementComments &statement) {
    endLine(statement.trailing.empty() ? "" : " " + statement.trailing);
  }

  void writeFooter() { writeLines(comments.footer); }

private:
  void endLine(StringRef text) {
    write(text);
    newLine();
    isSeparated = false;
  }

  void writeLines(const CommentLines &lines) {
    for (const std::string &line : lines)
      if (line.empty())
        separate();
      else
        endLine(line);
  }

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

  const Comments &comments;
  StatementComments names, initial, none;
  std::map<size_t, const StatementComments *> items;
  /// Whether the source began with the statement that now follows `names`.
  bool keepsFirstStatement = false;
  bool isSeparated = true;
  enum class Previous : uint8_t { Nothing, Line, Paragraph };
  Previous previous = Previous::Nothing;
};

} // namespace rtmpi
