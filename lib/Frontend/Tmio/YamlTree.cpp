#include "Frontend/Tmio/YamlTree.h"

#include "Frontend/Refusal.h"
#include "Frontend/Tmio/YamlEvents.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Regex.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::tmio;

namespace {

/// Prints a number that is not negative as JavaScript does.
std::string printMagnitude(double number) {
  if (!std::isfinite(number))
    return std::isnan(number) ? "NaN" : "Infinity";
  std::array<char, 32> buffer{};
  std::to_chars(buffer.data(), buffer.data() + buffer.size(), number,
                std::chars_format::scientific);
  auto [mantissa, power] = StringRef(buffer.data()).split('e');
  int exponent = 0;
  power.ltrim('+').getAsInteger(10, exponent);
  if (exponent < -6 || exponent > 20)
    return (mantissa + (exponent < 0 ? "e" : "e+") + Twine(exponent)).str();
  std::string digits = mantissa.str();
  std::erase(digits, '.');
  if (exponent < 0)
    return "0." + std::string(-exponent - 1, '0') + digits;
  size_t whole = exponent + 1;
  return digits.size() > whole ? digits.insert(whole, ".")
                               : digits.append(whole - digits.size(), '0');
}

/// Reads a decimal number, or several with colons between them in base 60.
double readDecimal(StringRef digits) {
  if (digits == ".inf")
    return INFINITY;
  if (digits.find_first_of("0123456789") >= digits.find('e'))
    return NAN;
  double number = 0;
  for (StringRef place : llvm::split(digits, ':'))
    number = number * 60 + std::strtod(place.str().c_str(), nullptr);
  return number;
}

double readInteger(StringRef digits) {
  if (!digits.consume_front("0"))
    return readDecimal(digits);
  unsigned radix = digits.consume_front("x") ? 16 : 8;
  if (radix == 8 && digits.consume_front("b"))
    radix = 2;
  // JavaScript stops at the first wrong digit, so that `_019` is 1.
  double number = 0;
  for (; !digits.empty() && llvm::hexDigitValue(digits.front()) < radix;
       digits = digits.drop_front())
    number = number * radix + llvm::hexDigitValue(digits.front());
  return number;
}

std::string printNumber(StringRef spelling, double (*read)(StringRef)) {
  std::string digits = spelling.ltrim("+-").lower();
  std::erase(digits, '_');
  double number = read(digits);
  return (spelling.front() == '-' && number > 0 ? "-" : "") +
         printMagnitude(number);
}

/// Says what turingmachine.io makes of a scalar without quotes. The site reads
/// YAML with js-yaml 3.6, and turns the values back into strings in JavaScript.
PlainValue resolvePlain(StringRef spelling) {
  static const llvm::Regex word(
      "^(null|Null|NULL|true|True|TRUE|false|False|FALSE)$");
  static const llvm::Regex integer(
      "^[-+]?(0|0b_*[01][01_]*|0x_*[0-9a-fA-F][0-9a-fA-F_]*|"
      "0_*[0-7][0-7_]*|([1-9]|_+[0-9])[0-9_]*(:[0-5]?[0-9])*)$");
  static const llvm::Regex decimal(
      "^(([-+]?[0-9][0-9_]*\\.[0-9_]*|\\.[0-9_]+)([eE][-+][0-9]+)?|"
      "[-+]?[0-9][0-9_]*(:[0-5]?[0-9])+\\.[0-9_]*|"
      "[-+]?\\.(inf|Inf|INF)|\\.(nan|NaN|NAN))$");
  static const llvm::Regex date(
      "^[0-9]{4}-([0-9]{2}-[0-9]{2}|[0-9]{1,2}-[0-9]{1,2}([Tt]|[ \t]+)"
      "[0-9]{1,2}:[0-9]{2}:[0-9]{2}(\\.[0-9]*)?"
      "([ \t]*(Z|[-+][0-9]{1,2}(:[0-9]{2})?))?)$");
  if (word.match(spelling))
    return {spelling.lower(), "a truth value"};
  if (integer.match(spelling))
    return {printNumber(spelling, readInteger)};
  if (decimal.match(spelling))
    return {printNumber(spelling, readDecimal)};
  if (date.match(spelling))
    return {"the date " + spelling.str(), "a date"};
  return {spelling.str()};
}

/// The parser descends only when asked to, so this bounds all recursion.
constexpr unsigned maxDepth = 32;
constexpr uint32_t noBreakSpace = 0xA0;

/// Between brackets, such a scalar is a key without a value, as in `{L:}`.
bool endsInColon(const Event &event) {
  return event.isPlain && StringRef(event.value).take_back() == ":";
}

void fillScalar(Node &node, const Event &event) {
  node.text = event.value;
  node.spelling = event.spelling;
  node.isPlain = event.isPlain && event.tag.empty();
  node.onSite = node.isPlain ? resolvePlain(node.text) : PlainValue{node.text};
  bool isNull =
      (node.isPlain && (node.onSite.text == "null" || node.text == "~")) ||
      (event.isPlain && node.text.empty());
  node.kind = isNull ? Node::Kind::Null : Node::Kind::Scalar;
}

std::vector<const Node *> itemsOrSelf(const Node &node) {
  return node.kind == Node::Kind::List ? node.items : std::vector{&node};
}

struct Builder {
  const Node &run() {
    checkCharacters();
    for (const char *firstTab = nullptr;;)
      try {
        return buildDocument(firstTab);
      } catch (const YamlError &error) {
        if (!error.message.empty())
          fail(locate(error.place), "this is not valid YAML: " + error.message);
        firstTab = error.place;
        diagnostics.warning(locate(firstTab),
                            "rtmpi takes this tab for one space, but "
                            "turingmachine.io may not; indent with spaces");
      }
  }

