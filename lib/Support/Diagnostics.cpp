#include "Support/Diagnostics.h"

#include "Support/Wording.h"

#include "llvm/Support/Error.h"
#include "llvm/Support/WithColor.h"

using namespace rtmpi;
using llvm::SourceMgr;
using llvm::WithColor;

static constexpr unsigned maxShown = 20;

StringRef Diagnostics::addSource(StringRef name, StringRef text,
                                 size_t linesBefore) {
  unsigned id = sourceMgr.AddNewSourceBuffer(
      llvm::MemoryBuffer::getMemBufferCopy(text, name), SMLoc());
  skippedLines[id] = linesBefore;
  return sourceMgr.getMemoryBuffer(id)->getBuffer();
}

void Diagnostics::error(SMLoc loc, const Twine &message) {
  ++errors;
  report(loc, SourceMgr::DK_Error, message);
}

void Diagnostics::warning(SMLoc loc, const Twine &message) {
  hasWarned = isAfterWarning = true;
  if (forbidsWarnings)
    report(loc, SourceMgr::DK_Error, message + " [--Werror]");
  else
    report(loc, SourceMgr::DK_Warning, message);
}

Error Diagnostics::checkWarnings() const {
  return hasWarned && forbidsWarnings ? alreadyReported() : Error::success();
}

void Diagnostics::note(SMLoc loc, const Twine &message) {
  isAfterWarning &= loc.isValid();
  if ((!isHidingNotes || !loc.isValid()) &&
      (!isQuiet || isAfterWarning || errors != 0))
    print(loc, SourceMgr::DK_Note, message);
}

void Diagnostics::repeatedNote(SMLoc loc, const Twine &message) {
  isAfterWarning = false;
  unsigned count = ++repeatedNotesIn[sourceOf(loc)];
  if (count < maxShown)
    note(loc, message);
  else if (count == maxShown)
    note(loc, message + "; further such notes are left out");
}

bool Diagnostics::hasTooManyErrors(SMLoc loc) const {
  return errorsIn.lookup(sourceOf(loc)) > maxShown;
}

/// Returns zero if `loc` is in no source.
unsigned Diagnostics::sourceOf(SMLoc loc) const {
  return loc.isValid() ? sourceMgr.FindBufferContainingLoc(loc) : 0;
}

void Diagnostics::report(SMLoc loc, SourceMgr::DiagKind kind,
                         const Twine &message) {
  bool isError = kind == SourceMgr::DK_Error;
  unsigned source = sourceOf(loc);
  auto &counts = isError ? errorsIn : warningsIn;
  unsigned count = source == 0 ? 0 : ++counts[source];
  isHidingNotes = count > maxShown;
  if (!isHidingNotes)
    print(loc, kind, message);
  else if (count == maxShown + 1)
    print(SMLoc(), SourceMgr::DK_Note,
          "only the first " + Twine(maxShown) +
              (isError ? " errors" : " warnings") + " are shown");
}

static void printHeadline(const Twine &origin, SourceMgr::DiagKind kind,
                          const Twine &message, raw_ostream &out) {
  WithColor(out, raw_ostream::SAVEDCOLOR, /*Bold=*/true) << origin << ": ";
  raw_ostream &rest = kind == SourceMgr::DK_Error     ? WithColor::error(out)
                      : kind == SourceMgr::DK_Warning ? WithColor::warning(out)
                                                      : WithColor::note(out);
  WithColor(rest, raw_ostream::SAVEDCOLOR, /*Bold=*/true) << message;
  out << '\n';
}

void Diagnostics::print(SMLoc loc, SourceMgr::DiagKind kind,
                        const Twine &message) {
  unsigned source = sourceOf(loc);
  if (source == 0)
    return printHeadline("rtmpi", kind, message, out);
  const llvm::MemoryBuffer &buffer = *sourceMgr.getMemoryBuffer(source);
  TextPosition position(buffer.getBuffer(), loc.getPointer());
  printHeadline(buffer.getBufferIdentifier() + ":" +
                    Twine(skippedLines.lookup(source) + position.line) + ":" +
                    Twine(position.column),
                kind, message, out);
  printLineWithCaret(position, out);
}

Error rtmpi::alreadyReported() {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), "");
}
