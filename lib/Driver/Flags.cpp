#include "Driver/Flags.h"

#include "IR/Lts/Label.h"

#include "llvm/ADT/StringExtras.h"

#include <algorithm>

using namespace rtmpi;
using namespace rtmpi::driver;
using equiv::Equivalence;
using Exploration = sem::StateSpaceOptions;

static constexpr auto asCount = asNumber<0, 1'000'000'000>;

/// A comma between parentheses does not end a word.
static Expected<std::vector<std::string>> asActions(const Flag &,
                                                    StringRef list) {
  SmallVector<StringRef> words = lts::splitOutermost(list, ',');
  if (llvm::is_contained(words, ""))
    return usageError("--hide has an empty word in " + quoteExcerpt(list));
  return std::vector<std::string>(words.begin(), words.end());
}

static Expected<std::string> asSilentLabel(const Flag &, StringRef label) {
  if (label.find_first_of("\"\r\n") != StringRef::npos)
    return usageError("--tau needs a label without quotes or line breaks");
  if (label == lts::Lts().labels[lts::Lts::truncated])
    return usageError("--tau cannot be '" + label +
                      "', which marks the states that were cut off");
  return label.str();
}

static Error setNames(const Flag &flag, StringRef text, Options &options) {
  options.exploration.names =
      text == "orbits" ? Exploration::Names::Orbits : Exploration::Names::Pool;
  if (text == "orbits")
    return Error::success();
  if (llvm::isAlpha(text.front()))
    return usageError("--names needs a number or 'orbits', not '" + text + "'");
  return asCount(flag, text).moveInto(options.exploration.poolSize);
}

template <auto member>
static Error append(const Flag &, StringRef text, Options &options) {
  auto &own = static_cast<decltype(ownerOf(member)) &>(options);
  (own.*member).push_back(text.str());
  return Error::success();
}

static std::vector<std::string> comparableEquivalences() {
  std::vector<std::string> names = listOf<equiv::equivalenceNames>();
  names.emplace_back("weak-trace");
  return names;
}

/// Serves `--equivalence` and `--preorder`.
static Error setRelation(const Flag &flag, StringRef word, Options &options) {
  auto &own = static_cast<CompareOptions &>(options);
  bool isPreorder = flag.name == "--preorder";
  if (isPreorder ? own.equivalence.has_value()
                 : own.refinement && !own.refinement->isMutual)
    return usageError("--equivalence and --preorder exclude each other");
  if (isPreorder)
    return asChoice<equiv::Preorder>(flag, word)
        .moveInto(own.refinement.emplace().preorder);
  own.refinement.reset();
  if (word != "weak-trace")
    return asChoice<Equivalence>(flag, word).moveInto(own.equivalence);
  own.equivalence = Equivalence::DivergencePreserving;
  own.refinement = {equiv::Preorder::WeakTrace, /*isMutual=*/true};
  return Error::success();
}

/// As with a compiler, the last value of a name counts.
static Error addOverride(const Flag &, StringRef text, Options &options) {
  auto [name, value] = text.split('=');
  if (name.empty() || value.empty())
    return usageError("-D needs NAME=VALUE, not " + quoteExcerpt(text));
  options.overrides[name.str()] = value.str();
  return Error::success();
}

/// Leaves out the last, `structural`, which makes no machine.
static std::vector<std::string> machineStrategies() {
  return {std::begin(strategyNames), std::end(strategyNames) - 1};
}

template <auto member, uint64_t most = 1'000'000'000'000>
static constexpr Flag::Field
    limit = stored<asNumber<1, most>, &Options::exploration,
                   &Exploration::limits, member>();
static constexpr Flag::Field namesField{setNames, inAll};
static constexpr Flag::Field depthField =
    stored<asCount, &Options::exploration, &Exploration::depth>();
static constexpr Flag::Field strategyField =
    stored<asChoice<Strategy>, &Options::strategy>();

