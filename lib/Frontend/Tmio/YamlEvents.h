// Reads the events of a YAML text with libyaml, and words its syntax errors.
//
// libyaml follows YAML 1.1, and the site follows YAML 1.2, which allows more:
// `{R: ?a}`, `{L:}`, `&a.b`, a tab before a comment, and JSON's escapes for an
// emoji. So libyaml gets a copy of the text, in which a stand-in of letters and
// digits hides each such piece. The events have the original pieces again.

#pragma once

#include "Support/SourceStream.h"
#include "Support/Utf8.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/Regex.h"

#include <array>
#include <optional>
#include <yaml.h>

namespace rtmpi::frontend::tmio {

struct Event {
  yaml_event_type_t type = YAML_NO_EVENT;
  /// The piece of the text that the event stands for.
  StringRef spelling = {};
  /// The `anchor` of an alias is the one that it refers to.
  std::string anchor = {}, tag = {}, value = {};
  bool isPlain = false;
  /// Whether a list or mapping is written in brackets.
  bool isFlow = false;
};

/// Thrown at a syntax error. The first tab that libyaml refuses as indentation
/// has no message, since it can be read as a space.
struct YamlError {
  const char *place;
  std::string message;
};

/// A stand-in is this mark, a number and `_`.
constexpr StringRef standInMark = "Q_";
constexpr StringRef blanks = " \t\r\n", separators = " \t\r\n,[]{}";
constexpr size_t pairSize = 12;

/// Decodes the surrogate pair, such as `\uD83D\uDE00`, that starts `spelling`.
inline std::optional<std::string> decodePair(StringRef spelling) {
  std::array<llvm::UTF16, 2> halves{};
  for (llvm::UTF16 &half : halves) {
    if (!spelling.consume_front("\\u") ||
        spelling.take_front(4).getAsInteger(16, half) || half >> 11 != 0x1B)
      return std::nullopt;
    spelling = spelling.substr(4);
  }
  std::string character;
  if (!llvm::convertUTF16ToUTF8String(halves, character))
    return std::nullopt;
  return character;
}

/// Returns the size of the escape sequence that starts `spelling`. The two
/// halves of a surrogate pair count as one sequence.
inline size_t escapeSize(StringRef spelling) {
  StringRef letter = spelling.substr(1, 1);
  if (letter == "U")
    return 10;
  if (letter == "u")
    return decodePair(spelling) ? pairSize : 6;
  return letter == "x" ? 4 : 2;
}

/// The start and the end of the text count as one of any `set`.
inline bool isIn(StringRef set, StringRef character) {
  return set.contains(character.take_front());
}

/// Whether libyaml would refuse the character that starts `rest`, or take it
/// for syntax, where the site takes it for text.
inline bool isMistaken(StringRef before, StringRef rest, bool isInAnchor) {
  uint32_t code = firstCharacter(rest).code;
  StringRef after = rest.drop_front().take_front();
  if (code == '?')
    return isInAnchor || !isIn(separators, after);
  if (code == ':') {
    // JSON needs no space after a key in quotes.
    if (isIn(blanks, after) || isIn("\"']}", before.rtrim().take_back()))
      return false;
    return isIn(separators, before.take_back()) ? !isIn(separators, after)
                                                : isIn(",}?", after);
  }
  if (isInAnchor && !llvm::isAlnum(rest.front()) && !isIn("-_'\"\\", rest))
    return true;
  return (code >= 0x7F && code <= 0x9F) || code == 0x2028 || code == 0x2029 ||
         code == 0xFEFF || code == 0xFFFE || code == 0xFFFF;
}

inline const char *asText(const yaml_char_t *bytes) {
  return bytes != nullptr ? reinterpret_cast<const char *>(bytes) : "";
}

/// Returns the line of `text` that holds `place`.
inline StringRef lineAt(StringRef text, const char *place) {
  size_t offset = place - text.data();
  return text.slice(text.take_front(offset).find_last_of("\r\n") + 1,
                    text.find_first_of("\r\n", offset));
}

/// Returns the advice for a key that runs into its value, as in `R:end`.
inline std::optional<std::string> adviseSpace(StringRef line) {
  static const llvm::Regex runIn("^ *(('[^']*'|[^:#'\"{]+):)[^ \t\r\n]");
  SmallVector<StringRef> groups;
  if (!runIn.match(line, &groups))
    return std::nullopt;
  return "put a space after '" + groups[1].str() + "'";
}

class YamlEvents {
public:
  /// From `firstTab` on, unless that is null, an indenting tab is one space.
  YamlEvents(StringRef source, const char *firstTab)
      : text(dropByteOrderMark(source)), firstTab(firstTab) {
    copyText();
    if (yaml_parser_initialize(&parser) == 0)
      llvm::report_bad_alloc_error("cannot start the YAML parser");
    yaml_parser_set_input_string(&parser, StringRef(copy).bytes_begin(),
                                 copy.size());
  }

  YamlEvents(const YamlEvents &) = delete;
  YamlEvents &operator=(const YamlEvents &) = delete;
  ~YamlEvents() { yaml_parser_delete(&parser); }

