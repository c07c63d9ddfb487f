// Reads the machines of turingmachine.io (`.yaml`, `.yml`): the text of its
// editor, or an exported file, which has that text under `source code:`.
//
// A machine has a `blank`, a `start state` and a `table`, and may have an
// `input` and `synonyms`. Other keys are ignored. The table maps each state to
// its instructions, by symbol or list of symbols. An instruction is `L`, `R`, a
// synonym, or a mapping such as `{write: 1, L: next}`, in which the symbol and
// the state are optional. The machine halts where it has no instruction.
// Anchors, aliases and `<<` work as in any YAML.
//
// The site passes over two slips, which earn a warning here. A key of several
// characters never fits. Of two keys with the same symbol the later counts,
// except that a list always beats a lone digit.
//
// This reader refuses a scalar without quotes where it matters that the site
// would change it, as in `input: 0011`. It also refuses tags other than
// `!!str`, and nesting deeper than 32.

#include "Frontend/Languages.h"
#include "Frontend/Refusal.h"
#include "Frontend/Tmio/YamlEvents.h"
#include "Frontend/Tmio/YamlTree.h"
#include "Frontend/TokenText.h"
#include "Support/Wording.h"

#include "llvm/ADT/MapVector.h"

#include <algorithm>

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::tmio;
using classical::Rule;

namespace {

bool isAbsent(const Node *node) {
  return node == nullptr || node->kind == Node::Kind::Null;
}

bool isEmpty(const Node *node) {
  return isAbsent(node) ||
         (node->kind == Node::Kind::List && node->items.empty());
}

bool isChanged(const Node &node) { return node.onSite.text != node.text; }

bool isMove(StringRef text) { return text == "L" || text == "R"; }

/// Warns of each ignored key that resembles a missing one.
void warnOfTypos(const Node &root, Diagnostics &diagnostics) {
  std::vector<std::string> missing;
  for (StringRef key :
       {"input", "blank", "start state", "table", "synonyms", "source code"})
    if (root.find(key) == nullptr)
      missing.push_back(key.str());
  for (const Entry &entry : root.entries)
    if (auto meant = findNearest(entry.key->text, missing))
      diagnostics.warning(entry.key->loc, "the key '" + entry.key->text +
                                              "' is ignored" +
                                              didYouMean(meant));
}

/// Splits a key at its commas. Two empty pieces in a row are a comma itself.
SmallVector<StringRef> symbolsOf(StringRef key) {
  SmallVector<StringRef> pieces, symbols;
  key.split(pieces, ',');
  for (StringRef piece : pieces) {
    if (piece.empty() && !symbols.empty() && symbols.back().empty())
      symbols.back() = ",";
    else
      symbols.push_back(piece);
  }
  return symbols;
}

struct Reader {
  classical::Machine read(StringRef text) {
    const Node &root = parseMachine(text, nodes, diagnostics);
    warnOfTypos(root, diagnostics);
    const Node *blank = require(root, "blank", "' '");
    const Node *start = require(root, "start state", "q0");
    const Node *table = require(root, "table", "{q0: {1: R}}");
    if (blank == nullptr || start == nullptr || table == nullptr ||
        !checkSymbol(*blank))
      throw Refusal();
    if (table->kind != Node::Kind::Mapping) {
      fail(*table, "expected a table that maps states to their instructions");
      throw Refusal();
    }

    machine = classical::Machine(blank->text);
    declareStates(*table);
    machine.initial = readState(*start);
    machine.initialLoc = start->loc;
    if (const Node *node = root.find("synonyms"); !isEmpty(node))
      readSynonyms(*node);
    for (const Entry &row : table->entries)
      readRow(row);
    if (const Node *input = root.find("input"); !isAbsent(input))
      readInput(*input, *blank);
    return std::move(machine);
  }

  bool fail(const Node &node, const Twine &message) {
    std::optional<std::string> advice = adviseSpace(node.text);
    diagnostics.error(node.loc,
                      message + (node.isPlain && advice ? "; " + *advice : ""));
    return false;
  }

  bool checkText(const Node &node, StringRef what) {
    return node.kind == Node::Kind::Scalar ||
           fail(node, "expected " + what + "; put punctuation in quotes");
  }

  void failAsChanged(const Node &node) {
    diagnostics.error(node.loc, "turingmachine.io takes " + node.text +
                                    " for " + node.onSite.noun +
                                    ", and may change it; put it in quotes");
  }