// The order of the rows is that of the help, and also that in which passes run.
// The formatter would give each of a row's values a line of its own.
// clang-format off
static constexpr Flag flags[] = {
    {"--equivalence", "EQ", inCompare,
     "the equivalence to decide (default: branching-bisim)",
     {setRelation, inCompare},
     {.choices = comparableEquivalences, .choiceNoun = "equivalence"}},
    {"--preorder", "NAME", inCompare,
     "instead, decide whether A does only what B allows",
     {setRelation, inCompare},
     {.choices = listOf<equiv::preorderNames>, .choiceNoun = "preorder"}},

    {"--trace", "ACTIONS", inRun,
     "perform ACTIONS, such as 'a(b) c<d>', or those in\n"
     "@FILE; exit with 1 at the first that is impossible",
     stored<asText, &RunOptions::trace>(), {.takesEmptyValue = true}},
    {"--random", "", inRun, "choose actions at random",
     stored<asSwitch, &RunOptions::isRandom>()},
    {"--seed", "N", inRun, "with --random: which run to take (default: 0)",
     stored<asNumber<0, UINT64_MAX>, &RunOptions::seed>()},
    {"--steps", "N", inRun,
     "with --random: stop after N actions; silent ones\n"
     "count only if they are shown (default: 100)",
     stored<asNumber<0, UINT64_MAX>, &RunOptions::steps>()},
    {"--show-silent", "", inRun, "take and show silent steps one by one",
     stored<asSwitch, &Options::showsSilent>()},
    {"--draw", "FILE", inRun,
     "draw the last state for Graphviz: a process's\n"
     "components and channels, or a machine's tape",
     stored<asText, &Options::drawing>()},
    {"--final-tape", "", inRun,
     "print only the tape on which a classical machine halts",
     stored<asSwitch, &RunOptions::printsFinalTape>()},

    {"--deadlocks", "", inCheck,
     "search for a state without steps; if there is one,\n"
     "print a shortest trace to it and exit with 1",
     stored<asSwitch, &CheckOptions::findsDeadlocks>()},
    {"--draw", "FILE", inCheck,
     "with --deadlocks: draw the stuck state for Graphviz",
     stored<asText, &Options::drawing>(),
     {.needs = "--deadlocks",
      .hint = "to draw the initial state, use: rtmpi run --trace='' --draw=FILE"}},
    {"--show-silent", "", inCompare | inCheck,
     "tell each step of the run that is found, and who took it",
     stored<asSwitch, &Options::showsSilent>(), {.needs = "--deadlocks"}},
    {"--chart", "FILE", inCompare | inCheck | inTest,
     "draw the run that is found as a Mermaid sequence diagram",
     stored<asText, &Options::chart>(), {.needs = "--deadlocks"}},

    {"--only", "NAME", inTest, "check only the assertion NAME",
     stored<asText, &TestOptions::only>()},
    {"--assert", "CLAIM", inTest,
     "instead, check CLAIM, such as 'never a . b'; --main,\n"
     "--hide and --depth stand for its for, hiding and within",
     stored<asText, &Options::reading, &ProcessReadOptions::claim>()},
    {"--depth", "N", inTest,
     "with --assert: look no further than N visible actions", depthField,
     {.needs = "--assert", .hint = "an assertion in a file has 'within'"}},
    {"--traces", "DIR", inTest, "write each counterexample to DIR/NAME.trace",
     stored<asText, &TestOptions::traces>()},
    {"--format", "FORMAT", inTest, "how to report (default: text)",
     stored<asChoice<bool>, &TestOptions::writesJson>(),
     {.choices = listOf<reportFormatNames>, .choiceNoun = "--format value"}},

    {"-o", "FILE", inTranslate, "write to FILE instead of standard output",
     stored<asText, &TranslateOptions::output>()},
    {"--from", "FORMAT", inAll,
     "the input's format (default: by extension and content)",
     stored<asFormat<Direction::Read>, &Options::from>(),
     {.choices = [] { return listFormats(Direction::Read); }}},
    {"--to", "FORMAT", inTranslate,
     "the output's format (default: by extension, or else\n"
     "pi for a machine and rtm for a process)",
     stored<asFormat<Direction::Write>, &TranslateOptions::to>(),
     {.choices = [] { return listFormats(Direction::Write); }}},
    {"--main", "PROCESS", inAll & ~inCompare,
     "start from PROCESS instead of the file's init",
     stored<asText, &Options::reading, &ProcessReadOptions::main>()},
    {"--main", "PROCESS", inCompare,
     "start from PROCESS instead of the file's init; give\n"
     "one for each side that is a process, or --main=init",
     {append<&CompareOptions::mains>, inCompare}, {.isRepeatable = true}},
    {"-D", "NAME=VALUE", inAll, "give the const NAME this value, in every file",
     {addOverride, inAll},
     {.isRepeatable = true, .isJoinable = true}},
    {"-I", "DIR", inAll, "also look for imports in DIR",
     {append<&Options::importFolders>, inAll},
     {.isRepeatable = true, .isJoinable = true}},
    {"--prune", "", inAll,
     "leave out the definitions that a process does not\n"
     "reach, and their constants",
     stored<asSwitch, &Options::prunes>(),
     {.onlyFor = {fromProcess, "pi|rtm|aut|mcrl2|dot"}, .isHarmless = true}},
    {"--tape", "WORD", inAll,
     "start a classical machine on WORD, one symbol a\n"
     "character (default: the file's own word)",
     stored<asText, &Options::tape>(), {.takesEmptyValue = true}},
    {"--ask", "SYMBOLS", inAll,
     "let the environment spell that word: each character\n"
     "is an action, and 'start' ends the word",
     stored<asText, &Options::ask>()},
    {"--one-way-tape", "", inAll,
     "give a program of Morphett's a tape that ends on the\n"
     "left, where the head stays if it is to move left",
     stored<asSwitch, &Options::hasOneWayTape>()},

    {"--core", "", inTranslate,
     "to pi: use only monadic prefixes, guarded sums,\n"
     "restriction, composition and replication",
     stored<asSwitch, &TranslateOptions::core>(),
     {.onlyFor = {fromAny, "pi"}, .pass = &passes::toCore}},
    {"--expand", "", inTranslate,
     "to pi: write out families, constants and imports,\n"
     "and leave out the assertions",
     stored<asSwitch, &TranslateOptions::expands>(),
     {.onlyFor = {fromAny, "pi"}}},
    {"--keep-comments", "", inTranslate,
     "process to pi, machine to rtm: keep the comments\n"
     "(default if the output is the input file)",
     stored<asSwitch, &TranslateOptions::keepsComments>(),
     {.onlyFor = {fromProcess, "pi"}, .alsoFor = {fromMachine, "rtm"}}},
    {"--strategy", "NAME", inTranslate,
     "process to rtm, mcrl2: how to compile it (default:\n"
     "auto); symbolic tests names only where it must;\n"
     "structural is for mcrl2, and explores nothing;\n"
     "machine to pi: direct leaves out a blank tape", strategyField,
     {.onlyFor = {fromProcess, "rtm|mcrl2"}, .alsoFor = {fromMachine, "pi"},
      .choices = listOf<strategyNames>, .choiceNoun = "strategy"}},
    {"--copies", "N", inTranslate,
     "with --strategy=structural: allow N live copies of\n"
     "each component that multiplies",
     stored<asNumber<1, 1'000'000>, &Options::copies>(),
     {.onlyFor = {fromProcess, "mcrl2"}, .isHarmless = true}},
    {"--strategy", "NAME", inRun,
     "compile a process as translate does; run the machine", strategyField,
     {.choices = machineStrategies, .choiceNoun = "strategy"}},

    {"--names", "N|orbits", inTranslate,
     "to aut, mcrl2, dot: use the constants and N more\n"
     "names, or one state for each class of renamings\n"
     "(default: the least N that shows each step)", namesField,
     {.onlyFor = {fromModel, "aut|mcrl2"}, .alsoFor = {fromProcess, "dot"},
      .isHarmless = true}},
    {"--names-of", "FILE", inTranslate,
     "to aut, mcrl2, dot: also use the constants of FILE,\n"
     "so that the exports of both can be compared",
     stored<asText, &TranslateOptions::namesOf>(),
     {.onlyFor = {fromModel, "aut|mcrl2"}, .alsoFor = {fromProcess, "dot"},
      .isHarmless = true, .pass = &passes::addingNames}},
    {"--depth", "N", inTranslate,
     "to aut, dot, --verify: stop after N visible actions", depthField,
     {.onlyFor = {fromModel, "aut"}, .alsoFor = {fromProcess, "dot"},
      .alsoWith = "--verify", .isHarmless = true}},
    {"--depth", "N", inCompare,
     "look no further than N visible actions", depthField},
    {"--depth", "N", inCheck,
     "with --deadlocks: allow N visible actions before one", depthField,
     {.needs = "--deadlocks"}},
    {"--bounded", "", inCompare | inCheck,
     "exit with 0 if nothing is found within --depth",
     stored<asSwitch, &Options::isBounded>(), {.needs = "--depth"}},
    {"--names", "N|orbits", inCompare,
     "against aut: the names of the other side's labels\n"
     "(default: those that the file shows)", namesField},
    {"--garbage", "WHAT", inTranslate | inCompare,
     "what to do with components that can never act again\n"
     "(default: auto, which drops them where keeping fails)",
     stored<asChoice<sem::Garbage>, &Options::exploration,
            &Exploration::garbage>(),
     {.onlyFor = {fromProcess, "aut|dot|mcrl2|rtm"}, .isHarmless = true,
      .choices = listOf<sem::garbageNames>, .choiceNoun = "--garbage value"}},

    {"--hide", "A,B,...", inTranslate | inCompare | inTest,
     "make these actions or channels silent",
     stored<asActions, &Options::hide>(),
     {.onlyFor = {fromAny, "aut"},
      .alsoFor = {fromProcess | fromStateSpace, "dot"},
      .needs = "--assert", .hint = "an assertion in a file has 'hiding'",
      .pass = &passes::hiding}},
    {"--tau", "LABEL", inAll & ~inRun,
     "in aut: the silent label (default: read tau and i,\nwrite tau)",
     stored<asSilentLabel, &Options::tau>(),
     {.onlyFor = {fromAny, "aut"}, .pass = &passes::silentLabel}},
    {"--reduce", "EQ", inTranslate,
     "to aut, dot; process to rtm, pi, mcrl2: minimise by EQ",
     stored<asChoice<Equivalence>, &TranslateOptions::reduce>(),
     {.onlyFor = {fromAny, "aut"},
      .alsoFor = {fromProcess | fromStateSpace, "dot"},
      .pass = &passes::reduction,
      .choices = listOf<equiv::equivalenceNames>, .choiceNoun = "equivalence"}},
    {"--renumber", "", inTranslate,
     "to aut: make the initial state 0, as CADP needs",
     stored<asSwitch, &TranslateOptions::renumbers>(),
     {.onlyFor = {fromAny, "aut"}, .pass = &passes::renumbering}},
    {"--state-map", "FILE", inTranslate,
     "to aut: also write what each state number means",
     stored<asText, &TranslateOptions::stateMap>(),
     {.onlyFor = {fromAny, "aut"}}},
    {"--declarations", "FILE", inTranslate,
     "to aut: also write its sorts and actions for mCRL2",
     stored<asText, &TranslateOptions::declarations>(),
     {.onlyFor = {fromAny, "aut"}, .pass = &passes::declarability}},
    {"--formulas", "DIR", inTranslate,
     "to aut, mcrl2: also write the assertions' formulas\n"
     "for mCRL2, each to DIR/NAME.mcf",
     stored<asText, &TranslateOptions::formulas>(),
     {.onlyFor = {fromModel, "aut|mcrl2"}}},

    {"--verify", "", inTranslate,
     "read the output back and compare it with the input\n"
     "before writing it; exit with 1 if they differ",
     stored<asSwitch, &TranslateOptions::verify>()},
    {"--check", "", inTranslate,
     "write nothing; exit with 1 and show a diff if the\n"
     "file of -o is not what would be written",
     stored<asSwitch, &TranslateOptions::check>()},
    {"--depfile", "FILE", inTranslate,
     "also write a Make rule that names every file read",
     stored<asText, &TranslateOptions::depfile>()},

    {"--max-states", "N", inAll,
     "give up beyond N states (default: 2000000)", limit<&Limits::maxStates>},
    {"--max-memory", "MiB", inAll,
     "give up beyond this much memory (default: 4096)",
     limit<&Limits::maxMemoryMiB>},
    {"--threads", "N", inAll & ~inRun,
     "explore a process and write its states on N threads\n(default: one for each core, up to 8)",
     limit<&Limits::threads, 256>},
    {"--stats", "", inAll & ~inRun,
     "report the states explored, the time and the memory",
     stored<asSwitch, &Options::showsStats>()},
    {"--quiet", "", inAll, "print no notes and no progress",
     stored<asSwitch, &Options::isQuiet>(), {.isRepeatable = true}},
    {"--Werror", "", inAll, "after a warning, write nothing and exit with 2",
     stored<asSwitch, &Options::forbidsWarnings>()},
};
// clang-format on

static constexpr bool fitsItsCommands(const Flag &flag) {
  return (flag.commands & flag.field.commands) == flag.commands;
}
static_assert(std::all_of(std::begin(flags), std::end(flags), fitsItsCommands),
              "a flag sets a field that one of its commands lacks");

ArrayRef<Flag> driver::allFlags() { return flags; }

const Flag *driver::findFlag(StringRef name, unsigned commands) {
  for (const Flag &flag : flags)
    if (flag.name == name && (flag.commands & commands) != 0)
      return &flag;
  return nullptr;
}
