// `rtmpi compare` reads two files, chooses the comparison that suits what they
// hold, and prints the verdict.

#include "Driver/Compare/Compare.h"
#include "Driver/Importer.h"
#include "Driver/Outputs.h"
#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Semantics/Hiding.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using equiv::Comparison;
using equiv::Verdict;
using Names = sem::StateSpaceOptions::Names;

/// Returns null for a process or a machine.
static lts::Lts *fileIn(Artifact &artifact) {
  auto *space = std::get_if<sem::StateSpace>(&artifact);
  return space ? &space->lts : nullptr;
}

static Comparison compareToFile(ModelRef model, lts::Lts file, bool isFileLeft,
                                const CompareOptions &options, Subject &subject,
                                Diagnostics &diagnostics) {
  // A word of `--hide` is unused only if it fits no label of any round.
  lts::Lts alphabet;
  Diagnostics unheard(llvm::nulls());
  auto hide = [&](lts::Lts &system) {
    for (StringRef label : system.labels)
      alphabet.labels.intern(label);
    hideActions({&system}, options.hide, unheard);
  };
  auto [comparison, chosen, rivalPool] = equiv::compareWithFile(
      model, std::move(file),
      {subject.equivalence, options.exploration, isFileLeft, hide,
       options.refinement, options.endsAtDepth});
  std::string flag = "--names=" + (chosen.names == Names::Orbits
                                       ? "orbits"
                                       : llvm::utostr(chosen.poolSize));
  if (options.exploration.names == Names::LeastPool)
    diagnostics.note("using " + flag + ", to suit the labels of both sides");
  hideActions({&alphabet}, options.hide, diagnostics);
  if (options.exploration.garbage == sem::Garbage::Auto &&
      chosen.garbage == sem::Garbage::Drop)
    diagnostics.note("using --garbage=drop, as the process has too many states "
                     "with its garbage");
  if (rivalPool)
    comparison.obstacle =
        "the choice of names: the sides differ with " + flag +
        ", but the file's labels fit --names=" + llvm::utostr(*rivalPool) +
        "; give one of the two";
  else
    subject.proviso = "with " + flag;
  return std::move(comparison);
}

/// A search may end before it meets an action, so any constant counts as a
/// channel here.
static void warnOfHiddenWords(ArrayRef<std::string> words,
                              ArrayRef<ModelRef> models,
                              Diagnostics &diagnostics) {
  sem::Universe universe(models);
  lts::Lts alphabet;
  for (StringRef label : {"send(?)", "recv(?, ?)"})
    alphabet.labels.intern(label);
  for (uint32_t i = 0; i < universe.constantCount(); ++i)
    alphabet.labels.intern(
        spellLabelName(universe.constantSpelling(sem::Name::fixed(i))));
  for (StringRef word : words)
    if (word.contains('(') && sem::matchActions(word.str(), universe))
      alphabet.labels.intern(word);
  hideActions({&alphabet}, words, diagnostics);
}

Expected<Comparison> driver::compareParsed(Artifact &left, Artifact &right,
                                           const CompareOptions &options,
                                           Subject &subject,
                                           Diagnostics &diagnostics) {
  subject.refinement = options.refinement;
  subject.equivalence =
      options.refinement
          ? equiv::Equivalence::DivergencePreserving
          : options.equivalence.value_or(equiv::Equivalence::Branching);
  subject.depth = options.exploration.depth;
  subject.isBounded = options.isBounded;
  lts::Lts *leftFile = fileIn(left), *rightFile = fileIn(right);
  equiv::CompareOptions comparing{subject.equivalence, subject.depth,
                                  options.exploration.limits};
  comparing.refinement = options.refinement;
  comparing.endsAtDepth = options.endsAtDepth;
  if (!leftFile && !rightFile) {
    comparing.hidden = options.hide;
    if (!options.hide.empty()) {
      warnOfHiddenWords(options.hide, {modelOf(left), modelOf(right)},
                        diagnostics);
      subject.proviso = "with --hide=" + llvm::join(options.hide, ",");
    }
    return equiv::compare(modelOf(left), modelOf(right), comparing);
  }
  if (!leftFile || !rightFile)
    return compareToFile(modelOf(leftFile ? right : left),
                         std::move(leftFile ? *leftFile : *rightFile),
                         /*isFileLeft=*/leftFile != nullptr, options, subject,
                         diagnostics);
  hideActions({leftFile, rightFile}, options.hide, diagnostics);
  return equiv::compare(*leftFile, *rightFile, comparing);
}

