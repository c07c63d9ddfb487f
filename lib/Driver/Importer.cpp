#include "Driver/Importer.h"

#include "IR/Pi/PiCopy.h"
#include "Passes/RtmToPi/RtmToPi.h"
#include "Support/Excerpt.h"
#include "Support/SourceStream.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <unistd.h>

using namespace rtmpi;
using namespace rtmpi::driver;
namespace fs = llvm::sys::fs;

/// Each import is read by a nested call.
static constexpr size_t maxDepth = 100;
/// Files that each import the next one twice would double at every step.
static constexpr size_t maxRepeatedTerms = 250'000;

bool driver::isLibrary(const pi::Module &module) {
  const pi::Term &init = module[module.init];
  return init.kind == pi::TermKind::Nil && !init.loc.isValid();
}

std::optional<fs::UniqueID> driver::identityOf(StringRef path) {
  fs::file_status status;
  if ((path == "-" ? fs::status(STDIN_FILENO, status)
                   : fs::status(path, status)) ||
      !fs::is_regular_file(status))
    return std::nullopt;
  return status.getUniqueID();
}

Expected<Artifact> Importer::read(const Input &input, Options options) {
  bool isStandard = input.path == "-" || input.path == "/dev/stdin";
  File root{input.path, "", identityOf(isStandard ? "-" : input.path)};
  if (root.identity && !isStandard)
    root.folder = llvm::sys::path::parent_path(input.path).str();
  chain = {root};
  machines.clear();
  repeatedTerms = 0;

  options.reading.surroundings = this;
  reading = options;
  reading.from = nullptr;
  reading.reading = {
      .main = std::nullopt, .acceptsLibrary = true, .surroundings = this};
  Expected<Artifact> result = parse(input, options);
  models.clear();
  auto *module = result ? std::get_if<pi::Module>(&*result) : nullptr;
  if (result && options.reading.assertions && input.format.name != "pi") {
    syntax::File own;
    if (input.format.readSyntax && !options.reading.claim)
      own = input.format.readSyntax(input.text, options.reading, diagnostics);
    if ((options.reading.claim || !own.statements.empty()) &&
        !frontend::expandClaims(std::move(own), module, options.reading,
                                diagnostics))
      return alreadyReported();
  }
  if (module && options.prunes && !isLibrary(*module))
    *module = pi::prune(*module);
  return result;
}

void Importer::useOptionsFor(const Input &input, const Options &options) {
  hasUsedWord |= input.format.readClassical && (options.tape || options.ask);
  hasUsedOneWayTape |= input.format.mayHaveOneWayTape;
}

Expected<Artifact> Importer::parse(const Input &input, const Options &options) {
  useOptionsFor(input, options);
  return input.parse(options, diagnostics);
}

Expected<Importer::File> Importer::find(StringRef name) const {
  if (name.empty() || name.contains('\0'))
    return usageError(quoteExcerpt(name) + " is not the name of a file");
  std::vector<std::string> folders{""}, tried;
  if (llvm::sys::path::is_relative(name)) {
    folders = {chain.back().folder};
    llvm::append_range(folders, command.importFolders);
  }
  for (const std::string &folder : folders) {
    llvm::SmallString<128> joined(folder);
    llvm::sys::path::append(joined, name);
    llvm::sys::path::remove_dots(joined);
    // These two would be no path, and standard input.
    std::string path = joined.empty() || joined == "-" ? ("./" + joined).str()
                                                       : joined.str().str();
    fs::file_status status;
    std::error_code failure = fs::status(path, status);
    if (!failure && fs::is_regular_file(status))
      return File{path, llvm::sys::path::parent_path(path).str(),
                  status.getUniqueID()};
    if (failure != std::errc::no_such_file_or_directory &&
        failure != std::errc::not_a_directory)
      return usageError("cannot import '" + path + "': " +
                        (failure ? failure.message() : "not a regular file"));
    tried.push_back("'" + path + "'");
  }
  std::vector<std::string> notes{"looked for " + llvm::join(tried, ", ")};
  if (llvm::sys::path::is_relative(name))
    notes.front() += "; -I DIR adds a folder to look in";
  return usageError("cannot find " + quoteExcerpt(name), notes);
}

Error Importer::refuseCycle(const File &file) const {
  auto first = llvm::find_if(
      chain, [&](const File &open) { return open.identity == file.identity; });
  if (first == chain.end() && chain.size() > maxDepth)
    return usageError("imports are nested more than " + Twine(maxDepth) +
                      " deep");
  if (first == chain.end())
    return Error::success();
  std::string cycle = describeInput(first->path) + " imports ";
  for (const File &open : llvm::make_range(first + 1, chain.end()))
    cycle += describeInput(open.path) + ", which imports ";
  return usageError("cyclic import: " + cycle + describeInput(file.path));
}

/// Finds the file and records it, unless it cannot be imported here.
std::optional<Importer::File> Importer::admit(StringRef name, SMLoc loc) {
  Expected<File> file = find(name);
  if (Error error = file ? refuseCycle(*file) : file.takeError()) {
    report(std::move(error), diagnostics, loc);
    return std::nullopt;
  }
  if (imported.insert(*file->identity).second)
    paths.push_back(file->path);
  return *file;
}