  void advance() { event = events->next(); }

  SMLoc locate(const char *inText) const {
    return SMLoc::getFromPointer(places.empty() ? inText
                                                : places[inText - text.data()]);
  }

  [[noreturn]] void fail(SMLoc loc, const Twine &message) {
    refuse(diagnostics, loc, message);
  }

  void checkCharacters() {
    for (StringRef rest = text; !rest.empty(); takeCharacter(rest)) {
      Character next = firstCharacter(rest);
      if (next.code == noBreakSpace && places.empty() &&
          text.drop_back(rest.size()).take_back() == ":")
        diagnostics.warning(
            locate(rest.data()),
            "YAML needs an ordinary space after a key, not U+00A0");
      if (next.isStrayByte() ||
          (next.code < ' ' && !StringRef("\t\r\n").contains(rest.front())))
        fail(locate(rest.data()), "YAML cannot hold " + next.notation() +
                                      "; save the file as UTF-8 text");
    }
  }

  const Node &buildDocument(const char *firstTab) {
    events.emplace(text, firstTab);
    anchors.clear();
    // The stream and the document each have an event at their start and end.
    advance();
    advance();
    if (event.type == YAML_STREAM_END_EVENT) {
      nodes.emplace_back().loc = locate(text.data());
      return nodes.back();
    }
    advance();
    const Node &root = build(0, false);
    advance();
    if (event.type != YAML_STREAM_END_EVENT)
      fail(locate(event.spelling.data()),
           "expected the end of the machine; keep one machine in a file");
    return root;
  }

  /// Starts at a node's first event, and ends after its last.
  const Node &build(unsigned depth, bool isInFlow) {
    std::string anchor = event.anchor;
    if (event.type == YAML_ALIAS_EVENT) {
      const Node *target = anchors.lookup(anchor);
      if (target == nullptr)
        fail(locate(event.spelling.data() + 1), "no value with the anchor '&" +
                                                    anchor +
                                                    "' ends before this alias");
      advance();
      return *target;
    }
    Node &node = nodes.emplace_back();
    node.loc = locate(event.spelling.data());
    fill(node, depth, isInFlow);
    if (!anchor.empty())
      anchors[anchor] = &node;
    return node;
  }

  void fill(Node &node, unsigned depth, bool isInFlow) {
    if (depth > maxDepth)
      fail(node.loc,
           "this is nested more than " + Twine(maxDepth) + " levels deep");
    if (!event.tag.empty() && event.tag != YAML_STR_TAG)
      fail(node.loc, "'!' starts a YAML tag; put the symbol in quotes");
    if (event.type == YAML_MAPPING_START_EVENT) {
      node.kind = Node::Kind::Mapping;
      fillMapping(node, depth + 1);
    } else if (event.type == YAML_SCALAR_EVENT) {
      if (isInFlow && endsInColon(event))
        fail(node.loc, "put '" + event.value + "' in quotes");
      fillScalar(node, event);
    } else {
      node.kind = Node::Kind::List;
      bool isFlow = event.isFlow;
      for (advance(); event.type != YAML_SEQUENCE_END_EVENT;)
        node.items.push_back(&build(depth + 1, isFlow));
    }
    advance();
  }

