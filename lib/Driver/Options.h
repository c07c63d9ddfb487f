// Holds what the user asked of each command. An empty optional is an option
// that was not given. Flags.cpp says how the command line sets each field.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Frontend/Frontend.h"
#include "Semantics/StateSpace.h"

#include <map>

namespace rtmpi::driver {

struct Format;

enum class Strategy : uint8_t {
  Auto,
  Direct,
  Symbolic,
  Universal,
  Guess,
  Structural
};
constexpr StringRef strategyNames[] = {"auto",      "direct", "symbolic",
                                       "universal", "guess",  "structural"};

/// The options that several commands share.
struct Options {
  /// The names of the flags on the command line.
  std::vector<StringRef> givenFlags;
  /// Null if the file's name or content decides.
  const Format *from = nullptr;
  ProcessReadOptions reading;
  /// The value that `-D` gives each name, and the folders of `-I`.
  std::map<std::string, std::string> overrides;
  std::vector<std::string> importFolders;
  bool prunes = false;
  /// The word of a classical machine, or the symbols that it asks for.
  std::optional<std::string> tape, ask;
  bool hasOneWayTape = false;
  std::optional<Strategy> strategy;
  /// How many copies of a component a structural specification allows.
  std::optional<unsigned> copies;
  /// Its limits bound every search.
  sem::StateSpaceOptions exploration;
  /// The actions to make silent.
  std::vector<std::string> hide;
  /// The silent label of `.aut` files.
  std::optional<std::string> tau;
  /// The file that gets the picture of a state.
  std::optional<std::string> drawing;
  /// The file that gets the picture of a run.
  std::optional<std::string> chart;
  bool showsSilent = false;
  bool showsStats = false, isQuiet = false, forbidsWarnings = false;
  /// Whether it is a success to find nothing within `--depth`.
  bool isBounded = false;
};

struct TranslateOptions : Options {
  /// Null if the output's name or the input's format decides.
  const Format *to = nullptr;
  std::string output = "-";
  std::optional<std::string> stateMap = {}, declarations = {}, depfile = {};
  /// The folder that gets the formulas of the assertions.
  std::optional<std::string> formulas = {};
  /// The file whose constants the input gains, and those once it is read.
  std::optional<std::string> namesOf = {};
  std::vector<std::string> gainedConstants = {};
  bool core = false;
  bool expands = false;
  bool keepsComments = false;
  std::optional<equiv::Equivalence> reduce = {};
  /// Whether the initial state of a state space must be 0.
  bool renumbers = false;
  bool verify = false;
  /// Compare the output files with what would be written, and leave them.
  bool check = false;
};

struct CompareOptions : Options {
  std::optional<equiv::Equivalence> equivalence = {};
  /// `--equivalence=weak-trace` is a refinement too.
  std::optional<equiv::Refinement> refinement = {};
  /// There is one `--main` for each side that is a process, or none.
  std::vector<std::string> mains = {};
  /// Whether a difference counts only if runs within `--depth` show it.
  bool endsAtDepth = false;
};

struct RunOptions : Options {
  /// Actions, or `@` and the file that holds them.
  std::optional<std::string> trace;
  bool isRandom = false;
  std::optional<uint64_t> seed, steps;
  bool printsFinalTape = false;
};

struct CheckOptions : Options {
  bool findsDeadlocks = false;
};

constexpr StringRef reportFormatNames[] = {"text", "json"};

struct TestOptions : Options {
  /// The name of an assertion, and the folder for counterexamples.
  std::optional<std::string> only, traces;
  bool writesJson = false;
};

} // namespace rtmpi::driver
