#include "Driver/Importer.h"
#include "Flow/Warnings.h"
#include "IR/Pi/PiCopy.h"
#include "Passes/RtmToPi/RtmToPi.h"
#include "Support/SourceStream.h"
#include "Support/Wording.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <cstring>
#include <unistd.h>

using namespace rtmpi;
using namespace rtmpi::driver;
namespace fs = llvm::sys::fs;

/// Each import is read by a nested call.
static constexpr size_t maxDepth = 100;
/// Files that each import the next one twice would double at every step.
static constexpr size_t maxRepeatedTerms = 250'000;

static bool isLibrary(const pi::Module &module) {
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

/// `k` names the binders `k[1..3]` too, but not one that is written `k_old`.
static bool isNamedBy(const pi::Name &binder, const std::string &word) {
  if (binder.spelling == word || !binder.loc.isValid())
    return binder.spelling == word;
  std::string stem = word + "_";
  const char *written = binder.loc.getPointer();
  return binder.spelling.starts_with(stem) &&
         strncmp(written + (*written == '"'), stem.c_str(), stem.size()) != 0;
}

static void findSecrets(claim::Assertion &assertion, const pi::Module *process,
                        Diagnostics &diagnostics) {
  if (!process)
    return diagnostics.error(assertion.secretLoc,
                             "'secret' needs a process, whose 'new' it names");
  std::vector<pi::NameId> binders;
  llvm::SetVector<pi::TermId> bodies;
  bodies.insert(process->init);
  for (size_t i = 0; i < bodies.size(); ++i)
    pi::walk(*process, bodies[i], [&](pi::TermId id) {
      const pi::Term &term = (*process)[id];
      if (term.kind == pi::TermKind::Call)
        bodies.insert((*process)[term.callee].body);
      if (term.kind == pi::TermKind::Restrict)
        llvm::append_range(binders, term.names);
      return true;
    });
  for (const std::string &word : assertion.secretNames) {
    size_t countBefore = assertion.secrets.size();
    llvm::copy_if(
        binders, std::back_inserter(assertion.secrets),
        [&](pi::NameId id) { return isNamedBy((*process)[id], word); });
    if (assertion.secrets.size() == countBefore)
      return diagnostics.error(assertion.secretLoc,
                               "no 'new' of the process binds " +
                                   quoteExcerpt(word));
  }
}

Expected<Artifact> Importer::read(const Input &input, Options options,
                                  std::optional<Library> claims) {
  bool isStandard = input.path == "-" || input.path == "/dev/stdin";
  File root{input.path, "", identityOf(isStandard ? "-" : input.path)};
  if (root.identity && !isStandard)
    root.folder = llvm::sys::path::parent_path(input.path).str();
  chain = {root};
  assertions.clear();
  importedMachines.clear();
  repeatedTerms = 0;

  if (claims) {
    options.reading.assertions = &assertions;
    options.reading.acceptsLibrary = claims != Library::Refused;
  }
  options.reading.surroundings = this;
  reading = options;
  reading.from = nullptr;
  reading.reading = {
      .main = std::nullopt, .acceptsLibrary = true, .surroundings = this};
  Expected<Artifact> result = parse(input, options);
  models.clear();
  if (!result)
    return result;
  auto *module = std::get_if<pi::Module>(&*result);
  if (claims && input.format.name != "pi") {
    syntax::File own;
    if (input.format.readSyntax && !options.reading.claim)
      own = input.format.readSyntax(input.text, options.reading, diagnostics);
    if ((options.reading.claim || !own.statements.empty()) &&
        !frontend::expandClaims(std::move(own), module, options.reading,
                                diagnostics))
      return alreadyReported();
  }
  bool lacksModel = module && isLibrary(*module);
  if (module && options.prunes && !lacksModel)
    *module = pi::prune(*module);
  if (lacksModel && claims == Library::Accepted)
    llvm::erase_if(assertions, [](auto &each) { return !each.subject; });
  unsigned errorsBefore = diagnostics.errorCount();
  for (claim::Assertion &each : assertions)
    if (lacksModel && !each.subject)
      diagnostics.error(
          each.loc, Twine("no initial process for this claim; ") +
                        (input.format.name == "pi" ? "add 'init P;' or " : "") +
                        "pass --main");
    else if (each.kind == claim::Assertion::Secret)
      findSecrets(each, each.subject ? &*each.subject : module, diagnostics);
  if (diagnostics.errorCount() != errorsBefore)
    return alreadyReported();
  return result;
}

Expected<Artifact> Importer::parse(const Input &input, const Options &options) {
  hasUsedWord |= input.format.readClassical && (options.tape || options.ask);
  hasUsedOneWayTape |= input.format.mayHaveOneWayTape;
  return input.format.read(input.text, options, diagnostics,
                           chain.size() == 1 ? &origin : nullptr,
                           input.stream.get());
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

/// Finds the file and records it, unless it cannot be imported here.
std::optional<Importer::File> Importer::admit(StringRef name, SMLoc loc) {
  Expected<File> file = find(name);
  if (report(file.takeError(), diagnostics, loc) != ExitCode::Success)
    return std::nullopt;
  std::string cycle;
  for (const File &open : chain)
    if (!cycle.empty() || open.identity == file->identity)
      cycle += describeInput(open.path) +
               (cycle.empty() ? " imports " : ", which imports ");
  if (!cycle.empty() || chain.size() > maxDepth) {
    diagnostics.error(loc, cycle.empty() ? "imports are nested more than " +
                                               llvm::utostr(maxDepth) + " deep"
                                         : "cyclic import: " + cycle +
                                               describeInput(file->path));
    return std::nullopt;
  }
  if (firstPaths.try_emplace(*file->identity, file->path).second)
    imports.push_back(file->path);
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

bool Importer::readSource(StringRef name, SMLoc loc, llvm::StringSet<> &seen,
                          llvm::function_ref<void(StringRef)> read) {
  std::optional<File> file = admit(name, loc);
  if (!file)
    return false;
  if (!seen.insert(firstPaths.at(*file->identity)).second)
    return true;
  auto stream =
      SourceStream::open(file->path, reading.exploration.limits, diagnostics);
  Expected<StringRef> text = stream ? (*stream)->loadAll() : stream.takeError();
  if (report(text.takeError(), diagnostics, loc) != ExitCode::Success)
    return false;
  // A text that resembles no language is taken for π source.
  auto format = llvm::expectedToOptional(guessInputFormat(file->path, *text));
  bool isPi = !format || (*format)->name == "pi";
  if (isPi)
    within(*file, loc, [&] { read(*text); });
  else
    diagnostics.error(
        loc, describeInput(file->path) + " is in the format '" +
                 (*format)->name +
                 "', so it can be imported only as a whole, with 'as Name'");
  return isPi;
}

/// Returns the faults of the import, and itself reports those in the file.
Error Importer::parseModel(const File &file, SMLoc loc,
                           std::optional<pi::Module> &model) {
  Expected<Input> input =
      Input::load(file.path, reading, diagnostics, /*takesFrom=*/false);
  if (!input)
    return input.takeError();
  if (input->format.kind == ArtifactKind::StateSpace)
    return usageError("an import needs a process or a machine, and " +
                      describeInput(file.path) + " is a state space");
  within(file, loc, [&] {
    Expected<Artifact> parsed = parse(*input, reading);
    if (!parsed)
      report(parsed.takeError(), diagnostics);
    else if (auto *machine = std::get_if<rtm::Machine>(&*parsed))
      model = translateRtmToPi(
          importedMachines.emplace_back(std::move(*machine)), diagnostics);
    else
      model = std::get<pi::Module>(std::move(*parsed));
  });
  if (!model || !isLibrary(*model))
    return Error::success();
  model.reset();
  StringRef hint = "; without 'as', its definitions are added";
  return usageError(describeInput(file.path) +
                    " has no initial process for 'as' to name" +
                    (input->format.name == "pi" ? hint : ""));
}

std::optional<pi::Module> Importer::readModel(StringRef name, SMLoc loc) {
  std::optional<File> file = admit(name, loc);
  if (!file || repeatedTerms > maxRepeatedTerms)
    return std::nullopt;
  auto [entry, isNew] = models.try_emplace(*file->identity);
  std::optional<pi::Module> &model = entry->second;
  if (isNew)
    report(parseModel(*file, loc, model), diagnostics, loc);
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
    importedOverrides.insert(found->first);
  return found->second;
}

Error Importer::refuseUnusedOptions(const Twine &reason) const {
  if (command.hasOneWayTape && !hasUsedOneWayTape)
    return usageError("--one-way-tape applies only to a program of Morphett's "
                      "simulator, and no input is one");
  if (!hasUsedWord && (command.tape || command.ask))
    return usageError(Twine(command.tape ? "--tape" : "--ask") +
                      " applies only to a classical Turing machine, and " +
                      reason + (imports.empty() ? "" : ", nor is any import"));
  std::vector<std::string> known(constNames.begin(), constNames.end());
  for (const std::string &name : llvm::make_first_range(command.overrides))
    if (!constNames.contains(name))
      return known.empty()
                 ? usageError("unknown const '" + name + "'",
                              {"-D sets a const, and no file declares one"})
                 : unknownWord("const", name, known);
  return Error::success();
}

Error Importer::forEachFile(
    ArrayRef<std::string> paths, Library claims,
    llvm::function_ref<Error(const Input &, Artifact &)> visit) {
  auto take = [&](const std::string &path) -> Error {
    LastNote place("that was in " + describeInput(path));
    Expected<Input> input = Input::load(path, command, diagnostics);
    Expected<Artifact> model =
        input ? read(*input, command, claims) : input.takeError();
    if (!model)
      return model.takeError();
    // An option may be meant for any of the files, even one that has errors.
    if (&path == &paths.back() && diagnostics.errorCount() == 0)
      if (Error error = refuseUnusedOptions(
              paths.size() > 1 ? "no input is one"
                               : describeInput(path) + " is not one"))
        return error;
    return visit(*input, *model);
  };
  std::vector<ExitCode> outcomes;
  for (const std::string &path : paths) {
    outcomes.push_back(report(take(path), diagnostics));
    forgetLowMemory();
  }
  return endWithGravest(outcomes);
}

void Importer::warnOfIdlePatterns(const Artifact &model) const {
  for (const claim::Assertion &each : assertions)
    if (const auto *space = std::get_if<sem::StateSpace>(&model))
      flow::warnOfIdlePatterns(each, space->lts, diagnostics);
    else
      flow::warnOfIdlePatterns(each, modelOf(model), diagnostics);
}