  void fillMapping(Node &node, unsigned depth) {
    llvm::MapVector<StringRef, Entry> entries;
    llvm::StringSet<> ownKeys;
    bool isFlow = event.isFlow;
    for (advance(); event.type != YAML_MAPPING_END_EVENT;) {
      if (isFlow && endsInColon(event))
        event.value.pop_back();
      const Node *key = &asKey(build(depth, isFlow));
      const Node *value = &build(depth, isFlow);
      if (key->isPlain && key->text == "<<") {
        for (const Node *from : itemsOrSelf(*value)) {
          if (from->kind != Node::Kind::Mapping)
            fail(from->loc, "'<<' merges only mappings");
          for (const Entry &entry : from->entries)
            entries.insert({entry.key->text, entry});
        }
        continue;
      }
      if (!ownKeys.insert(key->text).second)
        fail(key->loc, "the key '" + key->text + "' is given twice");
      entries[key->text] = {key, value};
    }
    llvm::append_range(node.entries, llvm::make_second_range(entries));
  }

  const Node &asKey(const Node &key) {
    std::vector<const Node *> parts = itemsOrSelf(key);
    for (const Node *part : parts)
      if (part->kind != Node::Kind::Scalar)
        fail(part->loc,
             "expected a key; put '~', 'null' and punctuation in quotes");
    if (key.kind == Node::Kind::Scalar)
      return key;
    Node &joined = nodes.emplace_back();
    joined.kind = Node::Kind::Scalar;
    joined.loc = key.loc;
    llvm::ListSeparator comma(",");
    for (const Node *part : parts) {
      StringRef separator = comma;
      joined.text += separator.str() + part->text;
      joined.onSite.text += separator.str() + part->onSite.text;
    }
    joined.items = std::move(parts);
    return joined;
  }

  StringRef text;
  /// If `text` is not the file, this says where each of its bytes is there.
  ArrayRef<const char *> places;
  std::deque<Node> &nodes;
  Diagnostics &diagnostics;
  std::optional<YamlEvents> events = {};
  Event event = {};
  llvm::StringMap<const Node *> anchors = {};
};

} // namespace

const Node *Node::find(StringRef key) const {
  for (const Entry &entry : entries)
    if (entry.key->text == key)
      return entry.value;
  return nullptr;
}

/// Returns the place in its spelling of each byte of a scalar, and of its end.
/// Escapes apart, the spelling only adds bytes: indentation and quotes.
static std::vector<const char *> findPlaces(const Node &scalar) {
  std::vector<const char *> places;
  StringRef spelling = scalar.spelling;
  bool hasEscapes = spelling.consume_front("\"");
  if (spelling.consume_front("|") || spelling.consume_front(">"))
    spelling = spelling.substr(spelling.find('\n') + 1);
  for (StringRef rest = scalar.text; !rest.empty();) {
    while (hasEscapes &&
           (spelling.consume_front("\\\n") || spelling.consume_front("\\\r")))
      spelling = spelling.ltrim();
    StringRef character = takeCharacter(rest);
    bool isEscape = hasEscapes && spelling.take_front() == "\\";
    if (!isEscape)
      spelling =
          spelling.substr(character == "\n" ? spelling.find_first_of("\r\n")
                                            : spelling.find(character));
    places.insert(places.end(), character.size(), spelling.data());
    if (isEscape)
      spelling = spelling.substr(escapeSize(spelling));
    else if (!spelling.consume_front("\r\n"))
      spelling = spelling.substr(character.size());
  }
  places.push_back(spelling.data());
  return places;
}

const Node &tmio::parseMachine(StringRef file, std::deque<Node> &nodes,
                               Diagnostics &diagnostics) {
  const Node *node = &Builder{file, {}, nodes, diagnostics}.run();
  if (const Node *code = node->find("source code")) {
    if (code->kind != Node::Kind::Scalar)
      refuse(diagnostics, code->loc,
             "expected the machine as a block under 'source code: |'");
    node = &Builder{code->text, findPlaces(*code), nodes, diagnostics}.run();
  }
  return *node;
}