void Importer::within(const File &file, SMLoc loc,
                      llvm::function_ref<void()> read) {
  unsigned errorsBefore = diagnostics.errorCount();
  chain.push_back(file);
  read();
  chain.pop_back();
  if (diagnostics.errorCount() > errorsBefore)
    diagnostics.note(loc, describeInput(file.path) + " is imported here");
}

/// A text that resembles no language is taken for π source.
static Expected<StringRef> loadSource(StringRef path, const Limits &limits,
                                      Diagnostics &diagnostics) {
  auto stream = SourceStream::open(path, limits, diagnostics);
  Expected<StringRef> text = stream ? (*stream)->loadAll() : stream.takeError();
  if (!text)
    return text;
  auto format = llvm::expectedToOptional(guessInputFormat(path, *text));
  if (!format || (*format)->name == "pi")
    return text;
  return usageError(describeInput(path) + " is in the format '" +
                    (*format)->name +
                    "', so it can be imported only as a whole, with 'as Name'");
}

bool Importer::readSource(StringRef name, SMLoc loc, llvm::StringSet<> &seen,
                          llvm::function_ref<void(StringRef)> read) {
  std::optional<File> file = admit(name, loc);
  if (!file)
    return false;
  if (!seen.insert(llvm::utostr(file->identity->getDevice()) + ":" +
                   llvm::utostr(file->identity->getFile()))
           .second)
    return true;
  Expected<StringRef> text =
      loadSource(file->path, reading.exploration.limits, diagnostics);
  if (!text) {
    report(text.takeError(), diagnostics, loc);
    return false;
  }
  within(*file, loc, [&] { read(*text); });
  return true;
}

std::optional<pi::Module> Importer::parseModel(const File &file, SMLoc loc) {
  Expected<Input> input =
      Input::load(file.path, reading, diagnostics, /*takesFrom=*/false);
  if (!input) {
    report(input.takeError(), diagnostics, loc);
    return std::nullopt;
  }
  if (input->format.kind == ArtifactKind::StateSpace) {
    diagnostics.error(loc, "an import needs a process or a machine, and " +
                               describeInput(file.path) + " is a state space");
    return std::nullopt;
  }
  std::optional<pi::Module> model;
  within(file, loc, [&] {
    Expected<Artifact> parsed = parse(*input, reading);
    if (!parsed)
      report(parsed.takeError(), diagnostics);
    else if (auto *machine = std::get_if<rtm::Machine>(&*parsed))
      model = translateRtmToPi(machines.emplace_back(std::move(*machine)),
                               diagnostics);
    else
      model = std::get<pi::Module>(std::move(*parsed));
  });
  if (!model || !isLibrary(*model))
    return model;
  diagnostics.error(loc, describeInput(file.path) +
                             " has no initial process for 'as' to name" +
                             (input->format.name == "pi"
                                  ? "; without 'as', its definitions are added"
                                  : ""));
  return std::nullopt;
}

std::optional<pi::Module> Importer::readModel(StringRef name, SMLoc loc) {
  std::optional<File> file = admit(name, loc);
  if (!file || repeatedTerms > maxRepeatedTerms)
    return std::nullopt;
  auto [entry, isNew] = models.try_emplace(*file->identity);
  std::optional<pi::Module> &model = entry->second;
  if (isNew)
    model = parseModel(*file, loc);
  else if (model)
    repeatedTerms += model->terms.size();
  if (isNew || repeatedTerms <= maxRepeatedTerms)
    return model;
  diagnostics.error(loc, "the models that are imported more than once add up "
                         "to more than " +
                             Twine(maxRepeatedTerms) + " terms");
  return std::nullopt;
}

std::optional<StringRef> Importer::overrideOf(StringRef name) {
  constNames.insert(name.str());
  auto found = command.overrides.find(name.str());
  if (found == command.overrides.end())
    return std::nullopt;
  if (chain.size() > 1)
    overriddenInImports.insert(found->first);
  return found->second;
}

Error Importer::refuseUnknownOverrides() const {
  for (const std::string &name : llvm::make_first_range(command.overrides)) {
    if (constNames.contains(name))
      continue;
    std::vector<std::string> known(constNames.begin(), constNames.end());
    if (known.empty())
      return usageError("unknown const '" + name + "'",
                        {"-D sets a const, and no file declares one"});
    return unknownWord("const", name, known);
  }
  return Error::success();
}

Error Importer::refuseUnusedOptions(const Twine &reason) const {
  if (command.hasOneWayTape && !hasUsedOneWayTape)
    return usageError("--one-way-tape applies only to a program of Morphett's "
                      "simulator, and no input is one");
  if (hasUsedWord || (!command.tape && !command.ask))
    return refuseUnknownOverrides();
  return refuseUnlessClassical(
      command.tape ? "--tape" : "--ask",
      reason + (paths.empty() ? "" : ", nor is any import"));
}
