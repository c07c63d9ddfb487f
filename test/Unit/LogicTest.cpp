// The checker of formulas against the naive evaluator, on random input.

#include "IR/Spelling.h"
#include "Semantics/InputFilter.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/NaiveStory.h"
#include "Unit/Support/Property.h"
#include "Unit/Support/RandomCarriers.h"
#include "Unit/Support/RandomFormula.h"

#include "llvm/ADT/StringExtras.h"

#include <gtest/gtest.h>

namespace rtmpi::test {
namespace {

using claim::Kind;
using logic::Verdict;

/// The formulas mention this constant, which no model has.
const std::vector<std::string> strangers = {"absent"};
constexpr size_t effortPerModel = 1'500, effortPerFormula = 6'000;

/// A random model with its naive meaning. Throws `TooLarge`.
struct Subject {
  Subject(ModelRef source, Random &random) : model(source) {
    std::vector<std::string> &constants = model.constants.spellings;
    if (!constants.empty() && random.percent(25))
      hidden.push_back(random.pick(constants));
    llvm::transform(hidden, std::back_inserter(labels), spellLabelName);
    llvm::append_range(constants, strangers);
    vocabulary.constants = constants;
    worlds.emplace(model, hidden).effort = effortPerModel;
    for (naive::Worlds::Id id = worlds->find(model.initial, {}), last = id;
         id <= last; ++id)
      for (naive::Worlds::Move &move : worlds->movesOf(id)) {
        last = std::max(last, worlds->follow(move, {}));
        learn(move.step.action);
      }
  }

  void learn(const naive::Action &action) {
    auto spell = [&](naive::Name name) {
      return naive::isConstant(name) ? vocabulary.constants[name] : "";
    };
    if (action.kind == ActionKind::Tau)
      return;
    trace::Event shape{action.kind, spell(action.channel)};
    for (auto [name, isExtruded] : action.objects) {
      shape.objects.push_back({spell(name), isExtruded});
      extrudes |= isExtruded;
    }
    // An input has many instances, which must not crowd the outputs out.
    if (shapes.insert(trace::spell(shape)).second)
      vocabulary.actions.insert(vocabulary.actions.end(),
                                action.kind == ActionKind::Output ? 3 : 1,
                                shape);
  }

  naive::Model model;
  std::vector<std::string> hidden, labels;
  std::optional<naive::Worlds> worlds;
  Vocabulary vocabulary;
  std::set<std::string> shapes;
  bool extrudes = false;
};

struct Claim {
  claim::Formula formula;
  std::optional<unsigned> depth = {};
};

Claim randomClaim(Random &random, const Vocabulary &vocabulary) {
  if (random.percent(85))
    return {randomFormula(random, vocabulary)};
  Claim claim{random.percent(40)
                  ? noDeadlock()
                  : randomFormula(random, vocabulary, Kind::Never)};
  if (random.percent(70))
    claim.depth = random.below(4);
  return claim;
}

std::string describe(const Subject &subject, const Claim &claim,
                     const logic::Outcome &outcome) {
  std::string text =
      concat({outline(claim.formula, claim.formula.root), "\nhiding ",
              llvm::join(subject.hidden, ", "), "\nwithin ",
              claim.depth ? std::to_string(*claim.depth) : "", "\n",
              outcome.obstacle});
  if (outcome.story)
    for (const sem::Story::Line &line : outcome.story->lines)
      text += "\n  " + trace::spell(line.action);
  return outcome.reason
             ? text + "\nsince " + outline(claim.formula, outcome.reason->part)
             : text;
}

bool hasLoops(const claim::Formula &formula) {
  return llvm::any_of(formula.nodes, [](const claim::Node &node) {
    return llvm::is_contained(
        std::array{Kind::Diverges, Kind::Inevitably, Kind::Forever}, node.kind);
  });
}

/// Throws `TooLarge`.
void expectRight(Subject &subject, const Claim &claim,
                 const logic::Outcome &outcome) {
  SCOPED_TRACE(describe(subject, claim, outcome));
  subject.worlds->effort = effortPerFormula;
  naive::Evaluator evaluator(*subject.worlds, claim.formula);
  bool holds =
      evaluator.holds() || (claim.depth && evaluator.distance() > *claim.depth);
  ASSERT_EQ(outcome.verdict, holds ? Verdict::Holds : Verdict::Fails);
  ASSERT_TRUE(holds || outcome.reason);
  if (!outcome.reason)
    return;
  EXPECT_FALSE(outcome.story && outcome.story->gapStart);
  unsigned length = outcome.story ? naive::countVisible(*outcome.story) : 0;
  EXPECT_GE(length, evaluator.distance());
  if (!hasLoops(claim.formula) && outcome.obstacle.empty()) {
    EXPECT_EQ(length, evaluator.distance());
  }
  subject.worlds->effort = 4 * effortPerFormula;
  naive::expectConfirmed(*subject.worlds, claim.formula, outcome);
}

/// Counts the features of the pairs that were compared, for each verdict.
struct Tally {
  void add(const Subject &subject, const Claim &claim,
           const logic::Outcome &outcome) {
    std::set<std::string> features = {"all"}, groups = {""};
    for (claim::NodeId id : claim.formula.nodes.ids())
      features.insert(
          StringRef(outline(claim.formula, id)).split('(').first.str());
    if (subject.extrudes)
      groups.insert(" with extrusion");
    if (!claim.formula.variables.empty())
      groups.insert(" with variables");
    for (auto [feature, isPresent] :
         {std::pair{"forall", claim.formula.quantifiedCount > 0},
          {"hiding", !subject.hidden.empty()},
          {"within", claim.depth.has_value()},
          {"story", outcome.story.has_value()},
          {"loop", outcome.story && outcome.story->loopStart}})
      if (isPresent)
        features.insert(feature);
    for (const std::string &feature : features)
      for (const std::string &group : groups)
        ++counts[feature + group][outcome.verdict == Verdict::Holds];
    ++pairs;
  }

