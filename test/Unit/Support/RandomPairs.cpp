// Both sources of a pair come from the same stream of choices. A second stream
// makes each stray now and then: by a law of some bisimilarity, or by a slip.

#include "Unit/Support/RandomPairs.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <array>

namespace rtmpi::test {
namespace {

using Words = std::vector<std::string>;

/// Replaces each capital that follows a `%` by its text.
std::string fill(llvm::StringRef pattern, const Words &texts) {
  std::string text;
  for (size_t i = 0; i < pattern.size(); ++i)
    text += pattern[i] == '%' ? texts[pattern[++i] - 'A']
                              : std::string(1, pattern[i]);
  return text;
}

struct Twin {
  /// One of `choices`, and rarely not the one that the twin takes.
  std::string pick(const Words &choices) {
    std::string word = shared.pick(choices);
    return own.below(1000) < slipsPerThousand ? own.pick(choices) : word;
  }

  Random shared, own;
  unsigned slipsPerThousand;
};

class ProcessTwin : Twin {
public:
  explicit ProcessTwin(const Twin &twin) : Twin(twin) {}

  std::string run() {
    return concat({"names a, b;\ndef Spin = tau.Spin;\ndef A(x) = ",
                   prefixed(2, {"a", "x"}), ";\ndef B(x, y) = ",
                   prefixed(2, {"a", "x", "y"}), ";\ninit ",
                   shared.pick<std::string>({"", "a(x).", "a(x).a(y)."}),
                   prefixed(3, {"a", "b", "x", "y"}), ";"});
  }

private:
  std::string prefixed(unsigned depth, Words scope) {
    std::string prefix =
        fill(pick({"tau", "%A", "%A<>", "%A<%B>", "%A<%B>", "%A<%B, %C>",
                   "%A(x)", "%A(y)", "new y.%A<y>", "new z.%A<z, %B>"}),
             {pick({"a", "a", pick(scope)}), pick(scope), pick(scope)});
    if (llvm::StringRef(prefix).contains("(y)"))
      scope.back() = "y";
    return concat({prefix, ".", term(depth, scope)});
  }

  std::string plainTerm(unsigned depth, const Words &scope) {
    if (depth == 0)
      return fill(pick({"0", "%A<%B>", "%A<%B>", "A(%A)", "B(%A, %B)"}),
                  {pick(scope), pick(scope)});
    if (shared.percent(45))
      return prefixed(depth - 1, scope);
    if (shared.percent(15))
      return fill("(%A<%B> | %A(y).b<y>)", {pick(scope), pick(scope)});
    return fill(pick({"(%A + %B)", "(%A + %B)", "(%A + tau.%B)",
                      "([%C=%D]%A + %B)", "([%C!=%D]%A + %B)"}),
                {prefixed(depth - 1, scope), prefixed(depth - 1, scope),
                 pick(scope), pick(scope)});
  }

  std::string term(unsigned depth, const Words &scope) {
    std::string text = plainTerm(depth, scope);
    if (shared.percent(12))
      return fill(
          own.pick<std::string>({"a.(%A + tau.%B)", "(a.(%A + tau.%B) + a.%B)",
                                 "(a.(%A + tau.%B) + a.%B)", "(a.%A + a.%B)"}),
          {text, plainTerm(0, scope)});
    if (!own.percent(12))
      return text;
    return fill(
        own.pick<std::string>(
            {"(%A + %A)", "([%B=%C]%A + [%B!=%C]%A)", "(%A + new d.d<%B>)",
             "(%A + new d.d.%B<%C>)", "tau.%A", "(%A + tau.%A)",
             "new c.(c<%B> | c(u).%A)", "(%A + [%B=%C]tau.%A)", "(%A | Spin)"}),
        {text, own.pick(scope), own.pick(scope)});
  }
};

/// Writes both sources at once, as the second has parts that the first lacks.
class LooserPair {
public:
  explicit LooserPair(Random &random) : random(random) {}

  std::string run() {
    Sides body = prefixed(1, {"x"}), start = term(2, {"x"});
    auto source = [&](unsigned side) {
      return fill("def Spin = tau.Spin;\ndef A(x) = %A;\ninit a(x).%B;",
                  {body[side], start[side]});
    };
    return concat({source(0), pairSeparator, source(1)});
  }

private:
  using Sides = std::array<std::string, 2>;

