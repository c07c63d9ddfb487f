// The Frontend library turns text into verified IR, and is the only library
// that sees ANTLR. Each language has a folder, with a reader that builds the IR
// and a dialect that words the syntax errors. `Process` holds what the readers
// of processes share, and `Antlr` runs the generated parsers. Start with the
// table in Languages.h, and then read Rtm/RtmReader.cpp, the simplest reader.
//
// This header offers the readers of rtmpi's own two languages. Their `text`
// must come from `Diagnostics::addSource`, because locations point into it.

#pragma once

#include "IR/Claim/Claim.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

#include "llvm/ADT/StringSet.h"

#include <optional>

namespace rtmpi {

/// What π source can refer to beyond its own text: other files, and `-D`.
class Surroundings {
public:
  virtual ~Surroundings() = default;

  /// These two find the file that the import at `loc` calls `name`. They fail,
  /// with a message, if it is missing or is being read. The first passes its
  /// text to `read`, unless `seen` has the file already, and adds it there.
  virtual bool readSource(StringRef name, SMLoc loc, llvm::StringSet<> &seen,
                          llvm::function_ref<void(StringRef)> read) = 0;
  /// Gives the whole model in that file as a process.
  virtual std::optional<pi::Module> readModel(StringRef name, SMLoc loc) = 0;

  /// Gives the text that replaces the value of this `Const`, if there is one.
  virtual std::optional<StringRef> overrideOf(StringRef name) = 0;
};

struct ProcessReadOptions {
  /// This process replaces the file's initial one. It may be written in rtmpi's
  /// syntax or in the file's.
  std::optional<std::string> main;
  /// A file that has definitions may lack an initial process, which is then 0.
  bool acceptsLibrary = false;
  /// Without these, an import is an error.
  Surroundings *surroundings = nullptr;
  /// If this is set, the reader of π source expands the file's assertions into
  /// it, or else the one `claim`. Their `secrets` are left open.
  std::vector<claim::Assertion> *assertions = nullptr;
  std::optional<std::string> claim = {};
};

std::optional<pi::Module> readPi(StringRef text,
                                 const ProcessReadOptions &options,
                                 Diagnostics &diagnostics);
std::optional<rtm::Machine> readRtm(StringRef text, Diagnostics &diagnostics);

} // namespace rtmpi
