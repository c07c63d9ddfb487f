// Editing, history and completion at the prompt of `rtmpi run`.

#pragma once

#include "Semantics/Simulation/Menu.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

struct editline;
struct history;

namespace rtmpi::driver {

struct Completion {
  /// A list of completions shows `shown`, and Tab types `typed`.
  std::string shown, typed;
};

/// Returns the actions of `choices`, and then the commands. `help` lists each
/// command on a line that starts like "  undo, u".
std::vector<Completion> listCompletions(ArrayRef<sem::MenuEntry> choices,
                                        StringRef help);

class LineEditor {
public:
  /// Returns null unless standard input and output are both a terminal that
  /// can move its cursor.
  static std::unique_ptr<LineEditor> create();
  ~LineEditor();

  /// Returns the next line, or nothing at the end of the input. Tab completes
  /// the line to one of `completions`.
  std::optional<std::string> read(std::string prompt,
                                  ArrayRef<Completion> completions);
  /// Lets the Up key bring `line` back. The history is never saved.
  void remember(StringRef line);

private:
  LineEditor();
  static LineEditor &ownerOf(editline *editor);
  static const char *onPrompt(editline *editor);
  static unsigned char onTab(editline *editor, int key);
  void bindKeys();
  unsigned char complete();

  editline *editor = nullptr;
  struct history *lines = nullptr;
  std::string currentPrompt;
  ArrayRef<Completion> offered;
};

} // namespace rtmpi::driver
