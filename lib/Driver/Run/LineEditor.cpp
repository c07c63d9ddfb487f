// This file calls libedit itself, because LLVM's wrapper of it always writes a
// history file.

#include "Driver/Run/Session.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <histedit.h>
#include <memory>
#include <unistd.h>

using namespace rtmpi;
using namespace rtmpi::driver;

/// The longest start that both share and that ends with a whole character.
static StringRef commonStart(StringRef left, StringRef right) {
  size_t size =
      std::mismatch(left.begin(), left.end(), right.begin(), right.end())
          .first -
      left.begin();
  while (size > 0 && size < left.size() && (left[size] & 0xC0) == 0x80)
    --size;
  return left.take_front(size);
}

namespace {

struct Completion {
  /// A list of completions shows `shown`, and Tab types `typed`.
  std::string shown, typed;
};

/// Returns the actions of `choices`, and then the commands.
std::vector<Completion> listCompletions(ArrayRef<sem::MenuEntry> choices) {
  constexpr StringRef commands[] = {"undo", "list", "trace",
                                    "draw", "help", "quit"},
                      shortForms[] = {"u", "l", "?", "q"};
  std::vector<Completion> result;
  llvm::StringSet<> seen;
  for (const sem::MenuEntry &entry : choices) {
    // Tab types the text up to the first name that the user is to give.
    trace::Event named = entry.action;
    for (size_t gap : entry.gaps)
      named.objects[gap].name = "x";
    Completion action{entry.text(),
                      commonStart(entry.text(), trace::spell(named)).str()};
    // Without brackets, the action would be read as a command or a number.
    if (llvm::is_contained(commands, action.shown) ||
        llvm::is_contained(shortForms, action.shown) ||
        llvm::all_of(action.shown, llvm::isDigit))
      action.typed = action.shown += "()";
    if (seen.insert(action.shown).second)
      result.push_back(std::move(action));
  }
  for (StringRef command : commands)
    result.push_back({command.str(), command.str()});
  return result;
}

/// Makes libedit read UTF-8, as the rest of rtmpi does whatever the locale. In
/// the locale "C" it would drop all characters beyond ASCII.
auto useUtf8() {
  std::string before = std::setlocale(LC_CTYPE, nullptr);
  if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr)
    std::setlocale(LC_CTYPE, "");
  return llvm::make_scope_exit(
      [before] { std::setlocale(LC_CTYPE, before.c_str()); });
}

class Editor {
public:
  Editor() {
    constexpr int mostRemembered = 1000;
    auto restoresLocale = useUtf8();
    editor = el_init("rtmpi", stdin, stdout, stderr);
    lines = history_init();
    HistEvent event;
    history(lines, &event, H_SETSIZE, mostRemembered);
    history(lines, &event, H_SETUNIQUE, 1);
    el_set(editor, EL_HIST, history, lines);
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_PROMPT, onPrompt);
    // This restores the terminal before a signal stops or ends the program.
    el_set(editor, EL_SIGNAL, 1);
#ifdef EL_SAFEREAD
    // This makes libedit wait at a terminal that was left non-blocking.
    el_set(editor, EL_SAFEREAD, 1);
#endif
    static constexpr std::pair<const char *, const char *> bindings[] = {
        {"^I", "complete"},
        {"^R", "em-inc-search-prev"},
        {"^W", "ed-delete-prev-word"},
        {"\\e[1~", "ed-move-to-beg"},      // Home
        {"\\e[4~", "ed-move-to-end"},      // End
        {"\\e[3~", "ed-delete-next-char"}, // Delete
        {"\\e[1;5C", "em-next-word"},      // Ctrl-Right
        {"\\e[1;5D", "ed-prev-word"},      // Ctrl-Left
    };
    el_set(editor, EL_EDITOR, "emacs");
    // The narrow `el_set` would copy these strings and never free them.
    el_wset(editor, EL_ADDFN, L"complete", L"Complete the line", onTab);
    for (auto [key, function] : bindings)
      el_set(editor, EL_BIND, key, function, nullptr);
  }

  ~Editor() {
    el_end(editor);
    history_end(lines);
  }

  std::optional<std::string>
  read(std::string prompt, std::optional<ArrayRef<sem::MenuEntry>> choices) {
    auto restoresLocale = useUtf8();
    currentPrompt = std::move(prompt);
    offered = choices ? listCompletions(*choices) : std::vector<Completion>();
    const char *line = nullptr;
    int size = 0;
    do {
      // By itself, libedit takes over the keys only after it shows the prompt.
      el_set(editor, EL_PREP_TERM, 1);
      line = el_gets(editor, &size);
    } while (size < 0 && errno == EINTR);
    if (line == nullptr)
      std::putchar('\n');
    std::fflush(stdout);
    HistEvent event;
    if (std::string text = StringRef(line ? line : "").trim().str();
        !text.empty() && choices)
      history(lines, &event, H_ENTER, text.c_str());
    return line ? std::optional<std::string>(line) : std::nullopt;
  }

private:
  static Editor &ownerOf(EditLine *editor) {
    void *owner = nullptr;
    el_get(editor, EL_CLIENTDATA, &owner);
    return *static_cast<Editor *>(owner);
  }
  static const char *onPrompt(EditLine *editor) {
    return ownerOf(editor).currentPrompt.c_str();
  }

  /// Types as much as the matches share, or lists them if that is nothing.
  static unsigned char onTab(EditLine *editor, int /*key*/) {
    const LineInfo *line = el_line(editor);
    StringRef start =
        StringRef(line->buffer, line->cursor - line->buffer).ltrim();
    std::optional<StringRef> shared;
    std::string list;
    for (const Completion &each : ownerOf(editor).offered) {
      if (StringRef(each.typed).take_front(start.size()) != start)
        continue;
      shared = commonStart(shared.value_or(each.typed), each.typed);
      list += "  " + each.shown;
    }
    if (!shared)
      return CC_ERROR;
    if (shared->size() > start.size()) {
      el_insertstr(editor, shared->drop_front(start.size()).str().c_str());
      return CC_REFRESH;
    }
    std::printf("\n%s\n", escapeControls(list).c_str());
    return CC_REDISPLAY;
  }

  EditLine *editor = nullptr;
  History *lines = nullptr;
  std::string currentPrompt;
  std::vector<Completion> offered;
};

} // namespace

LineEditor driver::makeLineEditor() {
  const char *type = std::getenv("TERM");
  if (::isatty(STDIN_FILENO) == 0 || ::isatty(STDOUT_FILENO) == 0 ||
      type == nullptr || StringRef(type) == "dumb")
    return nullptr;
  return std::bind_front(&Editor::read, std::make_shared<Editor>());
}
