// `rtmpi check`.

#include "Driver/Deadlocks.h"
#include "Driver/Driver.h"
#include "Driver/Importer.h"
#include "Driver/TableSlips.h"
#include "Flow/DeadPrefixes.h"
#include "IR/Spelling.h"
#include "Support/Counted.h"
#include "Support/MemoryWatch.h"
#include "Support/OutputFile.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace rtmpi;
using namespace rtmpi::driver;

/// A misspelt name is a constant too, and a short list lets the user spot it.
static std::string summariseConstants(ArrayRef<std::string> spellings) {
  constexpr size_t mostListed = 12;
  std::string text = counted(spellings.size(), "constant");
  if (spellings.empty() || spellings.size() > mostListed)
    return text;
  return text + ": " + llvm::join(spellings, ", ");
}

static std::string summarise(const pi::Module &process) {
  std::vector<std::string> constants;
  for (pi::NameId constant : process.constants())
    constants.push_back(spellPiName(process[constant].spelling));
  return "process, " + counted(process.definitions.size(), "definition") +
         ", " + summariseConstants(constants);
}

/// Terms that differ only in their variables have the same outline.
static std::string outlineOf(const rtm::Term &term) {
  std::string outline = llvm::utostr(term.tag.index());
  for (rtm::Name name : term.names)
    outline +=
        name.isVariable() ? ",$" : "," + llvm::utostr(name.constant().index());
  return outline;
}

static std::string summarise(const rtm::Machine &machine) {
  llvm::StringSet<> states{outlineOf(machine.initial)};
  llvm::StringSet<> symbols;
  for (const rtm::Rule &rule : machine.rules) {
    states.insert(outlineOf(rule.source));
    states.insert(outlineOf(rule.target));
    for (const rtm::Symbol *symbol : {&rule.read, &rule.write})
      if (symbol->kind == rtm::Symbol::Kind::Term)
        symbols.insert(outlineOf(symbol->term));
  }
  std::vector<std::string> constants;
  for (rtm::ConstantId constant : machine.constants.ids())
    constants.push_back(spellRtmWord(machine.constants[constant]));
  return (machine.isFinite() ? "finite machine, " : "orbit-finite machine, ") +
         counted(machine.rules.size(), "rule") + ", " +
         counted(states.size(), "state") + ", " +
         counted(symbols.size(), "tape symbol") + ", " +
         summariseConstants(constants);
}

static std::string summariseInput(const Artifact &input) {
  if (const auto *space = std::get_if<sem::StateSpace>(&input))
    return "state space, " + counted(space->lts.stateCount, "state") + ", " +
           counted(space->lts.transitions.size(), "transition");
  ModelRef model = modelOf(input);
  return model.process() ? summarise(*model.process())
                         : summarise(*model.machine());
}

static Error checkFile(const std::string &path, ArrayRef<std::string> all,
                       const CheckOptions &options, Importer &importer,
                       Diagnostics &diagnostics, raw_ostream &out) {
  LastNote place("that was in " + describeInput(path));
  Expected<Input> input = Input::load(path, options, diagnostics);
  if (!input)
    return input.takeError();
  Expected<ClaimedModel> model = importer.readClaims(
      *input, options,
      options.findsDeadlocks ? Library::Refused : Library::Accepted);
  if (!model)
    return model.takeError();
  Artifact &artifact = model->artifact;
  // An option may be meant for any of the files, even one that has errors.
  if (&path == &all.back() && diagnostics.errorCount() == 0)
    if (Error error = importer.refuseUnusedOptions(
            all.size() > 1 ? "no input is one"
                           : describeInput(path) + " is not one"))
      return error;
  if (const auto *process = std::get_if<pi::Module>(&artifact))
    flow::warnOfDeadPrefixes(*process, diagnostics);
  else if (input->format.readMachine)
    warnOfTableSlips(std::get<rtm::Machine>(artifact), diagnostics);
  model->warnOfIdlePatterns(diagnostics);
  Easel easel{options.drawing, {path}, options.chart};
  if (Error error = easel.protect(importer.imports()))
    return error;
  if (options.findsDeadlocks)
    return reportDeadlock(artifact, options, easel, diagnostics, out);
  out << (path == "-" ? "<stdin>" : path) << ": " << summariseInput(artifact)
      << '\n';
  // Keeps the line in its place among the errors of other files.
  out.flush();
  return Error::success();
}

static Error checkDrawing(StringRef input, const CheckOptions &options) {
  if (!options.drawing)
    return Error::success();
  if (options.drawing == "-")
    return usageError(
        "standard output cannot hold both the drawing and the report");
  return Easel{options.drawing, {input.str()}}.check(*options.drawing);
}

Error driver::check(ArrayRef<std::string> paths, const CheckOptions &options,
                    Diagnostics &diagnostics) {
  if (options.findsDeadlocks && paths.size() > 1)
    return usageError("--deadlocks takes one input file, but '" + paths[1] +
                          "' is a second",
                      {"its output is a trace of that one file"});
  if (Error error = checkDrawing(paths.front(), options))
    return error;
  std::unique_ptr<OutputFile> out;
  if (Error error = OutputFile::open("-").moveInto(out))
    return error;
  std::vector<ExitCode> outcomes;
  Importer importer(options, diagnostics);
  for (const std::string &path : paths) {
    outcomes.push_back(report(
        checkFile(path, paths, options, importer, diagnostics, out->stream()),
        diagnostics));
    forgetLowMemory();
  }
  if (Error error = OutputFile::commit(out.get()))
    return error;
  return endWithGravest(outcomes);
}
