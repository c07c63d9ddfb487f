#include "Frontend/Antlr/StatementParser.h"

#include "DefaultErrorStrategy.h"
#include "NoViableAltException.h"
#include "Vocabulary.h"
#include "atn/ATN.h"
#include "atn/ATNConfig.h"
#include "atn/ParserATNSimulator.h"
#include "atn/RuleStartState.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using antlr4::Parser;
using antlr4::Token;
using antlr4::misc::IntervalSet;

namespace {

/// This unwinds the generated parser, which catches only ANTLR's own.
struct Mismatch {
  IntervalSet expected;
};

SmallVector<std::string> putInWords(IntervalSet expected, Parser &parser,
                                    ArrayRef<Phrase> phrases) {
  SmallVector<std::string> words;
  const antlr4::atn::ATN &atn = parser.getATN();
  for (const Phrase &phrase : phrases) {
    // These are the tokens that a rule can start with, or the one token.
    size_t rule = parser.getRuleIndex(phrase.symbol.str());
    auto token = static_cast<ssize_t>(parser.getTokenType(phrase.symbol.str()));
    IntervalSet covered = rule == INVALID_INDEX
                              ? IntervalSet::of(token)
                              : atn.nextTokens(atn.ruleToStartState[rule]);
    if (covered.subtract(expected).isEmpty()) {
      if (!phrase.words.empty())
        words.push_back(phrase.words.str());
      expected = expected.subtract(covered);
    }
  }
  for (ssize_t type : expected.toList())
    if (type > 0)
      words.push_back(parser.getVocabulary().getDisplayName(type));
  // What would continue the construct reads better before what would end it.
  std::stable_partition(words.begin(), words.end(), [](StringRef word) {
    return word != "')'" && word != "'>'" && word != "';'";
  });
  if (words.empty())
    words.push_back("the end of the input");
  return words;
}

} // namespace

/// Gives up a statement at its first error, unless only the final `;` is
/// missing. Also bounds the nesting, and with it the stack.
class StatementLoop::Strategy final : public antlr4::DefaultErrorStrategy {
public:
  explicit Strategy(StatementLoop &loop) : loop(loop) {}

  void reset(Parser * /*parser*/) override {
    nesting = 0;
    firstChoice = {};
  }

  /// Called before each choice. The first one at a token knows all that could
  /// have stood there; later ones have passed over optional parts.
  void sync(Parser *parser) override {
    if (!firstChoice.context)
      firstChoice = {parser->getState(), parser->getContext()};
  }

  void reportMatch(Parser *parser) override {
    firstChoice = {};
    StringRef token = textOf(loop.tokens.LT(1));
    if ((token != "(" && token != ")") || textOf(parser->getContext()) != "(")
      return;
    if (token == ")")
      --nesting;
    else if (++nesting > maxNesting)
      throw TooDeep{token};
  }

  Token *recoverInline(Parser *parser) override {
    bool expectsSemicolon =
        parser->getExpectedTokens().contains(parser->getTokenType("';'"));
    if (!expectsSemicolon || !loop.isAtStatementStart())
      throw Mismatch{expectedHere(*parser)};
    Token *last = loop.tokens.LT(-1);
    loop.diagnostics.error(endOf(textOf(last)),
                           "expected ';' at the end of the statement");
    return last;
  }

  void reportError(Parser *parser,
                   const antlr4::RecognitionException &error) override {
    if (error.getOffendingToken() == loop.tokens.LT(1))
      throw Mismatch{expectedHere(*parser)};
    // Only a prediction can fail at a later token than the next.
    while (loop.tokens.LT(1) != error.getOffendingToken())
      loop.tokens.consume();
    const auto &prediction =
        dynamic_cast<const antlr4::NoViableAltException &>(error);
    IntervalSet expected;
    for (const auto &deadEnd : prediction.getDeadEndConfigs()->configs)
      expected.addAll(parser->getATN().nextTokens(deadEnd->state));
    throw Mismatch{std::move(expected)};
  }

private:
  IntervalSet expectedHere(Parser &parser) {
    sync(&parser);
    return parser.getATN().getExpectedTokens(firstChoice.state,
                                             firstChoice.context);
  }

  StatementLoop &loop;
  unsigned nesting = 0;
  struct {
    size_t state = 0;
    antlr4::RuleContext *context = nullptr;
  } firstChoice;
};

StatementLoop::StatementLoop(Parser &parser, TokenWindow &tokens,
                             StringRef text, const Dialect &dialect,
                             Diagnostics &diagnostics)
    : parser(parser), tokens(tokens), text(text), dialect(dialect),
      diagnostics(diagnostics), lastEnd(startOf(text)) {
  // The readers use the grammars' labels, which are set without a tree.
  parser.setBuildParseTree(false);
  parser.removeErrorListeners();
  parser.setErrorHandler(std::make_shared<Strategy>(*this));
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(
      antlr4::atn::PredictionMode::SLL);
}

bool StatementLoop::readOne(llvm::function_ref<void()> read) {
  try {
    read();
    lastEnd = endOf(textOf(tokens.LT(-1)));
    return true;
  } catch (const Mismatch &mismatch) {
    reportMismatch(mismatch.expected);
  } catch (const TooDeep &error) {
    diagnostics.error(startOf(error.bracket),
                      Twine(error.bracket == "(" ? "parentheses" : "brackets") +
                          " are nested more than " + Twine(maxNesting) +
                          " levels deep");
  }
  return false;
}

bool StatementLoop::readAll(llvm::function_ref<void()> read,
                            llvm::function_ref<void()> use) {
  mayBeOtherLanguage = true;
  while (tokens.LA(1) != Token::EOF) {
    unsigned errorsBefore = diagnostics.errorCount();
    bool isRead = readOne(read);
    if (!isRead)
      markSkipped();
    // The rest of a faulty statement is skipped, and at least one token of it.
    bool isDone = isRead || (tokens.index() != 0 && isAtStatementStart());
    while (!isDone) {
      bool isLast = textOf(tokens.LT(1)) == ";";
      tokens.consume();
      tokens.dropConsumed();
      isDone = isLast || isAtStatementStart();
    }
    forgetStatement();
    if (isRead && use)
      use();
    if (diagnostics.errorCount() != errorsBefore &&
        (isOtherLanguage || diagnostics.hasTooManyErrors(lastEnd)))
      return false;
  }
  return true;
}

void StatementLoop::reportMismatch(const IntervalSet &expected) {
  StringRef found = textOf(tokens.LT(1));
  isOtherLanguage =
      std::exchange(mayBeOtherLanguage, false) &&
      reportOtherLanguage(text, startOf(found), dialect, diagnostics);
  if (isOtherLanguage)
    return;
  // This is a string up to ANTLR 4.9, and a view from 4.10 on.
  auto type = parser.getVocabulary().getSymbolicName(tokens.LA(1));
  report({.accepted = tokens.consumed(),
          .found = found,
          .rest = text.drop_front(found.end() - text.begin()),
          .isBadToken = type == "INVALID" || type == "UNTERMINATED_COMMENT",
          .isCutShort = tokens.index() != 0 && isAtStatementStart(),
          .expected = putInWords(expected, parser, dialect.phrases)},
         dialect, diagnostics);
}

bool StatementLoop::isAtStatementStart() {
  // Bounded, as skipping a faulty statement asks this at every token.
  constexpr size_t lookahead = 1024;
  StringRef rest =
      text.substr(textOf(tokens.LT(1)).begin() - text.begin(), lookahead);
  return rest.empty() ||
         (dialect.startsStatement &&
          dialect.startsStatement(rest, tokens.isAtLineStart()));
}
