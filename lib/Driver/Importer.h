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

/// Warns of what is valid in a machine's table, but hardly what was meant. The
/// reader has warned already if the initial state has no rules.
void warnOfTableSlips(const rtm::Machine &machine, Diagnostics &diagnostics);

/// What becomes of a file without an initial process. If it is `Accepted`, the
/// assertions without `for` are left out.
enum class Library : uint8_t { Refused, AcceptedIfAllHaveFor, Accepted };

class Importer : public Surroundings {
public:
  Importer(const Options &options, Diagnostics &diagnostics)
      : command(options), diagnostics(diagnostics) {}

  /// Parses `input` with its own `options`, and prunes it if they say so. With
  /// `claims`, it also expands its assertions, or else `options.reading.claim`.
  Expected<Artifact> read(const Input &input, Options options,
                          std::optional<Library> claims = {});
  /// Does that for each of `paths`, and goes on after a file has failed.
  Error forEachFile(ArrayRef<std::string> paths, Library claims,
                    llvm::function_ref<Error(const Input &, Artifact &)> visit);
  void warnOfIdlePatterns(const Artifact &model) const;
  /// Once all inputs are read, refuses a `-D`, `--tape` or the like that none
  /// has used. `reason` says that the inputs are no classical machines.
  Error refuseUnusedOptions(const Twine &reason) const;

  bool readSource(StringRef name, SMLoc loc, llvm::StringSet<> &seen,
                  llvm::function_ref<void(StringRef)> read) override;
  std::optional<pi::Module> readModel(StringRef name, SMLoc loc) override;
  std::optional<StringRef> overrideOf(StringRef name) override;

  /// The path of each imported file, once.
  std::vector<std::string> imports;
  /// The names of the `-D` options that an imported file has used.
  std::set<std::string> importedOverrides;
  /// These belong to the latest input. Only a classical machine has an origin.
  std::vector<claim::Assertion> assertions;
  std::vector<rtm::Machine> importedMachines;
  std::optional<classical::Origin> origin;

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
  std::optional<File> admit(StringRef name, SMLoc loc);
  void within(const File &file, SMLoc loc, llvm::function_ref<void()> read);
  Expected<Artifact> parse(const Input &input, const Options &options);
  Error parseModel(const File &file, SMLoc loc,
                   std::optional<pi::Module> &model);

  const Options &command;
  Diagnostics &diagnostics;
  /// The options with which the latest input and its imports are read.
  Options reading;
  /// The files that are being read, from the input to the innermost import.
  std::vector<File> chain;
  /// What the latest input has imported with `as`; empty after a failure.
  std::map<Identity, std::optional<pi::Module>> models;
  size_t repeatedTerms = 0;

  std::map<Identity, std::string> firstPaths;
  std::set<std::string> constNames;
  bool hasUsedWord = false, hasUsedOneWayTape = false;
};

/// The names that `file` has, sorted and spelled as in labels.
std::vector<std::string> namesOf(const Artifact &file);

/// Keeps those of such names that are constants, and unescapes them.
std::vector<std::string> constantsAmong(ArrayRef<std::string> names);

/// Adds the constants that `file` receives to `model`, as `--names-of` would.
void addReceivedConstants(Artifact &model, const lts::Lts &file);

/// Lets the inputs of `model` receive these too.
void addConstants(Artifact &model, ArrayRef<std::string> constants);

} // namespace rtmpi::driver
