// The table of command-line flags. A flag is declared once, in Flags.cpp.
// Parsing, help, completion, "applies only to" and the choice of passes all
// read that declaration.

#pragma once

#include "Driver/Routes.h"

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
    Pass *pass = nullptr;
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

// The parts from which Flags.cpp builds its table: parsers for the values of
// flags, and `stored`, which connects a parser to a field of the options.

/// The commands whose options are, or extend, the struct `Owner`.
template <typename Owner>
constexpr unsigned commandsOf =
    std::is_same_v<Owner, TranslateOptions> ? inTranslate
    : std::is_same_v<Owner, CompareOptions> ? inCompare
    : std::is_same_v<Owner, RunOptions>     ? inRun
    : std::is_same_v<Owner, CheckOptions>   ? inCheck
    : std::is_same_v<Owner, TestOptions>    ? inTest
                                            : inAll;

/// Is only declared, to name the struct that a member belongs to.
template <typename Owner, typename Type>
Owner ownerOf(Type Owner::*);

/// Stores what `parse` makes of a flag's value in `member` of the options, or
/// in a member of that member, and so on along `path`.
template <auto parse, auto member, auto... path>
constexpr Flag::Field stored() {
  using Owner = decltype(ownerOf(member));
  auto set = [](const Flag &flag, StringRef text, Options &options) {
    auto &own = static_cast<Owner &>(options);
    return parse(flag, text).moveInto(((own.*member).*....*path));
  };
  return {set, commandsOf<Owner>};
}

inline Expected<bool> asSwitch(const Flag &, StringRef) { return true; }

inline Expected<std::string> asText(const Flag &, StringRef text) {
  return text.str();
}

template <uint64_t least, uint64_t most>
Expected<uint64_t> asNumber(const Flag &flag, StringRef text) {
  uint64_t number = 0;
  if (!text.getAsInteger(10, number) && least <= number && number <= most)
    return number;
  return usageError(flag.name + " needs a whole number from " + Twine(least) +
                    " to " + Twine(most) + ", not '" + text + "'");
}

/// The flag's choices must be in the order of the enumerators.
template <typename Enum>
Expected<Enum> asChoice(const Flag &flag, StringRef word) {
  std::vector<std::string> choices = flag.details.choices();
  auto choice = llvm::find(choices, word);
  if (choice == choices.end())
    return unknownWord(flag.details.choiceNoun, word, choices);
  return static_cast<Enum>(choice - choices.begin());
}

template <const auto &names>
std::vector<std::string> listOf() {
  return std::vector<std::string>(std::begin(names), std::end(names));
}

template <Direction direction>
Expected<const Format *> asFormat(const Flag &, StringRef name) {
  return findFormat(name, direction);
}

} // namespace rtmpi::driver
