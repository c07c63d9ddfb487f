// `rtmpi check`.

#include "Driver/Compare/Compare.h"
#include "Driver/Importer.h"
#include "Driver/Outputs.h"
#include "Flow/Warnings.h"
#include "IR/Spelling.h"
#include "Semantics/Deadlock/Deadlock.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;

/// Writes the verdict as a trace with comments, and succeeds only if there is
/// no deadlock. The stuck state and the run are drawn in the files of `easel`.
static Error reportDeadlock(Artifact &artifact, const Options &options,
                            const Easel &easel, const Diagnostics &diagnostics,
                            raw_ostream &out) {
  auto *space = std::get_if<sem::StateSpace>(&artifact);
  if (space && easel.file)
    return usageError(
        "--draw needs a process or a machine, and the input is a state space");
  sem::DeadlockQuery query{.limits = options.exploration.limits,
                           .depth = options.exploration.depth,
                           .wantsStory = options.showsSilent || easel.chart};
  auto found = space ? sem::findDeadlock(space->lts, query)
                     : sem::findDeadlock(modelOf(artifact), query);
  bool isCovered = found.errorIsA<sem::DepthCovered>();
  if (isCovered && !options.isBounded)
    return withLimitNote(found.takeError(), "there is no deadlock " +
                                                describeDepth(*query.depth) +
                                                "; --bounded accepts that");
  if (!isCovered && !found)
    return found.takeError();
  if (llvm::errorToBool(found.takeError()) || !*found) {
    writeComment(isCovered ? boundedVerdict("deadlock", *query.depth)
                           : "no deadlock: every reachable state has a step",
                 out);
    return Error::success();
  }
  const auto &[actions, doubt, state, needsSilentSteps, story] = **found;
  writeComment(actions.empty() ? "deadlock before any visible action"
                               : "deadlock after " +
                                     counted(actions.size(), "visible action"),
               out);
  if (doubt)
    writeComment("a shorter trace may exist: " + *doubt, out);
  if (options.showsSilent)
    writeStory(story, out);
  else
    for (const trace::Event &action : actions)
      out << (space ? '"' + action.channel + '"' : trace::spell(action))
          << '\n';
  if (!options.showsSilent && needsSilentSteps && state &&
      !state->components.empty())
    writeComment("silent steps lead here too; --show-silent tells them", out);
  if (space)
    writeComment("stuck in state " + state->lines[0], out);
  else if (modelOf(artifact).machine())
    writeComment("the machine has halted: " + state->lines[0], out);
  else
    writeStuckProcess(state, diagnostics.sources(), out);
  if (easel.file && !(state && state->picture))
    writeComment("nothing is drawn, because the stuck term is not shown", out);
  else if (easel.file)
    if (Error error = easel.draw(*state->picture, *easel.file))
      return error;
  std::string end = "deadlock";
  if (state)
    for (const sem::StuckComponent &each : state->components)
      end += "; " + each.waits.front().owner + " waits at " +
             each.waits.front().prefix;
  if (Error error = easel.drawChart(story, end))
    return error;
  return differenceFound();
}

/// A misspelt name is a constant too, and a short list lets the user spot it.
static std::string summariseConstants(ArrayRef<std::string> spellings) {
  constexpr size_t mostListed = 12;
  std::string text = counted(spellings.size(), "constant");
  if (spellings.empty() || spellings.size() > mostListed)
    return text;
  return text + ": " + llvm::join(spellings, ", ");
}

/// Terms that differ only in their variables have the same outline.
static std::string outlineOf(const rtm::Term &term) {
  std::string outline = llvm::utostr(term.tag.index());
  for (rtm::Name name : term.names)
    outline +=
        name.isVariable() ? ",$" : "," + llvm::utostr(name.constant().index());
  return outline;
}

static std::string summarise(const Artifact &input) {
  if (const auto *space = std::get_if<sem::StateSpace>(&input))
    return "state space, " + counted(space->lts.stateCount, "state") + ", " +
           counted(space->lts.transitions.size(), "transition");
  std::vector<std::string> constants;
  if (const auto *process = std::get_if<pi::Module>(&input)) {
    for (pi::NameId constant : process->constants())
      constants.push_back(spellPiName((*process)[constant].spelling));
    return "process, " + counted(process->definitions.size(), "definition") +
           ", " + summariseConstants(constants);
  }
  const auto &machine = std::get<rtm::Machine>(input);
  llvm::StringSet<> states{outlineOf(machine.initial)}, symbols;
  for (const rtm::Rule &rule : machine.rules) {
    states.insert(outlineOf(rule.source));
    states.insert(outlineOf(rule.target));
    for (const rtm::Symbol *symbol : {&rule.read, &rule.write})
      if (symbol->kind == rtm::Symbol::Kind::Term)
        symbols.insert(outlineOf(symbol->term));
  }
  llvm::append_range(constants,
                     llvm::map_range(machine.constants, spellRtmWord));
  return (machine.isFinite() ? "finite machine, " : "orbit-finite machine, ") +
         counted(machine.rules.size(), "rule") + ", " +
         counted(states.size(), "state") + ", " +
         counted(symbols.size(), "tape symbol") + ", " +
         summariseConstants(constants);
}

Error driver::check(ArrayRef<std::string> paths, const CheckOptions &options,
                    Diagnostics &diagnostics) {
  if (options.findsDeadlocks && paths.size() > 1)
    return usageError("--deadlocks takes one input file, but '" + paths[1] +
                          "' is a second",
                      {"its output is a trace of that one file"});
  if (options.drawing == "-")
    return usageError(
        "standard output cannot hold both the drawing and the report");
  Easel easel{options.drawing, paths, options.chart};
  if (Error error = easel.file ? easel.check(*easel.file) : Error::success())
    return error;
  Importer importer(options, diagnostics);
  Library library =
      options.findsDeadlocks ? Library::Refused : Library::Accepted;
  return writeOutput("-", [&](raw_ostream &out) {
    auto checkFile = [&](const Input &input, Artifact &artifact) -> Error {
      if (const auto *process = std::get_if<pi::Module>(&artifact))
        flow::warnOfDeadPrefixes(*process, diagnostics);
      else if (input.format.readMachine)
        warnOfTableSlips(std::get<rtm::Machine>(artifact), diagnostics);
      importer.warnOfIdlePatterns(artifact);
      if (Error error = diagnostics.checkWarnings())
        return error;
      if (options.findsDeadlocks) {
        if (Error error = easel.protect(importer.imports))
          return error;
        return reportDeadlock(artifact, options, easel, diagnostics, out);
      }
      out << (input.path == "-" ? "<stdin>" : input.path) << ": "
          << summarise(artifact) << '\n';
      // Keeps the line in its place among the errors of other files.
      out.flush();
      return Error::success();
    };
    return importer.forEachFile(paths, library, checkFile);
  });
}