  /// JavaScript splits a character above U+FFFF into two halves. A file that
  /// spells out the halves cannot be taken to mean one cell.
  bool checkCells(const Node &node) {
    for (StringRef rest = node.text; !rest.empty(); takeCharacter(rest)) {
      Character next = firstCharacter(rest);
      if (next.code <= 0xFFFF)
        continue;
      std::string message =
          "turingmachine.io takes " + next.notation() + " for two symbols";
      if (node.spelling.contains_insensitive("\\ud"))
        return fail(node, message + "; use a character below U+10000");
      diagnostics.warning(node.loc, message + ", but rtmpi for one");
      break;
    }
    return true;
  }

  bool checkSymbol(const Node &node) {
    return checkText(node, "a symbol") && checkCells(node) &&
           (isOneCharacter(node.text) ||
            fail(node,
                 "a symbol is one character, unlike '" + node.text + "'"));
  }

  const Node *require(const Node &root, StringRef key, StringRef example) {
    const Node *value = root.find(key);
    if (!isAbsent(value))
      return value;
    if (value != nullptr && key == "table")
      fail(*value, "the table is empty; indent the states below it");
    else
      fail(root,
           "the machine has no '" + key + "', as in: " + key + ": " + example);
    return nullptr;
  }

  classical::StateId readState(const Node &node) {
    if (!checkText(node, "a state"))
      return {};
    const Node *key = stateKeys.lookup(node.text);
    const Node *keyOnSite = stateKeysOnSite.lookup(node.onSite.text);
    if (key != keyOnSite) {
      // The site renames states such as `01`, which is harmless until a name
      // leads to another state there.
      failAsChanged(isChanged(node)  ? node
                    : key != nullptr ? *key
                                     : *keyOnSite);
    } else if (key == nullptr) {
      std::optional<std::string> meant;
      if (!diagnostics.hasTooManyErrors(node.loc))
        meant = findNearest(node.text,
                            std::vector<std::string>(machine.states.begin(),
                                                     machine.states.end()));
      fail(node,
           "the table has no state '" + node.text + "'" + didYouMean(meant));
    }
    return machine.states.find(node.text);
  }

  void readSynonyms(const Node &node) {
    if (node.kind != Node::Kind::Mapping)
      fail(node, "expected synonyms, as in: accept: {R: done}");
    // One synonym cannot be defined by another.
    llvm::StringMap<Rule> defined;
    for (const Entry &entry : node.entries)
      defined[entry.key->text] = readInstruction(entry);
    synonyms = std::move(defined);
  }

  /// Returns a rule that lacks its source and what it reads.
  Rule readInstruction(const Entry &entry) {
    const Node &node = *entry.value;
    Rule rule;
    if (node.kind == Node::Kind::Mapping) {
      unsigned errors = diagnostics.errorCount();
      for (const Entry &part : node.entries)
        readPart(part, rule);
      if (rule.move == classical::Move::Stay &&
          errors == diagnostics.errorCount())
        fail(*entry.key, "this instruction needs a move, 'L' or 'R'");
    } else if (node.kind != Node::Kind::Scalar) {
      fail(*entry.key, "expected an instruction, such as R or {write: 1, L}");
    } else if (isMove(node.text)) {
      readPart({&node, nullptr}, rule);
    } else if (auto found = synonyms.find(node.text); found != synonyms.end()) {
      rule = found->second;
    } else {
      fail(node,
           "'" + node.text +
               "' is not 'L' or 'R', nor a synonym that can be used here");
    }
    return rule;
  }

  void readPart(const Entry &part, Rule &rule) {
    StringRef key = part.key->text;
    if (key == "write") {
      if (checkSymbol(*part.value))
        rule.write = machine.symbols.intern(part.value->text);
    } else if (!isMove(key)) {
      fail(*part.key, "expected 'write', 'L' or 'R', found '" + key + "'");
    } else if (rule.move != classical::Move::Stay) {
      fail(*part.key, "an instruction has only one of 'L' and 'R'");
    } else {
      rule.move = key == "L" ? classical::Move::Left : classical::Move::Right;
      if (!isAbsent(part.value))
        rule.target = readState(*part.value);
    }
  }

