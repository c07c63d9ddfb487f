// Random π source with families, constants, imports and assertions. Every
// operator has parentheses, so the text does not rely on precedence.

#include "Unit/Support/Generators.h"

namespace rtmpi::test {
namespace {

using Text = std::string;

class SourceGenerator {
public:
  explicit SourceGenerator(Random &random) : random(random) {}

  Text file();

private:
  Text pick(const std::vector<Text> &texts) { return random.pick(texts); }
  Text maybe(const Text &text) { return random.percent(50) ? text : ""; }
  Text name();
  Text number(unsigned depth);
  Text index() { return concat({"(", number(1), " % 3)"}); }
  Text set() { return pick({"S", "{}", "{2, N - 1}", index() + " .. N"}); }
  Text value() { return random.percent(50) ? name() : number(2); }
  Text condition(unsigned depth);
  Text link(unsigned depth);
  Text process(unsigned depth);
  Text action(unsigned depth);
  Text path(unsigned depth);
  Text formula(unsigned depth);
  Text assertion(const Text &title);

  /// Gives `open`, a new index variable, its set, `close` and a `body`.
  Text bind(const Text &open, const Text &close,
            Text (SourceGenerator::*body)(unsigned), unsigned depth);

  Random &random;
  std::vector<Text> variables;
  bool isInAssertion = false;
};

Text SourceGenerator::name() {
  if (random.percent(20))
    return concat({"c[", index(), maybe(", 1"), "]"});
  if (!isInAssertion && random.percent(30))
    return pick({"if", "then", "else", "par", "sum", "and", "assert"});
  return pick({"a", "x", "a_name_of_some_length", "\"q r\""});
}

Text SourceGenerator::number(unsigned depth) {
  if (depth == 0 || random.percent(40))
    return variables.empty() || random.percent(50) ? pick({"0", "1", "N"})
                                                   : pick(variables);
  if (random.percent(30))
    return concat({"(", number(depth - 1), pick({"/", "%"}),
                   pick({"2", "(N + 1)", "(N * 2)"}), ")"});
  return concat(
      {"(", number(depth - 1), pick({"+", "-", "*"}), number(depth - 1), ")"});
}

Text SourceGenerator::condition(unsigned depth) {
  switch (random.below(depth == 0 ? 2 : 4)) {
  case 0:
    return concat({"(", name(), pick({"=", "!=", "≠"}), "(", value(), "))"});
  case 1:
    return concat({"(", number(1), pick({"<", "<=", ">", ">=", "="}), "(",
                   number(1), "))"});
  case 2:
    return concat({"(not ", condition(depth - 1), ")"});
  default:
    return concat({"(", condition(depth - 1), pick({" and ", " or "}),
                   condition(depth - 1), ")"});
  }
}

Text SourceGenerator::bind(const Text &open, const Text &close,
                           Text (SourceGenerator::*body)(unsigned),
                           unsigned depth) {
  Text variable = isInAssertion || random.percent(70)
                      ? "k" + std::to_string(variables.size())
                      : "not";
  Text text = concat({"(", open, variable, " : ", set(), close});
  variables.push_back(variable);
  text += (this->*body)(depth);
  variables.pop_back();
  return text + ")";
}

Text SourceGenerator::link(unsigned depth) {
  switch (random.below(5)) {
  case 0:
    return pick({"tau.", "τ.", "!", "new x, c[S].", "(νa)", "a(_, _)."});
  case 1:
    return concat({name(), pick({"()", "(x)", "(x, c[0..1])"}), "."});
  case 2:
    return concat({name(), "<", value(), maybe(", c[1..N]"), ">."});
  case 3:
    return concat({"[", value(), pick({"=", "!="}), value(), "]"});
  default:
    return concat({"if ", condition(depth / 2), " then "});
  }
}

Text SourceGenerator::process(unsigned depth) {
  if (depth-- == 0)
    return pick({"0", name() + "()", name() + "<>.0", "M(a)", "Cell(a, x)",
                 concat({"tau.F[", index(), "](", value(), ", c[0..1])"})});
  switch (random.below(8)) {
  case 0:
  case 1:
    return concat(
        {"(", process(depth), pick({" + ", " | "}), process(depth), ")"});
  case 2:
  case 3:
    return concat({"(if ", condition(1), " then ", process(depth), " else ",
                   process(depth), ")"});
  case 4:
    return random.percent(30)
               ? bind("a(", ").", &SourceGenerator::process, depth)
               : bind(pick({"par ", "sum "}), ".", &SourceGenerator::process,
                      depth);
  default:
    return concat({"(", link(depth), process(depth), ")"});
  }
}

Text SourceGenerator::action(unsigned depth) {
  if (depth != 0 && random.percent(50))
    return random.percent(50)
               ? concat({"(not ", action(depth - 1), ")"})
               : concat({"(", action(depth - 1), "+", action(depth - 1), ")"});
  return concat({pick({name(), "_", "c[S]"}),
                 pick({"", "()", "<>", "(_, a)", "<^_, " + value() + ">"})});
}

Text SourceGenerator::path(unsigned depth) {
  if (depth == 0 || random.percent(25))
    return random.percent(20) ? "any" : action(2);
  if (random.percent(30))
    return concat({"(", path(depth - 1), "*)"});
  return concat({"(", path(depth - 1), pick({".", "+"}), path(depth - 1), ")"});
}

Text SourceGenerator::formula(unsigned depth) {
  if (depth-- == 0)
    return pick(
        {"true", "false", "diverges", "(a != " + value() + ")",
         "(inevitably " + action(2) + ")",
         concat({pick({"(never ", "(possibly ", "(forever "}), path(3), ")"})});
  switch (random.below(4)) {
  case 0:
    return bind(pick({"forall ", "exists "}), ".", &SourceGenerator::formula,
                depth);
  case 1:
    return concat({"(",
                   pick({"not ", "always ", "[?y<^?z>]", "[" + path(2) + "]",
                         "<" + path(2) + ">"}),
                   formula(depth), ")"});
  default:
    return concat({"(", formula(depth), pick({" and ", " or ", " implies "}),
                   formula(depth), ")"});
  }
}

Text SourceGenerator::assertion(const Text &title) {
  isInAssertion = true;
  Text text = concat({pick({"assert ", "refute "}), title,
                      maybe(" for " + process(2)), maybe(" hiding a, c[S]")});
  if (random.percent(60))
    text += concat({":", maybe("forall v, w."), formula(random.below(4))});
  else
    text += concat({maybe(" within N + 1"), ":",
                    pick({"no deadlock", "secret x", "equivalent " + process(2),
                          "refines " + process(3) + " by weak-failures"})});
  isInAssertion = false;
  return text + ";";
}

Text SourceGenerator::file() {
  variables = {"i"};
  Text family = concat({"def F[i", maybe(":S"),
                        "](x, y[0..1]) = ", process(random.below(5)), ";"});
  variables.clear();
  std::vector<Text> statements{family, "init " + process(random.below(5)) + ";",
                               "names unused, \"if\";", assertion("first"),
                               assertion("second")};
  random.shuffle(statements);
  Text text = "const N=2; const S=0..N; import \"cell\"; import \"m\" as M(b);";
  for (const Text &statement : statements)
    text += concat({pick({"", "\n", "\n\n", " // After.\n", "\n/* Above. */"}),
                    statement});
  return text;
}

} // namespace

std::string randomSource(Random &random) {
  return SourceGenerator(random).file();
}

} // namespace rtmpi::test
