#include "Driver/Run/StoryText.h"

#include "Driver/Run/Transcript.h"

using namespace rtmpi;
using namespace rtmpi::driver;

static constexpr StringRef hiddenMark = "(hidden) ", wayMark = " (way ";

void driver::writeStory(const trace::Story &story, raw_ostream &out) {
  for (size_t i = 0; i <= story.lines.size(); ++i) {
    if (story.gapStart == i)
      writeComment("a limit leaves out silent steps from here on "
                   "(--max-states)",
                   out);
    if (i == story.lines.size())
      break;
    if (story.loopStart == i)
      writeComment("loop: the steps from here on repeat for ever", out);
    const trace::Story::Line &line = story.lines[i];
    std::string comment =
        (line.isHidden ? hiddenMark.str() : "") + line.deed.text;
    if (line.deed.way != 0)
      comment += (wayMark + Twine(line.deed.way + 1) + ")").str();
    if (comment.empty()) {
      out << trace::spell(line.action) << '\n';
      continue;
    }
    writeAction(line.action, out);
    writeComment(StringRef(comment).rtrim(), out);
  }
}

trace::Deed driver::readDeed(StringRef comment) {
  comment.consume_front(hiddenMark);
  auto [text, number] = comment.rsplit(wayMark);
  unsigned way = 0;
  if (!number.consume_back(")") || number.getAsInteger(10, way))
    return {comment.str()};
  return {text.str(), way - 1};
}