  bool isInstruction(const Node &node) const {
    return node.kind == Node::Kind::Mapping || isMove(node.text) ||
           synonyms.count(node.text) != 0;
  }

  /// A symbol that is indented no further than its state looks like a state.
  bool checkRow(const Entry &row) {
    const Node &node = *row.value;
    bool hasParts = llvm::any_of(node.entries, [&](Entry part) {
      return !isInstruction(*part.value) && isMove(part.key->text) &&
             (isAbsent(part.value) || stateKeys.count(part.value->text) != 0);
    });
    if (isEmpty(&node) || (node.kind == Node::Kind::Mapping && !hasParts))
      return true;
    return fail(node, "expected the instructions of the state '" +
                          row.key->text + "', as in: 0: R" +
                          (isInstruction(node)
                               ? "; indent the symbols further than their state"
                               : ""));
  }

  void readRow(const Entry &row) {
    if (!checkRow(row))
      return;
    // JavaScript visits the keys that are numbers first.
    std::vector<Entry> entries = row.value->entries;
    std::stable_partition(entries.begin(), entries.end(), [](Entry entry) {
      return llvm::all_of(entry.key->text, llvm::isDigit);
    });
    llvm::MapVector<StringRef, Rule> rules;
    for (const Entry &entry : entries) {
      Rule rule = readInstruction(entry);
      rule.source = machine.states.find(row.key->text);
      rule.loc = entry.key->loc;
      const Node &key = *entry.key;
      for (const Node *part : key.items.empty() ? std::vector{&key} : key.items)
        if (checkCells(*part) && isChanged(*part) &&
            isOneCharacter(part->onSite.text))
          failAsChanged(*part);
      for (StringRef symbol : symbolsOf(key.text)) {
        if (!isOneCharacter(symbol)) {
          diagnostics.warning(rule.loc, "'" + symbol +
                                            "' is not one character, so it is "
                                            "never read");
          continue;
        }
        if (rules.count(symbol) != 0 && rules[symbol].loc != rule.loc) {
          diagnostics.warning(rules[symbol].loc,
                              "this instruction is not used for '" + symbol +
                                  "'");
          diagnostics.note(rule.loc, "this one replaces it");
        }
        rule.read = machine.symbols.intern(symbol);
        rules[symbol] = rule;
      }
    }
    for (const auto &[symbol, rule] : rules)
      machine.rules.push_back(rule);
  }

  void declareStates(const Node &table) {
    for (const Entry &row : table.entries) {
      machine.states.intern(row.key->text);
      stateKeys[row.key->text] = row.key;
      auto [at, isNew] =
          stateKeysOnSite.try_emplace(row.key->onSite.text, row.key);
      if (!isNew)
        failAsChanged(isChanged(*row.key) ? *row.key : *at->second);
    }
  }

  void readInput(const Node &input, const Node &blank) {
    if (!checkText(input, "a word") || !checkCells(input))
      return;
    if (isChanged(input))
      failAsChanged(input);
    else if (input.isPlain && (input.text == "false" ||
                               (input.text == "0" && blank.text != "0")))
      fail(input, "turingmachine.io takes " + input.text +
                      " for no input; put it in quotes");
    machine.word = machine.parseWord(input.text);
  }

  Diagnostics &diagnostics;
  std::deque<Node> nodes{};
  classical::Machine machine{" "};
  llvm::StringMap<Rule> synonyms{};
  /// The keys of the table, by their text and by the site's value for them.
  llvm::StringMap<const Node *> stateKeys{}, stateKeysOnSite{};
};

} // namespace

/// The sign is a key at the start of a line. It does not count after what may
/// open a comment or a quoted name in another language.
static Resemblance resemblesTmio(StringRef text) {
  while (!(text = text.ltrim()).empty()) {
    StringRef line = takeLine(text);
    if (line.consume_front("start state:") ||
        line.consume_front("source code:"))
      return Resemblance::Certain;
    if (line.front() != '#' && (line.contains("/*") || line.contains("(*") ||
                                line.count('"') % 2 != 0))
      break;
  }
  return Resemblance::None;
}

const Language frontend::tmioLanguage{
    .name = "tmio",
    .extension = ".yaml",
    .summary = "a Turing machine of turingmachine.io",
    .noun = "a machine of turingmachine.io",
    .resembles = resemblesTmio,
    .readClassical = readClassical<Reader>,
    .otherExtension = ".yml"};
