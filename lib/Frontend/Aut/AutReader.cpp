// A plain scanner, since files reach gigabytes. It holds one line at a time and
// stops at the first error.
//
// A label is all that stands between the first comma of a line and the last, so
// it may hold commas and quotes of its own without any escapes.
//
// Some tools cut a part out of a state space and keep its numbers, or miscount
// its lines. Such a file is read, with a warning, where nothing can be missing.

#include "Frontend/Aut/AutReader.h"

#include "Frontend/Aut/AutPadding.h"
#include "IR/Lts/LtsDuplicates.h"
#include "Support/Counted.h"
#include "Support/Excerpt.h"
#include "Support/Progress.h"
#include "Support/Utf8.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using frontend::skipPadding;
using frontend::trimPadding;
using namespace rtmpi::lts;

namespace {

/// A number of the file, and where it stands.
struct Declared {
  uint64_t value = 0;
  SMLoc loc;
};

class AutReader {
public:
  AutReader(SourceStream &source, const std::optional<std::string> &silentLabel,
            const Limits &limits, Diagnostics &diagnostics);

  Expected<Lts> run();

private:
  Expected<bool> nextLine();
  bool readHeader();
  bool readDeclared(Declared &number, const char *what);
  bool readTransition();
  bool readState(StateId &state);
  bool readLabel(LabelId &label);
  void warnOfFalseQuotes(StringRef label);
  void noteSilent(StringRef text);
  LabelId intern(StringRef text);
  bool readNumber(uint64_t &number, const char *what);
  bool refuseDistribution();
  bool expect(char punctuation);
  bool expectLineEnd();
  bool checkCounts();
  bool renumberStates(Declared outlier);

  bool fail(const char *place, const Twine &message);
  bool failExpecting(const Twine &what);

  SourceStream &source;
  const Limits &limits;
  Diagnostics &diagnostics;
  ProgressCounter transitionsRead{limits.progress, "transitions read"};
  /// What is left of the line.
  StringRef rest;
  Declared transitionCount, stateCount;
  /// The first state that is not below `stateCount`.
  std::optional<Declared> firstOutlier;
  bool isSilenceGiven, hasSeenI = false, hasSeenTau = false,
                       hasWarnedOfQuotes = false;
  uint64_t labelBytes = 0;
  Lts result;
};

} // namespace

AutReader::AutReader(SourceStream &source,
                     const std::optional<std::string> &silentLabel,
                     const Limits &limits, Diagnostics &diagnostics)
    : source(source), limits(limits), diagnostics(diagnostics),
      isSilenceGiven(silentLabel) {
  if (!silentLabel)
    return;
  StringTable<LabelId> labels;
  labels.intern(*silentLabel);
  labels.intern(result.labels[Lts::truncated]);
  result.labels = std::move(labels);
}

bool AutReader::fail(const char *place, const Twine &message) {
  diagnostics.error(source.locate(place), message);
  return false;
}

bool AutReader::failExpecting(const Twine &what) {
  return fail(rest.begin(),
              "expected " + what + ", found " +
                  (rest.empty() ? "the end of the line" : quoteExcerpt(rest)));
}

/// Moves to the next line that is not blank. Returns false at the end.
Expected<bool> AutReader::nextLine() {
  do {
    Expected<std::optional<StringRef>> line = source.nextLine();
    if (!line)
      return line.takeError();
    if (!*line)
      return false;
    rest = trimPadding(**line);
  } while (rest.empty());
  return true;
}

bool AutReader::expect(char punctuation) {
  skipPadding(rest);
  if (rest.empty() || rest.front() != punctuation)
    return failExpecting("'" + Twine(punctuation) + "'");
  rest = rest.drop_front();
  return true;
}

bool AutReader::expectLineEnd() {
  skipPadding(rest);
  return rest.empty() || failExpecting("the end of the line");
}

bool AutReader::readNumber(uint64_t &number, const char *what) {
  constexpr uint64_t largest = UINT32_MAX - 2;
  skipPadding(rest);
  size_t length = 0;
  for (number = 0; length < rest.size() && llvm::isDigit(rest[length]);) {
    number = number * 10 + (rest[length++] - '0');
    if (number > largest)
      return fail(rest.begin(), "numbers above " + Twine(largest) +
                                    " are too large for a state space");
  }
  rest = rest.drop_front(length);
  return length != 0 || failExpecting(what);
}

/// mCRL2 writes a distribution over states as `1 1/3 2`.
bool AutReader::refuseDistribution() {
  skipPadding(rest);
  if (rest.empty() || !llvm::isDigit(rest.front()) || !rest.contains('/'))
    return true;
  return fail(rest.begin(), "probabilistic state spaces are not supported");
}

bool AutReader::readDeclared(Declared &number, const char *what) {
  skipPadding(rest);
  number.loc = source.locate(rest.begin());
  return readNumber(number.value, what);
}

bool AutReader::readHeader() {
  constexpr const char *header =
      "the header 'des (INITIAL,TRANSITIONS,STATES)'";
  if (rest.empty())
    return fail(rest.begin(), Twine("the file is empty; expected ") + header);
  if (!rest.consume_front("des"))
    return failExpecting(header);
  Declared initial;
  if (!expect('(') || !readDeclared(initial, "the initial state") ||
      !refuseDistribution() || !expect(',') ||
      !readDeclared(transitionCount, "the number of transitions") ||
      !expect(',') || !readDeclared(stateCount, "the number of states") ||
      !expect(')') || !expectLineEnd())
    return false;
  result.initial = StateId(initial.value);
  result.stateCount = stateCount.value;
  if (initial.value >= stateCount.value)
    firstOutlier = initial;
  return true;
}