namespace {

struct Side {
  bool is(ArtifactKind kind) const { return input.format.kind == kind; }

  Input input;
  std::optional<std::string> main = {};
  Artifact artifact = {};
  /// The names that it has before any action is hidden.
  std::vector<std::string> names = {};
};

struct CompareCommand {
  unsigned count(ArtifactKind kind) const {
    return llvm::count_if(sides, [&](auto &side) { return side.is(kind); });
  }
  bool areSidesTheSame() const {
    return paths[0] == paths[1] && sides[0].main == sides[1].main;
  }

  Error parse() {
    ArrayRef<std::string> mains = options.mains;
    unsigned processes = count(ArtifactKind::Process);
    if (!mains.empty() && mains.size() != processes)
      return usageError(
          "--main must be given once for each side that is a process",
          {"here that is " + llvm::utostr(processes) + " of the sides",
           "--main=init lets a side keep the init of its file"});
    for (Side &side : sides) {
      if (mains.empty() || !side.is(ArtifactKind::Process))
        continue;
      if (mains.front() != "init")
        side.main = mains.front();
      mains = mains.drop_front();
    }
    unsigned files = count(ArtifactKind::StateSpace);
    if (files == 0 && options.tau)
      return usageError("--tau applies only where a side is a state space");
    if (files != 1 && options.exploration.names != Names::LeastPool)
      diagnostics.warning("--names is ignored: it applies only where just one "
                          "side is a state space");
    if (files != 1 && options.exploration.garbage == sem::Garbage::Keep)
      diagnostics.warning("--garbage=keep is ignored: it applies only where "
                          "just one side is a state space");
    Importer importer(options, diagnostics);
    for (Side &side : sides) {
      options.reading.main = side.main;
      if (Error error =
              importer.read(side.input, options).moveInto(side.artifact))
        return error;
      if (areSidesTheSame())
        break;
    }
    if (!options.tape && !options.ask &&
        (sides[0].input.format.name == "jflap" ||
         sides[1].input.format.name == "jflap"))
      diagnostics.warning("a JFLAP file holds no word, so only the empty word "
                          "is tried; --ask=SYMBOLS tries all words");
    if (Error error = easel.protect(importer.imports))
      return error;
    return importer.refuseUnusedOptions("neither side is one");
  }

  std::string nameOf(unsigned side) const {
    std::string path = paths[side] == "-" ? "<stdin>" : paths[side];
    if (!sides[side].main)
      return path;
    std::string name = "'" + *sides[side].main + "'";
    // `run` reads a report line by line.
    std::replace(name.begin(), name.end(), '\n', ' ');
    return sides[0].main == sides[1].main ? name + " in " + path : name;
  }

  /// A state space receives only the constants of its own source, and its pool.
  /// So the state spaces of equivalent models can differ in an input.
  void noteMissingName(const equiv::Witness &witness) {
    for (const equiv::WitnessAction *action : actionsOf(witness)) {
      lts::Label label = lts::Label::parse(action->text);
      if (label.form != lts::Label::Form::Receive)
        continue;
      for (const auto &[name, isExtruded] : label.objects) {
        bool isConstant = !isPoolName(name) && name != lts::Label::otherName;
        for (unsigned side : {0, 1})
          if (!std::ranges::binary_search(sides[side].names, name) &&
              (isConstant || sides[side].is(ArtifactKind::StateSpace)))
            return diagnostics.note(
                "the witness receives " + quoteExcerpt(name) +
                ", a name that " + subject.names[side] +
                " never has; to offer both sides the same " +
                "names, export each with " +
                (isConstant
                     ? "--names-of=FILE, where FILE is the other's source"
                     : "the same --names"));
      }
    }
  }

