#include "Unit/Support/RandomCarriers.h"

#include "llvm/ADT/StringRef.h"

#include <array>

namespace rtmpi::test {
namespace {

using Words = std::vector<std::string>;
using Sides = std::array<std::string, 2>;

/// In a form, `P` and `Q` are terms, `X` and `Y` are different variables, and
/// `N` is any name.
const std::vector<Sides> carrying = {
    {"c<X>.P"},
    {"c<X>.P"},
    {"c<X, Y>.P"},
    {"c<N>.P"},
    {"a(X).P"},
    {"b(X).P"},
    {"c(X, Y).P"},
    {"new X.c<X>.P"},
    {"new X.b<X>.a(Y).P"},
    {"(c<X>.P + a(Y).Q)"},
    {"(c<X>.P + tau.Q)"},
    {"(a<X> | a(Y).c<Y>)"},
    {"([X = a]c<Y>.P + [X != a]tau.Q)"},
    {"c<X>.P", "new m.(m<X> | m(u).c<u>.P)"},
    {"c<X>.P", "([X = b]c<b>.P + [X != b]c<X>.P)"},
    {"c<X>.P", "(c<X>.P + [X = b]c<Y>.P)"},
    {"c<X>.P", "c<N>.P"},
    {"c.P", "(c.P + c.Q)"},
    {"new m.(m<X> | m(u).[u = a]c)", "tau"},
    // Only a step within the process shows these.
    {"(b<X> | b(u).[u = a]c)", "(b<X>.b(u).[u = a]c + tau + "
                               "b(u).(b<X> | [u = a]c))"},
    {"new m.(m<b> | m(v).(v<X> | b(u).[u = a]c))",
     "tau.(b<X>.b(u).[u = a]c + tau + b(u).(b<X> | [u = a]c))"},
    // With `b` hidden, the right side can guess what it will receive.
    {"a(u).c<u>", "new v.b<v>.a(u).c<v>"},
    {"a(u).c<u>", "b(v).a(u).c<v>"},
};

const std::vector<Sides> comparing = {
    {"X<Y>.P"},
    {"X(Y).P"},
    {"X.P"},
    {"new u.c<u>.u(X).P"},
    {"new u.c<u>.a(X).([X = u]c + c<Y>.P)"},
    {"([X = Y]c.P + [X != Y]tau.Q)"},
    {"c<X>.P", "(c<X>.P + [X = Y]c)"},
    {"c<X>.P", "([X = Y]c<Y>.P + [X != Y]c<X>.P)"},
    {"(X<> | Y)", "(X<>.Y + Y.X<>)"},
    {"(X<> | c)", "(X<>.c + c.X<>)"},
    {"(X<> | Y)", "(X<>.Y + Y.X<> + [X = Y]tau)"},
    {"(X<Y> | b(u).[u = a]c)", "(X<Y>.b(u).[u = a]c + [X = b]tau + "
                               "b(u).(X<Y> | [u = a]c))"},
};

/// Replaces each of the `keys` in `form` by its text.
std::string expand(const std::string &form, llvm::StringRef keys,
                   const Words &texts) {
  std::string text;
  for (char each : form)
    text += keys.contains(each) ? texts[keys.find(each)] : std::string(1, each);
  return text;
}

Sides randomTerms(Random &random, unsigned depth, unsigned testPercent) {
  if (depth == 0) {
    auto end = random.pick<std::string>(
        {"0", "c<x>", "c<y>", "c<x, y>", "A(x, y)", "A(y, x)", "A(x, a)"});
    return {end, end};
  }
  Sides form = random.pick(random.percent(testPercent) ? comparing : carrying);
  if (form[1].empty())
    form[1] = form[0];
  Words names{"x", "y"};
  random.shuffle(names);
  auto any = random.pick<std::string>({"x", "y", "a"});
  Sides first = randomTerms(random, depth - 1, testPercent),
        second = randomTerms(random, 0, testPercent);
  for (unsigned side : {0, 1})
    form[side] = expand(form[side], "PQXYN",
                        {first[side], second[side], names[0], names[1], any});
  return form;
}

/// The rules start in `r($x, $y)`, where `X` and `Y` are those two variables.
/// `T` is a target, and `U` is one that holds `$z`.
const Words carryingRules = {
    "T : c<X> [_/_] R",
    "T : c<X> [_/_] R",
    "T : c<X, Y> [_/_] R",
    "T : tau [_/_] R",
    "U : a($z) [_/_] R",
    "U : b($z) [_/_] R",
    "U : a($z) [_/_] R if $z != b",
    "T : a(b) [_/_] R",
    "U : c<$z> [_/_] R",
    "U : b<^$z> [_/_] R if fresh $z",
    "T : c<^$z> [_/_] R if fresh $z",
    "T : c<Y> [_/_] R if X = a",
    "put(X) : tau [_/t(Y)] R",
};

const Words testingRules = {
    "T : c<X> [_/_] R if X = Y", "T : c<X> [_/_] R if X != Y",
    "T : X<Y> [_/_] R",          "U : X($z) [_/_] R",
    "T : a(X) [_/_] R",          "U : a($z) [_/_] R if fresh $z",
    "U : tau [_/_] R",           "U : tau [_/_] R if $z != X",
    "T : c<^X> [_/_] R",         "U : c<^$z> [_/_] R",
};

std::string randomRule(Random &random, unsigned testPercent) {
  std::string form =
      random.pick(random.percent(testPercent) ? testingRules : carryingRules);
  Words names{"$x", "$y"};
  random.shuffle(names);
  auto state = [&] { return random.pick<std::string>({"r", "s"}); };
  std::string rule = concat(
      {state(), "($x, $y) -> ",
       expand(
           form, "TU",
           {concat({state(), random.pick<std::string>({"(X, Y)", "(X, a)"})}),
            state() + "(X, $z)"}),
       ";\n"});
  if (form.starts_with("put"))
    rule += "put($x) -> get($x) : tau [_/_] L;\n"
            "get($x) -> s($x, $y) : c [t($y)/_] R;\n";
  return expand(rule, "XY", names);
}

std::string join(Random &random, Sides sides) {
  if (random.percent(40))
    std::swap(sides[0], sides[1]);
  return concat({sides[0], pairSeparator, sides[1]});
}

std::string firstOf(llvm::StringRef pair) {
  return pair.split(pairSeparator).first.str();
}

} // namespace

std::string randomCarrierPair(Random &random) {
  unsigned testPercent = random.percent(50) ? 0 : 40;
  auto start = random.pick<std::string>(
      {"a(x).a(y).", "a(x).b(y).", "a(x).b(y).", "a(x, y)."});
  auto step = random.pick<std::string>({"c<x>.", "a(x).", "c<y>.b(y)."});
  Sides body = randomTerms(random, random.below(2), testPercent),
        init = randomTerms(random, random.between(1, 2), testPercent);
  for (unsigned side : {0, 1})
    init[side] = concat({"names a, b, c;\ndef A(x, y) = ", step, body[side],
                         ";\ninit ", start, init[side], ";\n"});
  return join(random, init);
}

std::string randomCarrierMachinePair(Random &random) {
  unsigned testPercent = random.percent(50) ? 0 : 30;
  std::string text =
      concat({"names a, b, c;\ninitial p;\n"
              "p -> q($x) : a($x) [_/_] R;\n"
              "q($x) -> r($x, $y) : ",
              random.pick<std::string>({"a", "b"}), "($y) [_/_] R;\n"});
  for (unsigned count = random.between(2, 5); count > 0; --count)
    text += randomRule(random, testPercent);
  std::string more = randomRule(random, 2 * testPercent);
  return join(random, {text, text + more});
}

std::string randomCarrier(Random &random) {
  return firstOf(randomCarrierPair(random));
}

std::string randomCarrierMachine(Random &random) {
  return firstOf(randomCarrierMachinePair(random));
}

} // namespace rtmpi::test