  Sides prefixed(unsigned depth, Words scope) {
    Words names{random.pick(scope), random.pick(scope)};
    auto prefix =
        random.pick<std::string>({"tau.", "a.", "a<%A>.", "a<%A>.", "%A<%B>.",
                                  "a(y).", "%A(y).", "new y.a<y>."});
    if (llvm::StringRef(prefix).contains('y'))
      scope.emplace_back("y");
    Sides rest = term(depth, scope);
    return {fill(prefix, names) + rest[0], fill(prefix, names) + rest[1]};
  }

  Sides term(unsigned depth, const Words &scope) {
    if (depth == 0) {
      Words names{random.pick(scope), random.pick(scope)};
      Words ends{"0", "0", "a<%A>", "%A<%B>", "A(%A)", "A(%A)", "Spin"};
      std::string end = random.pick(ends);
      return {fill(end, names),
              fill(random.percent(8) ? random.pick(ends) : end, names)};
    }
    if (random.percent(40))
      return prefixed(depth - 1, scope);
    Sides first = prefixed(depth - 1, scope), second = prefixed(0, scope);
    Words forms{"%A", "(%A + %B)", "([x=%C]%A + [x!=%C]%B)", "(%A + tau.%B)",
                "(tau.%A + tau.%B)"};
    size_t strict = random.below(forms.size());
    size_t loose =
        random.between(random.percent(80) ? strict : 0, forms.size() - 1);
    auto name = random.pick<std::string>({"a", scope.back()});
    return {fill(forms[strict], {first[0], second[0], name}),
            fill(forms[loose], {first[1], second[1], name})};
  }

  Random &random;
};

class MachineTwin : Twin {
public:
  explicit MachineTwin(const Twin &twin) : Twin(twin) {}

  std::string run() {
    text = "names a;\ninitial p;\n";
    add("p", "q($z)", shared.pick<std::string>({"a($z)", "a($z)", "tau"}));
    addRules("p", {"a"}, shared.below(2));
    addRules("q($x)", {"$x"}, shared.between(1, 3));
    addRules("r($x, $y)", {"$x", "$y"}, shared.between(1, 3));
    if (own.percent(15))
      addSilentLoop();
    return text;
  }

private:
  void add(const std::string &source, const std::string &target,
           const std::string &label, const std::string &guard = "") {
    text += fill("%A -> %B : %C [_/_] R%D;\n", {source, target, label, guard});
  }

  void addRules(const std::string &source, const Words &held, unsigned count) {
    Words names = held;
    names.emplace_back("$z");
    for (; count > 0; --count) {
      Words operands{pick(held), pick(names), pick(names), pick(names)};
      std::string label =
          fill(pick({"tau", "tau", "a", "a(%B)", "a($z)", "a<%B>", "%A<%B>",
                     "a<^$z>", "a<^$z>", held[0] == "a" ? "a" : "a<^%A>"}),
               operands);
      std::string target =
          fill(pick({"p", "q(%C)", "r(%C, %D)", "r(%A, %C)"}), operands);
      bool hasNew = llvm::StringRef(label + target).contains("$z");
      std::string guard =
          fill(pick({"", "", " if fresh $z", " if $z != %A"}), operands);
      addStraying(source, target, label, hasNew ? guard : "", held.front());
    }
  }

  void addStraying(const std::string &source, const std::string &target,
                   const std::string &label, const std::string &guard,
                   const std::string &held) {
    if (!own.percent(15))
      return add(source, target, label, guard);
    // A detour that also carries a dead name.
    llvm::StringRef names = llvm::StringRef(target).drop_front().trim("()");
    std::string start = "via" + std::to_string(text.size()) + "(";
    std::string rest = (names.empty() ? "" : ", ") + names.str() + ")";
    add(source, start + held + rest, label, guard);
    add(start + "$dead" + rest, target, "tau");
  }

  void addSilentLoop() {
    unsigned kind = own.below(4);
    if (kind == 0)
      return add("q($x)", own.percent(50) ? "q($x)" : "q($z)", "tau");
    add("r($x, $y)", Words{"r($y, $x)", "r($x, $z)", "r($y, $z)"}[kind - 1],
        "tau");
  }

  std::string text;
};

template <typename Generator>
std::string randomPair(Random &random) {
  Random shared(random.below(UINT32_MAX));
  auto generate = [&](unsigned slips) {
    return Generator({shared, Random(random.below(UINT32_MAX)), slips}).run();
  };
  return concat(
      {generate(0), pairSeparator, generate(random.percent(50) ? 0 : 50)});
}

} // namespace

std::string randomProcessPair(Random &random) {
  return randomPair<ProcessTwin>(random);
}

std::string randomLooserPair(Random &random) {
  return LooserPair(random).run();
}

std::string randomMachinePair(Random &random) {
  return randomPair<MachineTwin>(random);
}

} // namespace rtmpi::test