  Event next() {
    yaml_event_t raw;
    if (yaml_parser_parse(&parser, &raw) == 0) {
      StringRef line = lineAt(text, placeOf(parser.problem_mark)).ltrim(' ');
      bool isFirstTab = firstTab == nullptr && line.take_front() == "\t";
      throw isFirstTab ? YamlError{line.data(), ""} : problem();
    }
    auto release = llvm::make_scope_exit([&] { yaml_event_delete(&raw); });
    const char *first = placeOf(raw.start_mark);
    Event event{raw.type, StringRef(first, placeOf(raw.end_mark) - first)};
    auto readProperties = [&](const auto &data) {
      event.anchor = restore(asText(data.anchor));
      event.tag = asText(data.tag);
    };
    if (raw.type == YAML_ALIAS_EVENT) {
      event.anchor = restore(asText(raw.data.alias.anchor));
    } else if (raw.type == YAML_SCALAR_EVENT) {
      const auto &scalar = raw.data.scalar;
      readProperties(scalar);
      event.value = restore({asText(scalar.value), scalar.length},
                            scalar.style == YAML_DOUBLE_QUOTED_SCALAR_STYLE);
      event.isPlain = scalar.style == YAML_PLAIN_SCALAR_STYLE;
    } else if (raw.type == YAML_SEQUENCE_START_EVENT) {
      readProperties(raw.data.sequence_start);
      event.isFlow = raw.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    } else if (raw.type == YAML_MAPPING_START_EVENT) {
      readProperties(raw.data.mapping_start);
      event.isFlow = raw.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
    }
    return event;
  }

private:
  YamlError problem() const {
    StringRef what =
        parser.problem != nullptr ? parser.problem : "out of memory";
    StringRef context = parser.context != nullptr ? parser.context : "";
    // These show only later, often at the end of the file.
    bool isLate =
        context.contains("simple key") || what.contains("end of stream");
    const char *place =
        placeOf(isLate ? parser.context_mark : parser.problem_mark);
    StringRef line = lineAt(text, place);
    if (line.ltrim(' ').take_front() == "\t")
      return {place, "indent with spaces, not tabs"};
    // A key that runs into its value also swallows the next line.
    StringRef above = text.take_front(line.data() - text.data()).rtrim();
    for (StringRef suspect : {line, lineAt(text, above.end())})
      if (std::optional<std::string> advice = adviseSpace(suspect))
        return {suspect.ltrim().data(), *advice};
    if (context.contains("block mapping") || what.contains("document start") ||
        what.contains("mapping values"))
      return {place, what.str() + "; check the indentation and the quotes"};
    if (what.contains("cannot start") || context.contains("alias") ||
        context.contains("anchor") || context.contains("tag") ||
        context.contains("block scalar") || context.contains("node"))
      return {place, what.str() + "; put punctuation in quotes"};
    return {place, what.str()};
  }

  void copyText() {
    bool isInAnchor = false, isInIndent = true, isEscaped = false;
    for (StringRef rest = text; !rest.empty();) {
      if (isInIndent && rest.front() == '\t') {
        if (StringRef content = rest.ltrim(" \t"); isIn("#\r\n", content)) {
          rest = content;
        } else if (firstTab != nullptr && rest.data() >= firstTab) {
          copy += ' ';
          places.push_back(rest.data());
          rest = rest.drop_front();
        } else {
          isInIndent = false;
        }
        continue;
      }
      StringRef before = text.drop_back(rest.size());
      isInAnchor &= !isIn(separators, rest);
      bool isPair = !isEscaped && decodePair(rest);
      StringRef piece =
          rest.take_front(isPair ? pairSize : firstCharacter(rest).size);
      if (isPair || rest.take_front(standInMark.size()) == standInMark ||
          isMistaken(before, rest, isInAnchor)) {
        std::string standIn = (standInMark + Twine(hidden.size()) + "_").str();
        hidden.push_back(piece);
        copy += standIn;
        places.insert(places.end(), standIn.size(), piece.data());
      } else {
        copy += piece;
        places.push_back(piece.data());
      }
      isInAnchor |= isIn("&*", piece) && isIn(separators, before.take_back());
      isInIndent = isIn("\r\n", piece) || (isInIndent && piece == " ");
      isEscaped = !isEscaped && piece == "\\";
      rest = rest.drop_front(piece.size());
    }
    places.push_back(text.end());
  }

  std::string restore(StringRef copied, bool hasEscapes = false) const {
    std::string original;
    while (!copied.empty()) {
      StringRef rest = copied;
      size_t index = 0;
      if (rest.consume_front(standInMark) && !rest.consumeInteger(10, index) &&
          rest.consume_front("_") && index < hidden.size()) {
        std::optional<std::string> decoded = decodePair(hidden[index]);
        original += hasEscapes && decoded ? *decoded : hidden[index].str();
        copied = rest;
      } else {
        original += takeCharacter(copied);
      }
    }
    return original;
  }

  const char *placeOf(const yaml_mark_t &mark) const {
    return places[std::min(mark.index, places.size() - 1)];
  }

  StringRef text;
  std::string copy;
  /// Where each character of the copy, and its end, is in the text.
  std::vector<const char *> places;
  /// A stand-in holds the index of its piece.
  std::vector<StringRef> hidden;
  const char *firstTab;
  yaml_parser_t parser{};
};

} // namespace rtmpi::frontend::tmio