  std::map<std::string, std::array<unsigned, 2>> counts;
  unsigned pairs = 0;
};

/// Runs `round` with one seed after another, until `tally` has enough pairs.
void repeat(unsigned pairs, Tally &tally, const Generator &generate,
            const std::function<void(const std::string &, Random &)> &round) {
  pairs = pairs * setting("RTMPI_ROUNDS") / (hasAllRounds ? 1 : 10);
  for (uint32_t count = 0; tally.pairs < pairs && !testing::Test::HasFailure();
       ++count) {
    ASSERT_LT(count, 4 * pairs) << "too many rounds were skipped";
    uint32_t seed = setting("RTMPI_SEED") + count;
    Random random(seed);
    std::string text = generate(random);
    SCOPED_TRACE("RTMPI_SEED=" + std::to_string(seed) + " gives\n" + text);
    try {
      round(text, random);
    } catch (const naive::TooLarge &) {
      continue;
    }
  }
}

/// The verdicts of the `others` must be those of the first checker.
void compareClaims(Subject &subject, Random &random, Tally &tally,
                   logic::Checker &checker,
                   ArrayRef<logic::Checker *> others = {}) {
  // A model with few actions tests little.
  for (size_t left = std::min<size_t>(1 + 2 * subject.shapes.size(), 16);
       left > 0 && !testing::Test::HasFailure(); --left) {
    Claim claim = randomClaim(random, subject.vocabulary);
    logic::Scope scope{subject.labels, claim.depth};
    logic::Outcome outcome = checker.check(claim.formula, scope);
    for (logic::Checker *other : others)
      EXPECT_EQ(other->check(claim.formula, scope).verdict, outcome.verdict)
          << describe(subject, claim, outcome);
    expectRight(subject, claim, outcome);
    tally.add(subject, claim, outcome);
  }
}

void compareModel(ModelRef model, Random &random, Tally &tally) {
  Subject subject(model, random);
  logic::Checker checker(model, strangers, {});
  compareClaims(subject, random, tally, checker);
}

/// Few random processes go on making names and comparing them.
std::string randomNameJuggler(Random &random) {
  std::string text;
  for (const char *name : {"A", "B"}) {
    text += concat({"def ", name, "(x) = "});
    for (unsigned count = random.between(1, 3); count > 0; --count)
      text += concat(
          {random.pick<std::string>({"a(x).", "a(y).[x != y]", "new x.a<x>.",
                                     "new x.b<x>.", "new y.x<y>.", "b<x>.",
                                     "a<x>.", "tau.", "b(y).[x = y]a<y>."}),
           random.pick<std::string>({"A(x)", "B(x)", "B(x)", "A(a)", "0"}),
           count > 1 ? " + " : ";\n"});
  }
  return text + random.pick<std::string>({"init A(b);", "init new x.A(x);"});
}

std::string anyProcess(Random &random) {
  unsigned choice = random.below(10);
  return choice < 2   ? randomNameJuggler(random)
         : choice < 3 ? randomProcessWithLeftovers(random)
                      : randomProcess(random);
}

TEST(Logic, Processes) {
  Tally tally;
  repeat(10'000, tally, anyProcess, [&](const auto &text, Random &random) {
    Compiler compiler;
    compareModel(compiler.readProcess(text), random, tally);
  });
  if (!hasAllRounds || HasFailure())
    return;
  // There are 24 operators and 6 other features, each in three groups. No
  // formula has both `Stuck` and a variable.
  EXPECT_EQ(tally.counts.size(), 3 * (24 + 6) - 1U);
  for (const auto &[feature, counts] : tally.counts)
    EXPECT_GE(std::min(counts[0], counts[1]), 40U) << feature;
}

TEST(Logic, MachinesThatChooseNames) {
  Tally tally;
  repeat(2'000, tally, randomOrbitFiniteMachine,
         [&](const auto &text, Random &random) {
           Compiler compiler;
           compareModel(compiler.readMachine(text), random, tally);
         });
}

/// Only if every input is symbolic does a formula with variables use that.
TEST(Logic, SymbolicInputs) {
  Tally tally;
  auto generate = [](Random &random) {
    return random.percent(70) ? randomCarrier(random)
                              : randomCarrierMachine(random);
  };
  repeat(3'000, tally, generate, [&](const auto &text, Random &random) {
    Compiler compiler;
    auto compareIfSymbolic = [&](ModelRef model) {
      if (sem::InputFilter::of(model, sem::Universe(model),
                               {.comparesNames = true}))
        compareModel(model, random, tally);
    };
    if (StringRef(text).contains("initial "))
      compareIfSymbolic(compiler.readMachine(text));
    else
      compareIfSymbolic(compiler.readProcess(text));
  });
  for (unsigned count : tally.counts["all with variables"])
    EXPECT_GE(count * 10, tally.pairs);
}