  Error tellRun(const equiv::Witness &witness, raw_ostream &out) {
    const auto *trace = std::get_if<equiv::TraceWitness>(&witness.evidence);
    Side &side = sides[witness.side];
    const std::string &name = subject.names[witness.side];
    auto skip = [&](const Twine &reason) {
      diagnostics.note("no run is shown, because " + reason);
      return Error::success();
    };
    if (!trace)
      return skip("the witness is a formula");
    if (side.is(ArtifactKind::StateSpace))
      return skip(name + " is a state space");
    auto told =
        tellWitness(*trace, count(ArtifactKind::StateSpace) != 0,
                    modelOf(side.artifact), subject.equivalence, options);
    if (!told)
      return skip("the search for one reached a limit (--max-states)");
    std::string end = trace->refused ? "refusal" : "divergence";
    if (!told->showsEnd)
      diagnostics.note("the run that is shown stops short of the " + end);
    // Frontend/Trace/TraceReader.cpp looks for these words.
    if (options.showsSilent)
      writeStory(told->story,
                 out << "the run of " << name << ", step by step:\n");
    return easel.drawChart(told->story,
                           subject.names[1 - witness.side] + " cannot do this" +
                               (trace->last ? "" : " and end in that " + end));
  }

  Error print(const Comparison &comparison) {
    if (Error error = diagnostics.checkWarnings())
      return error;
    if (Error error = writeOutput("-", [&](raw_ostream &out) {
          printVerdict(comparison, subject, out);
          return comparison.witness && (options.showsSilent || options.chart)
                     ? tellRun(*comparison.witness, out)
                     : Error::success();
        }))
      return error;
    if (comparison.witness &&
        std::holds_alternative<equiv::Formula>(comparison.witness->evidence))
      diagnostics.note("the sides may differ only in when they choose; "
                       "--preorder=weak-trace asks whether the first does only "
                       "what the second allows");
    if (isSuccess(comparison, subject))
      return Error::success();
    return comparison.verdict == Verdict::Different ? differenceFound()
                                                    : leftUndecided();
  }

  Error run() {
    if (Error error = parse())
      return error;
    subject.names = {nameOf(0), nameOf(1)};
    subject.sources = {&diagnostics.sources()};
    // A hidden input says nothing about what the environment may offer.
    if (count(ArtifactKind::StateSpace) == 1 && options.hide.empty())
      for (unsigned side : {0, 1})
        if (const lts::Lts *file = fileIn(sides[side].artifact))
          addReceivedConstants(sides[1 - side].artifact, *file);
    bool mayLackNames =
        count(ArtifactKind::StateSpace) > 0 && !areSidesTheSame();
    if (mayLackNames)
      for (Side &side : sides)
        side.names = namesOf(side.artifact);
    Expected<Comparison> comparison = compareParsed(
        sides[0].artifact, sides[areSidesTheSame() ? 0 : 1].artifact, options,
        subject, diagnostics);
    if (mayLackNames && comparison && comparison->witness)
      noteMissingName(*comparison->witness);
    return comparison ? print(*comparison) : comparison.takeError();
  }

  ArrayRef<std::string> paths;
  CompareOptions options;
  Diagnostics &diagnostics;
  std::array<Side, 2> sides;
  Subject subject = {};
  Easel easel{{}, paths, options.chart};
};

} // namespace

Error driver::compare(ArrayRef<std::string> paths,
                      const CompareOptions &options, Diagnostics &diagnostics) {
  Expected<Input> left = Input::load(paths[0], options, diagnostics);
  if (!left)
    return left.takeError();
  // Standard input or a pipe can be read only once.
  Expected<Input> right = paths[0] == paths[1]
                              ? *left
                              : Input::load(paths[1], options, diagnostics);
  if (!right)
    return right.takeError();
  return CompareCommand{paths, options, diagnostics, {{{*left}, {*right}}}}
      .run();
}
