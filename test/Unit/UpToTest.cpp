// The prover for two processes, without the search, against the naive
// semantics.

#include "Equivalence/Proof/Provers.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"
#include "Unit/Support/RandomPairs.h"
#include "Unit/Support/Unfolding.h"

#include "llvm/ADT/StringExtras.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using Words = std::vector<std::string>;

/// Writes servers that start jobs without end. Two twins draw the same system
/// from `shared`. With `own`, each chooses how to write it, and where to slip.
class ServerTwin {
public:
  ServerTwin(Random shared, Random own, unsigned slipPercent)
      : shared(shared), own(own), slipPercent(slipPercent) {}

  std::string run() {
    Words scope = shared.pick<Words>({{"a"}, {"a", "p"}, {"a", "p", "q"}});
    Words parts{server("a", scope)};
    if (shared.percent(40))
      parts.push_back(server(scope.back(), scope));
    if (shared.percent(40))
      parts.push_back(job(1, scope));
    std::string start =
        shared.pick<std::string>({"new p, q.", "new p, q.", "new q.a(p)."});
    return concat({"names a;\n", definitions, "init ", start,
                   shuffled(parts, " | "), ";"});
  }

private:
  bool slips() { return own.percent(slipPercent); }

  std::string pick(const Words &choices) {
    std::string word = shared.pick(choices);
    return slips() ? own.pick(choices) : word;
  }

  std::string shuffled(Words parts, StringRef separator) {
    own.shuffle(parts);
    return "(" + llvm::join(parts, separator) + ")";
  }

  /// The head of a new definition, which also serves as its call.
  std::string declare(const Words &scope) {
    return concat(
        {"D", std::to_string(definitionCount++), shuffled(scope, ", ")});
  }

  std::string define(const std::string &head, const std::string &body) {
    definitions += concat({"def ", head, " = ", body, ";\n"});
    return head;
  }

  /// A prefix and its dot. A name that it binds is added to `scope`.
  std::string prefix(const std::string &channel, Words &scope) {
    std::string object = pick(scope), name = "x" + std::to_string(scope.size());
    unsigned form = shared.below(10);
    if (form < 5)
      return channel + pick({".", "<>.", "<" + object + ">."});
    scope.push_back(name);
    if (form < 7)
      return concat({channel, "(", name, ")."});
    return concat({"new ", name, ".", channel,
                   form < 8 ? "<" + name + ">." : pick({".", "<>."})});
  }

  std::string job(unsigned depth, Words scope) {
    std::string text = plainJob(depth, scope);
    if (own.percent(10))
      return define(declare(scope), text);
    if (own.percent(5))
      return concat({"(", text, " + ", text, ")"});
    if (slips())
      return concat({"(", text, " + ", own.pick(scope), "<>)"});
    return text;
  }

  std::string plainJob(unsigned depth, Words scope) {
    unsigned form = shared.below(10);
    if (depth == 0)
      return concat({pick(scope), pick({"", "<>", "<" + pick(scope) + ">"})});
    if (form < 4) {
      std::string first = prefix(pick(scope), scope);
      return first + job(depth - 1, scope);
    }
    if (form < 6)
      return concat({"[", pick(scope), pick({"=", "!="}), pick(scope), "]",
                     job(depth - 1, scope)});
    Words parts{job(depth - 1, scope), job(depth - 1, scope)};
    return shuffled(parts, pick({" | ", " + "}));
  }

  /// A slip makes the server's second round differ from its first, or makes the
  /// rounds share a name that each should have for itself.
  std::string server(const std::string &channel, const Words &scope) {
    Words inner = scope;
    std::string request = prefix(channel, inner);
    std::string work = job(shared.below(3), inner), head = declare(scope);
    auto round = [&](const std::string &next) {
      return request + shuffled({work, next}, " | ");
    };
    if (slips())
      return round("!" + request + own.pick<std::string>({"0", "a<>"}));
    if (slips() && inner != scope && request.front() == 'n')
      return std::string(request).insert(request.find('.') + 1, "!") + work;
    unsigned style = own.below(5);
    if (style < 2)
      return "!" + request + work;
    return style == 2 ? round("!" + request + work) : define(head, round(head));
  }

  Random shared, own;
  unsigned slipPercent, definitionCount = 0;
  std::string definitions;
};

std::string randomServerPair(Random &random) {
  Random shared(random.below(UINT32_MAX));
  auto write = [&](unsigned slips) {
    return ServerTwin(shared, Random(random.below(UINT32_MAX)), slips).run();
  };
  Words sides{write(0), write(random.pick<unsigned>({3, 10}))};
  random.shuffle(sides);
  return sides[0] + pairSeparator + sides[1];
}