bool AutReader::readState(StateId &state) {
  skipPadding(rest);
  const char *start = rest.begin();
  uint64_t number = 0;
  if (!readNumber(number, "the number of a state"))
    return false;
  state = StateId(number);
  if (number >= stateCount.value && !firstOutlier)
    firstOutlier = {number, source.locate(start)};
  return true;
}

/// To CADP `i` is silent, and to mCRL2 it is an action like any other.
void AutReader::noteSilent(StringRef text) {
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

LabelId AutReader::intern(StringRef text) {
  if (!isSilenceGiven && (text == "i" || text == "tau")) {
    noteSilent(text);
    return Lts::tau;
  }
  constexpr size_t bytesPerLabel = 64;
  size_t known = result.labels.size();
  LabelId label = result.labels.intern(text);
  if (label.index() == known)
    labelBytes += bytesPerLabel + text.size();
  return label;
}

/// Warns of a label such as `“a”`, or `"a"` after a space in Latin-1.
void AutReader::warnOfFalseQuotes(StringRef label) {
  bool looksQuoted = label.back() == '"' || label.take_back(3) == "”" ||
                     label.take_back(3) == "“";
  if (looksQuoted && !std::exchange(hasWarnedOfQuotes, true))
    diagnostics.warning(source.locate(label.begin()),
                        "this label starts with " +
                            firstCharacter(label).notation() +
                            " rather than '\"', so its quotes are part of it");
}

bool AutReader::readLabel(LabelId &label) {
  skipPadding(rest);
  size_t comma = rest.rfind(',');
  if (comma == StringRef::npos)
    return failExpecting("a label, a comma and a state");
  StringRef text = trimPadding(rest.take_front(comma));
  if (text.empty())
    return failExpecting("a label");
  if (!llvm::isASCII(text.front()))
    warnOfFalseQuotes(text);
  if (text.consume_front("\"") && !text.consume_back("\""))
    return fail(rest.begin(), "expected this label to end in a quote, "
                              "followed by a comma and a state");
  label = intern(text);
  rest = rest.drop_front(comma + 1);
  return true;
}

bool AutReader::readTransition() {
  Transition step;
  if (!expect('(') || !readState(step.from) || !expect(',') ||
      !readLabel(step.label) || !readState(step.to) || !refuseDistribution() ||
      !expect(')') || !expectLineEnd())
    return false;
  result.transitions.push_back(step);
  return true;
}

bool AutReader::renumberStates(Declared outlier) {
  size_t found = closeGaps(result);
  std::string declared =
      "the header declares " + counted(stateCount.value, "state");
  if (found <= stateCount.value) {
    diagnostics.warning(outlier.loc,
                        declared + ", but this one has the number " +
                            Twine(outlier.value) +
                            "; all are numbered again from 0, in their order");
    return true;
  }
  diagnostics.error(outlier.loc, "there is no state " + Twine(outlier.value));
  diagnostics.note(stateCount.loc,
                   declared + ", but the file has " + Twine(found));
  return false;
}

/// States without transitions are allowed, but each costs memory later on, and
/// a few bytes must not be able to claim gigabytes.
bool AutReader::checkCounts() {
  constexpr uint64_t mostIsolatedStates = 1'000'000;
  uint64_t found = result.transitions.size();
  auto disagree = [&](Declared number, StringRef noun, StringRef but) {
    diagnostics.error(number.loc, "the header declares " +
                                      counted(number.value, noun) + ", " + but +
                                      counted(found, "transition"));
    return false;
  };
  if (firstOutlier && !renumberStates(*firstOutlier))
    return false;
  if (found < transitionCount.value)
    return disagree(transitionCount, "transition", "but the file ends after ");
  if (stateCount.value > 2 * found + mostIsolatedStates)
    return disagree(stateCount, "state", "far too many for ");
  if (found > transitionCount.value)
    diagnostics.warning(
        transitionCount.loc,
        "the header declares " + counted(transitionCount.value, "transition") +
            ", but the file has " + Twine(found) + "; all are read");
  return true;
}

Expected<Lts> AutReader::run() {
  if (Error error = nextLine().takeError())
    return error;
  if (!readHeader())
    return alreadyReported();
  for (uint64_t bytes = 0;; bytes += sizeof(Transition)) {
    Expected<bool> hasLine = nextLine();
    if (!hasLine)
      return hasLine.takeError();
    if (!*hasLine)
      break;
    const char *start = rest.begin();
    if (!readTransition())
      return alreadyReported();
    transitionsRead.add();
    if (limits.isOutOfMemory(bytes + labelBytes))
      return withLimitPlace(memoryLimitReached(limits), source.locate(start));
  }
  if (!checkCounts())
    return alreadyReported();
  removeDuplicates(result);
  return std::move(result);
}

bool rtmpi::looksLikeAut(StringRef text) {
  text = text.ltrim();
  skipPadding(text);
  if (!text.consume_front("des"))
    return false;
  StringRef line = trimPadding(text.take_front(text.find_first_of("\r\n")));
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
  return AutReader(source, silentLabel, limits, diagnostics).run();
}
