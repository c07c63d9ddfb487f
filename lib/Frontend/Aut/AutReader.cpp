// A plain scanner, since files reach gigabytes. It holds one line at a time and
// stops at the first error.
//
// A label is all that stands between the first comma of a line and the last, so
// it may hold commas and quotes of its own without any escapes.
//
// Some tools cut a part out of a state space and keep its numbers, or miscount
// its lines. Such a file is read, with a warning, where nothing can be missing.

#include "Frontend/Aut/AutReader.h"

#include "Frontend/Refusal.h"
#include "Frontend/TokenText.h"
#include "Support/Progress.h"
#include "Support/Utf8.h"
#include "Support/Wording.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::lts;

namespace {

constexpr const char *header = "the header 'des (INITIAL,TRANSITIONS,STATES)'";

size_t sizeOfWideSpace(StringRef text) {
  Character first = firstCharacter(text);
  return first.size > 1 && isSpace(first.code) ? first.size : 0;
}

/// The size of the padding that starts `text`, or 0. Besides spaces of any
/// width there are two marks of a file's end that some programs write.
inline size_t sizeOfPadding(StringRef text) {
  unsigned char c = text.front();
  if (c > ' ')
    return llvm::isASCII(c) ? 0 : sizeOfWideSpace(text);
  return StringRef(" \t\r\f\x04\x1A").contains(c);
}

inline void skipPadding(StringRef &text) {
  while (size_t size = text.empty() ? 0 : sizeOfPadding(text))
    text = text.drop_front(size);
}

inline StringRef trimPadding(StringRef text) {
  skipPadding(text);
  // The last character takes at most three bytes if it is a space.
  for (size_t size = 1; size <= std::min<size_t>(text.size(), 3); ++size)
    if (sizeOfPadding(text.take_back(size)) == size)
      text = text.drop_back(std::exchange(size, 0));
    else if (llvm::isASCII(text.back()))
      break;
  return text;
}

/// A number of the file, and where it stands.
struct Declared {
  uint64_t value = 0;
  SMLoc loc;
};

struct AutReader {
  Expected<Lts> run() {
    if (silentLabel) {
      StringTable<LabelId> labels;
      labels.intern(*silentLabel);
      labels.intern(result.labels[Lts::truncated]);
      result.labels = std::move(labels);
    }
    for (;;) {
      Expected<std::optional<StringRef>> line = source.nextLine();
      if (!line)
        return line.takeError();
      if (!*line)
        break;
      rest = trimPadding(**line);
      if (rest.empty())
        continue;
      const char *start = rest.begin();
      std::exchange(hasHeader, true) ? readTransition() : readHeader();
      if (limits.isOutOfMemory(bytes))
        return withLimitPlace(memoryLimitReached(limits), source.locate(start));
    }
    if (!hasHeader)
      fail(Twine("the file is empty; expected ") + header);
    checkCounts();
    removeDuplicates(result);
    return std::move(result);
  }

  void readHeader() {
    if (!rest.consume_front("des"))
      failExpecting(header);
    expect('(');
    Declared initial = readDeclared("the initial state");
    refuseDistribution();
    expect(',');
    transitionCount = readDeclared("the number of transitions");
    expect(',');
    stateCount = readDeclared("the number of states");
    expectClosing();
    result.initial = StateId(initial.value);
    result.stateCount = stateCount.value;
    if (initial.value >= stateCount.value)
      firstOutlier = initial;
  }

  Declared readDeclared(const char *what) {
    skipPadding(rest);
    SMLoc loc = source.locate(rest.begin());
    return {readNumber(what), loc};
  }

  void readTransition() {
    expect('(');
    StateId from = readState();
    expect(',');
    result.transitions.push_back({from, readLabel(), readState()});
    refuseDistribution();
    expectClosing();
    bytes += sizeof(Transition);
    transitionsRead.add();
  }

  StateId readState() {
    skipPadding(rest);
    const char *start = rest.begin();
    uint64_t number = readNumber("the number of a state");
    if (number >= stateCount.value && !firstOutlier)
      firstOutlier = {number, source.locate(start)};
    return StateId(number);
  }

  LabelId readLabel() {
    skipPadding(rest);
    size_t comma = rest.rfind(',');
    if (comma == StringRef::npos)
      failExpecting("a label, a comma and a state");
    StringRef text = trimPadding(rest.take_front(comma));
    if (text.empty())
      failExpecting("a label");
    if (!llvm::isASCII(text.front()))
      warnOfFalseQuotes(text);
    if (text.consume_front("\"") && !text.consume_back("\""))
      fail("expected this label to end in a quote, "
           "followed by a comma and a state");
    rest = rest.drop_front(comma + 1);
    return intern(text);
  }

  /// Warns of a label such as `“a”`, or `"a"` after a space in Latin-1.
  void warnOfFalseQuotes(StringRef label) {
    bool looksQuoted = label.back() == '"' || label.take_back(3) == "”" ||
                       label.take_back(3) == "“";
    if (looksQuoted && !std::exchange(hasWarnedOfQuotes, true))
      diagnostics.warning(
          source.locate(label.begin()),
          "this label starts with " + firstCharacter(label).notation() +
              " rather than '\"', so its quotes are part of it");
  }

