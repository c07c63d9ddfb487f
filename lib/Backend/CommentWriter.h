// Writes what stands around the statements of a source file: blank lines, and
// the comments that tidying keeps.

#pragma once

#include "Backend/LineWriter.h"
#include "IR/Syntax/Comments.h"

#include <map>

namespace rtmpi {

/// The items of a file are the statements that tidying keeps in order, such as
/// definitions and rules. Other `names` statements are merged at the top.
class CommentWriter : public LineWriter {
public:
  enum class InitialPlace : uint8_t { BeforeItems, AfterItems };

  /// The initial statement gets the comments of every statement that is neither
  /// an item nor `names`, so those of a dropped statement are kept too.
  CommentWriter(const Comments &comments, size_t itemCount,
                llvm::function_ref<SMLoc(size_t)> locateItem,
                InitialPlace initialPlace, raw_ostream &out);

  const StatementComments &ofItem(size_t item) const;
  const StatementComments &ofInitial() const { return initial; }

  /// The top of the file: the `comment` of a pass or the user's header, and the
  /// statement that declares the `constants` which nothing else mentions.
  void writePreamble(StringRef comment, ArrayRef<std::string> constants);
  /// Writes a blank line, unless one or the start of the file comes before.
  void separate();
  /// Blank lines set off a *paragraph*: a statement of several lines.
  void setOff(bool isParagraph);
  void startStatement(const StatementComments &kept) { writeLines(kept.above); }
  /// Writes the trailing comment, and ends the line.
  void endStatement(const StatementComments &statement);
  void writeFooter() { writeLines(comments.footer); }

private:
  void writeLines(const CommentLines &lines);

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