TEST(Logic, DeadNamesAndDirectMachinesChangeNoVerdict) {
  Tally tally;
  repeat(1'000, tally, anyProcess, [&](const auto &text, Random &random) {
    Compiler compiler;
    pi::Module process = compiler.readProcess(text);
    Subject subject(process, random);
    pi::Module padded = compiler.readProcess("names dead;\n" + text);
    rtm::Machine machine = compiler.toDirectMachine(process);
    const std::vector<std::string> &constants = subject.vocabulary.constants;
    logic::Checker plain(process, constants, {}), dead(padded, constants, {}),
        direct(machine, constants, {});
    compareClaims(subject, random, tally, plain, {&dead, &direct});
  });
}

/// Marks one state as `truncated`, and takes some of its transitions away.
lts::Lts truncate(lts::Lts file, Random &random) {
  lts::StateId cut(random.below(file.stateCount));
  std::erase_if(file.transitions, [&](const lts::Transition &each) {
    return each.from == cut && random.percent(60);
  });
  file.transitions.push_back({cut, lts::Lts::truncated, cut});
  return file;
}

TEST(Logic, StateSpaces) {
  Tally tally;
  std::map<Verdict, unsigned> ofTruncated;
  repeat(1'000, tally, randomFiniteMachine, [&](auto &text, Random &random) {
    Compiler compiler;
    rtm::Machine machine = compiler.readMachine(text);
    Subject subject(machine, random);
    lts::Lts whole = compiler.explore(machine, View::orbits());
    logic::Checker checker(whole, subject.vocabulary.constants, {});
    compareClaims(subject, random, tally, checker);

    lts::Lts part = truncate(compiler.explore(machine, View::orbits()), random);
    logic::Checker partial(part, subject.vocabulary.constants, {});
    for (unsigned left = 8; left > 0; --left) {
      Claim claim = randomClaim(random, subject.vocabulary);
      logic::Outcome outcome =
          partial.check(claim.formula, {subject.labels, claim.depth});
      ++ofTruncated[outcome.verdict];
      if (outcome.verdict == Verdict::Undecided)
        EXPECT_TRUE(StringRef(outcome.obstacle).contains("truncated"));
      else
        expectRight(subject, claim, outcome);
    }
  });
  for (Verdict each : {Verdict::Holds, Verdict::Fails, Verdict::Undecided})
    EXPECT_GE(ofTruncated[each] * 20, tally.pairs);
}

