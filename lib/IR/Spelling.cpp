#include "IR/Spelling.h"

#include "Support/FreshSpellings.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;

static bool isIdentifierByte(char c) { return llvm::isAlnum(c) || c == '_'; }
static bool isWordByte(char c) { return isIdentifierByte(c) || c == '\''; }
static bool isCapital(char c) { return c >= 'A' && c <= 'Z'; }

bool rtmpi::isPlainWord(StringRef text) {
  return !text.empty() && isIdentifierByte(text.front()) &&
         llvm::all_of(text, isWordByte);
}

bool rtmpi::isProcessWord(StringRef text) {
  return isPlainWord(text) && isCapital(text.front());
}

std::string rtmpi::toPlainWord(StringRef text) {
  std::string word;
  for (char c : text) {
    if (isIdentifierByte(c) || (c == '\'' && !word.empty()))
      word += c;
    else if (word.empty() || word.back() != '_')
      word += '_';
  }
  return word.empty() ? "_" : word;
}

std::string rtmpi::toProcessWord(StringRef text) {
  std::string word = toPlainWord(text);
  word.front() = llvm::toUpper(word.front());
  return isCapital(word.front()) ? word : "P" + word;
}

static std::string quote(StringRef text) {
  std::string quoted = "\"";
  for (char c : text) {
    if (c == '"' || c == '\\')
      quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string rtmpi::spellPiName(StringRef name) {
  static constexpr StringRef keywords[] = {"0",     "def", "init",
                                           "names", "new", "tau"};
  bool isBare = isPlainWord(name) && !isCapital(name.front()) &&
                !llvm::is_contained(keywords, name);
  return isBare ? name.str() : quote(name);
}

std::string rtmpi::spellRtmWord(StringRef word) {
  static constexpr StringRef keywords[] = {"_",       "fresh", "if",
                                           "initial", "names", "tau"};
  bool isBare = isPlainWord(word) && !llvm::is_contained(keywords, word);
  return isBare ? word.str() : quote(word);
}

std::string rtmpi::spellRtmTerm(StringRef tag, ArrayRef<std::string> names) {
  if (names.empty())
    return spellRtmWord(tag);
  auto words = llvm::to_vector<4>(llvm::map_range(names, spellRtmWord));
  return spellRtmWord(tag) + "(" + llvm::join(words, ", ") + ")";
}

/// What mCRL2 202607.0 refuses as a name or an action, and our labels' words.
static bool isReservedInLabels(StringRef name) {
  static constexpr StringRef reserved =
      "Bag Bag2Set Bool FBag FSet Fresh Int Int2Nat Int2Pos Int2Real List Name "
      "Nat Nat2Int Nat2Pos Nat2Real Pos Pos2Int Pos2Nat Pos2Real Real Real2Int "
      "Real2Nat Real2Pos Set Set2Bag Terminate abs act allow block ceil comm "
      "condeq condsm cons count delay delta dist div end eqinf eqn eqninf "
      "exists exp false floor forall form fresh glob head hide i if in inf "
      "init lambda map max min mod mu nu other pbes pick pred pres proc recv "
      "rename rhead round rtail send sort sqrt struct succ sum sup tail tau "
      "true truncated val var whr yaled ";
  static const auto list = llvm::split(reserved.rtrim(), " ");
  static const llvm::DenseSet<StringRef> words(list.begin(), list.end());
  return words.contains(name);
}

std::string rtmpi::spellPoolName(uint64_t number) {
  return "n" + std::to_string(number);
}

bool rtmpi::isPoolName(StringRef name) {
  return name.consume_front("n") && !name.empty() &&
         llvm::all_of(name, llvm::isDigit);
}

std::string rtmpi::spellLabelName(StringRef name) {
  if (isReservedInLabels(name) || isPoolName(name))
    return name.str() + '\'';
  bool startsWell =
      !name.empty() && (llvm::isAlpha(name.front()) || name.front() == '_');
  std::string spelling = startsWell ? "" : "x''";
  for (char c : name) {
    if (isIdentifierByte(c))
      spelling += c;
    else
      spelling += '\'' + llvm::toHex(StringRef(&c, 1));
  }
  return spelling;
}

std::optional<std::string> rtmpi::readLabelName(StringRef text) {
  StringRef rest = text;
  rest.consume_front("x''");
  rest.consume_back("'");
  std::string name;
  while (!rest.empty()) {
    bool isEscape = rest.consume_front("'");
    StringRef piece = rest.take_front(isEscape ? 2 : 1);
    if (isEscape && !llvm::all_of(piece, llvm::isHexDigit))
      return std::nullopt;
    name += isEscape ? llvm::fromHex(piece) : piece.str();
    rest = rest.drop_front(piece.size());
  }
  return spellLabelName(name) == text ? std::optional(name) : std::nullopt;
}

std::vector<std::string>
rtmpi::mendWords(ArrayRef<StringRef> words,
                 llvm::function_ref<std::string(StringRef)> mend) {
  FreshSpellings pool;
  std::vector<std::string> result(words.size());
  for (auto [word, mended] : llvm::zip(words, result))
    if (mend(word) == word && pool.reserve(word))
      mended = word.str();
  for (auto [word, mended] : llvm::zip(words, result))
    if (mended.empty())
      mended = pool.takeShort(mend(word));
  return result;
}
