// The table of command-line flags. A flag is declared once, in Flags.cpp.
// Parsing, help, completion, "applies only to" and the choice of passes all
// read that declaration.

#pragma once

#include "Driver/Passes.h"

#include <array>

namespace rtmpi::driver {

/// A set of commands is a union of these bits.
constexpr unsigned inTranslate = 1, inCompare = 2, inRun = 4, inCheck = 8,
                   inTest = 16;
constexpr unsigned inAll = inTranslate | inCompare | inRun | inCheck | inTest;

/// A set of kinds of input has one bit for each `ArtifactKind`, in its order.
constexpr unsigned fromProcess = 1, fromMachine = 2, fromStateSpace = 4;
constexpr unsigned fromModel = fromProcess | fromMachine;
constexpr unsigned fromAny = fromModel | fromStateSpace;

struct Flag {
  /// Connects a flag to a field of the options.
  struct Field {
    Error (*set)(const Flag &flag, StringRef value, Options &options);
    /// These commands have the field in their options.
    unsigned commands;
  };

  /// Stands for the translations from some kinds of input to some formats.
  struct Routes {
    unsigned from = 0;
    /// The names of the formats, with `|` between them.
    StringRef to = {};
  };

  struct Details {
    /// `translate` takes the flag on these routes, or on all if there are none.
    Routes onlyFor = {}, alsoFor = {};
    /// Together with this other flag, the flag applies to every route.
    StringRef alsoWith = {};
    /// A command that has this other flag takes the flag only together with it.
    /// The hint goes with the refusal.
    StringRef needs = {}, hint = {};
    /// Whether other routes only warn of the flag, because their result is
    /// right without it. Build scripts give such flags to every translation.
    bool isHarmless = false;
    /// It runs after the route's own pass, and those of the flags before it.
    const Pass *pass = nullptr;
    /// Lists the words that the value may be. Messages call one a `choiceNoun`.
    std::vector<std::string> (*choices)() = nullptr;
    StringRef choiceNoun = {};
    bool takesEmptyValue = false;
    bool isRepeatable = false;
    /// Whether the value may follow the name directly, as in `-Ilib`.
    bool isJoinable = false;
  };

  /// The name includes its dashes.
  StringRef name;
  /// Help calls the value by this name. It is empty if there is no value.
  StringRef valueName;
  unsigned commands;
  /// The text may hold several lines.
  StringRef help;
  Field field;
  Details details = {};
};

/// Lists the flags in the order in which help shows them.
ArrayRef<Flag> allFlags();

/// Returns null if none of `commands` has such a flag.
const Flag *findFlag(StringRef name, unsigned commands);

} // namespace rtmpi::driver
