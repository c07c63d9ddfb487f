#include "Support/Diagnostics.h"

#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using llvm::SourceMgr;

StringRef Diagnostics::addSource(StringRef name, StringRef text) {
  unsigned id = sourceMgr.AddNewSourceBuffer(
      llvm::MemoryBuffer::getMemBufferCopy(text, name), SMLoc());
  return sourceMgr.getMemoryBuffer(id)->getBuffer();
}

void Diagnostics::error(SMLoc loc, const Twine &message) {
  ++errors;
  print(loc, SourceMgr::DK_Error, message);
}

void Diagnostics::warning(SMLoc loc, const Twine &message) {
  print(loc, SourceMgr::DK_Warning, message);
}

void Diagnostics::note(SMLoc loc, const Twine &message) {
  print(loc, SourceMgr::DK_Note, message);
}

void Diagnostics::print(SMLoc loc, SourceMgr::DiagKind kind,
                        const Twine &message) {
  if (loc.isValid())
    sourceMgr.PrintMessage(out, loc, kind, message);
  else
    llvm::SMDiagnostic("", kind, message.str()).print("rtmpi", out);
}
