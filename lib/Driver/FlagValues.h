// The parts from which Flags.cpp builds its table: parsers for the values of
// flags, and `stored`, which connects a parser to a field of the options.

#pragma once

#include "Driver/Flags.h"
#include "Driver/Formats.h"

namespace rtmpi::driver {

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

template <Direction direction>
std::vector<std::string> formatsTo() {
  return listFormats(direction);
}

} // namespace rtmpi::driver