  /// To CADP `i` is silent, and to mCRL2 it is an action like any other.
  void noteSilent(StringRef text) {
    bool &hasSeen = text == "i" ? hasSeenI : hasSeenTau;
    if (std::exchange(hasSeen, true))
      return;
    if (hasSeenI && hasSeenTau)
      diagnostics.warning(source.locate(text.begin()),
                          "the file has both 'i' and 'tau', and both are read "
                          "as silent; --tau=tau or --tau=i chooses one");
    else if (hasSeenI)
      diagnostics.note(source.locate(text.begin()),
                       "'i' is read as the silent action, as in CADP; "
                       "--tau=tau keeps it visible");
  }

  LabelId intern(StringRef text) {
    if (!silentLabel && (text == "i" || text == "tau")) {
      noteSilent(text);
      return Lts::tau;
    }
    constexpr size_t bytesPerLabel = 64;
    size_t known = result.labels.size();
    LabelId label = result.labels.intern(text);
    if (label.index() == known)
      bytes += bytesPerLabel + text.size();
    return label;
  }

  uint64_t readNumber(const char *what) {
    constexpr uint64_t largest = UINT32_MAX - 2;
    skipPadding(rest);
    size_t length = 0;
    uint64_t number = 0;
    while (length < rest.size() && llvm::isDigit(rest[length])) {
      number = number * 10 + (rest[length++] - '0');
      if (number > largest)
        fail("numbers above " + Twine(largest) +
             " are too large for a state space");
    }
    if (length == 0)
      failExpecting(what);
    rest = rest.drop_front(length);
    return number;
  }

  void expect(char punctuation) {
    skipPadding(rest);
    if (rest.empty() || rest.front() != punctuation)
      failExpecting("'" + Twine(punctuation) + "'");
    rest = rest.drop_front();
  }

  void expectClosing() {
    expect(')');
    skipPadding(rest);
    if (!rest.empty())
      failExpecting("the end of the line");
  }

  /// mCRL2 writes a distribution over states as `1 1/3 2`.
  void refuseDistribution() {
    skipPadding(rest);
    if (!rest.empty() && llvm::isDigit(rest.front()) && rest.contains('/'))
      fail("probabilistic state spaces are not supported");
  }

  /// States without transitions are allowed, but each costs memory later on,
  /// and a few bytes must not be able to claim gigabytes.
  void checkCounts() {
    constexpr uint64_t mostIsolatedStates = 1'000'000;
    uint64_t found = result.transitions.size();
    auto disagree = [&](Declared number, StringRef noun, StringRef but) {
      refuse(diagnostics, number.loc,
             "the header declares " + counted(number.value, noun) + ", " + but +
                 counted(found, "transition"));
    };
    if (firstOutlier)
      renumberStates(*firstOutlier);
    if (found < transitionCount.value)
      disagree(transitionCount, "transition", "but the file ends after ");
    if (stateCount.value > 2 * found + mostIsolatedStates)
      disagree(stateCount, "state", "far too many for ");
    if (found > transitionCount.value)
      diagnostics.warning(transitionCount.loc,
                          "the header declares " +
                              counted(transitionCount.value, "transition") +
                              ", but the file has " + Twine(found) +
                              "; all are read");
  }

  void renumberStates(Declared outlier) {
    size_t found = closeGaps(result);
    std::string declared =
        "the header declares " + counted(stateCount.value, "state");
    if (found <= stateCount.value)
      return diagnostics.warning(
          outlier.loc, declared + ", but this one has the number " +
                           Twine(outlier.value) +
                           "; all are numbered again from 0, in their order");
    diagnostics.error(outlier.loc, "there is no state " + Twine(outlier.value));
    diagnostics.note(stateCount.loc,
                     declared + ", but the file has " + Twine(found));
    throw Refusal();
  }

  [[noreturn]] void fail(const Twine &message) {
    refuse(diagnostics, source.locate(rest.begin()), message);
  }

  [[noreturn]] void failExpecting(const Twine &what) {
    fail("expected " + what + ", found " +
         (rest.empty() ? "the end of the line" : quoteExcerpt(rest)));
  }

  SourceStream &source;
  const std::optional<std::string> &silentLabel;
  const Limits &limits;
  Diagnostics &diagnostics;
  ProgressCounter transitionsRead{limits.progress, "transitions read"};
  /// What is left of the line.
  StringRef rest = {};
  Declared transitionCount = {}, stateCount = {};
  /// The first state that is not below `stateCount`.
  std::optional<Declared> firstOutlier = {};
  bool hasHeader = false;
  bool hasSeenI = false, hasSeenTau = false, hasWarnedOfQuotes = false;
  /// What the transitions and the labels take.
  uint64_t bytes = 0;
  Lts result = {};
};

} // namespace

bool rtmpi::looksLikeAut(StringRef text) {
  text = text.ltrim();
  skipPadding(text);
  if (!text.consume_front("des"))
    return false;
  StringRef line = trimPadding(takeLine(text));
  if (!line.consume_front("(") || !line.consume_back(")") ||
      line.count(',') != 2)
    return false;
  for (skipPadding(line); !line.empty(); skipPadding(line))
    if (!StringRef("0123456789,/").contains(takeCharacter(line)))
      return false;
  return true;
}

Expected<Lts> rtmpi::readAut(SourceStream &source,
                             const std::optional<std::string> &silentLabel,
                             const Limits &limits, Diagnostics &diagnostics) {
  try {
    return AutReader{source, silentLabel, limits, diagnostics}.run();
  } catch (const Refusal &) {
    return alreadyReported();
  }
}
