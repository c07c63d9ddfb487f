// Reads the inputs of one command with what they import, and remembers what
// that took: which files, and which of the options.

#pragma once

#include "Driver/Formats.h"

#include "llvm/Support/FileSystem/UniqueID.h"

#include <map>
#include <set>

namespace rtmpi::driver {

/// Nothing unless `path` is a regular file. `-` is standard input.
std::optional<llvm::sys::fs::UniqueID> identityOf(StringRef path);

bool isLibrary(const pi::Module &module);

struct ClaimedModel {
  void warnOfIdlePatterns(Diagnostics &diagnostics) const;

  Artifact artifact;
  std::vector<claim::Assertion> assertions;
  std::vector<rtm::Machine> importedMachines = {};
};

/// What becomes of a file without an initial process. If it is `Accepted`, the
/// assertions without `for` are left out.
enum class Library : uint8_t { Refused, AcceptedIfAllHaveFor, Accepted };

class Importer : public Surroundings {
public:
  Importer(const Options &options, Diagnostics &diagnostics)
      : command(options), diagnostics(diagnostics) {}

  /// Parses `input` with its own `options`, and prunes it if they say so.
  Expected<Artifact> read(const Input &input, Options options);
  /// Also expands its own assertions, or else `options.reading.claim`.
  Expected<ClaimedModel>
  readClaims(const Input &input, Options options,
             Library library = Library::AcceptedIfAllHaveFor);

  /// Records the options that apply to `input`, which is read elsewhere.
  void useOptionsFor(const Input &input, const Options &options);
  /// Once all inputs are read, refuses a `-D` that none of them has used.
  Error refuseUnknownOverrides() const;
  /// Refuses the options of classical machines too, if nothing has used them.
  /// `reason` says that the inputs are no classical machines.
  Error refuseUnusedOptions(const Twine &reason) const;

  /// The path of each imported file, once.
  ArrayRef<std::string> imports() const { return paths; }
  /// The names of the `-D` options that an imported file has used.
  const std::set<std::string> &importedOverrides() const {
    return overriddenInImports;
  }

  bool readSource(StringRef name, SMLoc loc, llvm::StringSet<> &seen,
                  llvm::function_ref<void(StringRef)> read) override;
  std::optional<pi::Module> readModel(StringRef name, SMLoc loc) override;
  std::optional<StringRef> overrideOf(StringRef name) override;

private:
  using Identity = llvm::sys::fs::UniqueID;

  struct File {
    std::string path;
    /// The file's own imports are looked for here first.
    std::string folder;
    /// An input that is no regular file has none.
    std::optional<Identity> identity;
  };

  Expected<File> find(StringRef name) const;
  Error refuseCycle(const File &file) const;
  std::optional<File> admit(StringRef name, SMLoc loc);
  void within(const File &file, SMLoc loc, llvm::function_ref<void()> read);
  Expected<Artifact> parse(const Input &input, const Options &options);
  std::optional<pi::Module> parseModel(const File &file, SMLoc loc);

  const Options &command;
  Diagnostics &diagnostics;
  /// The options with which the latest input and its imports are read.
  Options reading;
  /// The files that are being read, from the input to the innermost import.
  std::vector<File> chain;
  /// What the latest input has imported with `as`; empty after a failure.
  std::map<Identity, std::optional<pi::Module>> models;
  std::vector<rtm::Machine> machines;
  size_t repeatedTerms = 0;

  std::vector<std::string> paths;
  std::set<Identity> imported;
  std::set<std::string> constNames, overriddenInImports;
  bool hasUsedWord = false, hasUsedOneWayTape = false;
};

} // namespace rtmpi::driver