struct Tally {
  /// Fails if the prover accepts what the naive semantics tells apart.
  Sample check(const std::string &text) {
    constexpr uint64_t work = bounds::upToWork / 200;
    constexpr unsigned depth = 8, effort = 30;
    auto [first, second] = StringRef(text).split(pairSeparator);
    Compiler compiler;
    pi::Module left = compiler.readProcess(first.str());
    pi::Module right = compiler.readProcess(second.str());
    bool isProved = equiv::proveUpToContext(left, right, {}, work).outcome ==
                    equiv::ProofAttempt::Proved;
    UnfoldingResult naive = compareUnfoldings(left, right, depth, effort);
    EXPECT_TRUE(naive.agrees || !isProved) << "at depth " << naive.depth;
    ++count;
    accepted += isProved ? 1 : 0;
    refuted += naive.agrees ? 0 : 1;
    return naive.agrees && naive.depth < 2 ? Sample::Trivial : Sample::Bounded;
  }

  void expectPercent(unsigned leastAccepted, unsigned leastRefuted) const {
    std::cout << "             " << accepted << " accepted, " << refuted
              << " refuted, of " << count << "\n";
    EXPECT_GE(accepted * 100, count * leastAccepted);
    EXPECT_GE(refuted * 100, count * leastRefuted);
  }

  unsigned count = 0, accepted = 0, refuted = 0;
};

TEST(UpTo, AcceptsNoServersThatDiffer) {
  Tally tally;
  checkProperty({.count = 5000, .boundedPercent = 80}, randomServerPair,
                [&](const std::string &text) { return tally.check(text); });
  tally.expectPercent(50, 15);
}

TEST(UpTo, AcceptsNoSmallProcessesThatDiffer) {
  Tally tally;
  checkProperty({.count = 300, .boundedPercent = 50}, randomProcessPair,
                [&](const std::string &text) { return tally.check(text); });
  tally.expectPercent(10, 10);
}

TEST(UpTo, AvoidsTheKnownTraps) {
  const std::pair<std::string, std::string> traps[] = {
      // An opened name is no name that the pair already holds.
      {"a(x).new p.(p<>.b | x.c | p.d)", "a(x).new p.(p<>.b | p.c | x.d)"},
      // Two opened names stay two.
      {"new p, q.(a<p, q> | p<> | q.b)", "new p, q.(a<p, q> | q<> | p.b)"},
      {"new p, q.(a.p<>.q<> | p.b)", "new p, q.(a.p<>.q<> | q.b)"},
      // What is cancelled may wake the rest.
      {"new p.(a.p<> | p.b)", "new p.(a.p<> | p.c)"},
      // It may also be what receives a name.
      {"new p.(p(x).x<> | a.new q.p<q>.q.b)",
       "new p.(p(x).x<> | a.new q.p<q>.q.c)"},
      // An input may receive a constant, or a name that only one side holds.
      {"a(x).(x<> | b)", "a(x).(x<>.b + b.x<>)"},
      {"a(x).a(y).(x<> | y)", "a(x).a(y).(x<>.y + y.x<>)"},
      {"new x.a<x>.a(y).[x=y]b", "new x.a<x>.a(y)"},
      // It may also receive a name that nobody holds.
      {"a(x).[x!=a]a(y).[y!=a][y!=x]a", "a(x).[x!=a]a(y)"},
      // An extruded name is new to both sides.
      {"a(x).new y.a<y>.y<>", "a(x).new y.a<y>.x<>"},
      // Each side's steps need answers.
      {"a.b + a.c", "a.b"},
  };
  for (const auto &[first, second] : traps) {
    SCOPED_TRACE(first + " against " + second);
    Compiler compiler;
    pi::Module left = compiler.readProcess("init " + first + ";");
    pi::Module right = compiler.readProcess("init " + second + ";");
    EXPECT_FALSE(compareUnfoldings(left, right, 6, 5000).agrees);
    EXPECT_EQ(equiv::proveUpToContext(left, right, {}).outcome,
              equiv::ProofAttempt::Failed);
    EXPECT_EQ(equiv::proveUpToContext(right, left, {}).outcome,
              equiv::ProofAttempt::Failed);
  }
}

TEST(UpTo, FindsEveryProcessIdenticalToItsTidyText) {
  checkProperty({.count = 300, .completePercent = 100}, randomProcess,
                [](const std::string &text) {
                  Compiler compiler;
                  pi::Module process = compiler.readProcess(text);
                  pi::Module tidy = compiler.readProcess(print(process));
                  EXPECT_EQ(equiv::proveIdentical(process, tidy).outcome,
                            equiv::ProofAttempt::Proved);
                  return Sample::Complete;
                });
}

} // namespace
} // namespace rtmpi::test