/// Makes the scope of `secret` offer three names on it, which nothing else
/// does.
pi::Module markSecret(const pi::Module &process, pi::NameId secret) {
  pi::Module marked = process;
  marked.terms = {};
  pi::NameId mark = marked.constant("absent");
  std::map<pi::TermId, pi::TermId> copies;
  for (pi::TermId id : process.terms.ids()) {
    pi::Term term = process[id];
    for (pi::TermId &child : term.children)
      child = copies.at(child);
    if (term.bindsNames() && llvm::is_contained(term.names, secret))
      term.children = {marked.parallel(
          {marked.output(secret, {mark, mark, mark}, marked.nil()),
           term.body()})};
    copies[id] = marked.terms.add(term);
  }
  for (pi::Definition &definition : marked.definitions)
    definition.body = copies.at(definition.body);
  marked.init = copies.at(process.init);
  return marked;
}

/// The fewest visible actions after which the mark is offered.
std::optional<unsigned> distanceToLeak(const pi::Module &marked,
                                       ArrayRef<std::string> hidden) {
  claim::Formula formula;
  claim::NodeId offer =
      formula.nodes.add({Kind::Sends, {}, std::vector<claim::Item>(4)});
  formula.root = formula.nodes.add({Kind::Never, {offer}});
  naive::Model model(marked);
  naive::Worlds worlds(model, hidden);
  worlds.effort = effortPerFormula;
  naive::Evaluator evaluator(worlds, formula);
  return evaluator.holds() ? std::nullopt
                           : std::optional(evaluator.distance() - 1);
}

TEST(Logic, Secrets) {
  Tally tally;
  repeat(600, tally, anyProcess, [&](const auto &text, Random &random) {
    Compiler compiler;
    pi::Module process = compiler.readProcess(text);
    std::vector<pi::NameId> binders;
    for (const pi::Term &term : process.terms)
      if (term.kind == pi::TermKind::Restrict)
        llvm::append_range(binders, term.names);
    if (binders.empty())
      return;
    Subject subject(process, random);
    pi::NameId secret = random.pick(binders);
    Claim claim;
    if (random.percent(30))
      claim.depth = random.below(3);
    auto leak = distanceToLeak(markSecret(process, secret), subject.hidden);
    bool leaks = leak && *leak <= claim.depth.value_or(UINT_MAX);
    logic::Outcome outcome =
        logic::checkSecret(process, secret, {subject.labels, claim.depth}, {});
    ASSERT_EQ(outcome.verdict, leaks ? Verdict::Fails : Verdict::Holds);
    ASSERT_EQ(outcome.story.has_value(), leaks);
    if (outcome.story) {
      ASSERT_FALSE(outcome.story->lines.empty());
      EXPECT_EQ(naive::countVisible(*outcome.story), leak);
      EXPECT_TRUE(llvm::any_of(outcome.story->lines.back().action.objects,
                               [](auto &each) { return each.isExtruded; }));
      subject.worlds->effort = effortPerFormula;
      naive::expectConfirmed(*subject.worlds, claim.formula, outcome);
    }
    tally.add(subject, claim, outcome);
  });
  for (unsigned count : tally.counts["all"])
    EXPECT_GE(count * 10, tally.pairs);
}

} // namespace
} // namespace rtmpi::test
