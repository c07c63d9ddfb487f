// Random π source.
//
// Names have sorts, so that senders and receivers mostly agree on a length, and
// there are few of them, so that they meet. A term spends a budget of prefixes.

#include "Unit/Support/Generators.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace rtmpi::test {
namespace {

/// What a channel carries: a `Plain` name, nothing, two `Plain` names, or a
/// `Pair`.
enum class Sort : uint8_t { Plain, Signal, Pair, Link };

std::vector<Sort> payload(Sort sort) {
  switch (sort) {
  case Sort::Plain:
    return {Sort::Plain};
  case Sort::Signal:
    return {};
  case Sort::Pair:
    return {Sort::Plain, Sort::Plain};
  case Sort::Link:
    return {Sort::Pair};
  }
  return {};
}

struct Name {
  std::string spelling;
  Sort sort;
};

struct Context {
  /// Innermost last, without those that are shadowed.
  std::vector<Name> names;
  /// The definitions below this index may be called.
  size_t callable = 0;
  /// The same, once a prefix has been passed.
  size_t callableIfGuarded = 0;
  bool isSummand = false;
};

class ProcessGenerator {
public:
  ProcessGenerator(Random &random, bool lowerable)
      : random(random), lowerable(lowerable) {}

  std::string file() {
    Context top;
    top.names.push_back({"a", Sort::Plain});
    if (random.percent(50))
      top.names.push_back({random.pick<std::string>({"b", "n1", "\"B c\""}),
                           lowerable ? Sort::Plain : anySort()});
    std::string text = random.percent(10) ? "names spare;\n" : "";
    parameterSorts.resize(random.below(3));
    for (std::vector<Sort> &sorts : parameterSorts)
      for (unsigned count = random.below(3); count > 0; --count)
        sorts.push_back(anySort());
    top.callableIfGuarded = parameterSorts.size();
    for (; top.callable < parameterSorts.size(); ++top.callable)
      text += definition(top);
    return concat({text, "init ", initial(top), ";\n"});
  }

private:
  Sort anySort() {
    return random.pick<Sort>({Sort::Plain, Sort::Plain, Sort::Plain,
                              Sort::Signal, Sort::Signal, Sort::Pair,
                              Sort::Link});
  }

  /// The few spellings make binders shadow each other and the constants.
  std::string bind(Context &context, const std::vector<Sort> &sorts) {
    std::vector<std::string> spellings = {"x", "y", "z", "x'", "b", "\"new\""};
    random.shuffle(spellings);
    spellings.resize(sorts.size());
    if (!sorts.empty() && sorts[0] == Sort::Plain && random.percent(8))
      spellings[0] = "a";
    llvm::erase_if(context.names, [&](const Name &name) {
      return llvm::is_contained(spellings, name.spelling);
    });
    for (size_t i = 0; i < sorts.size(); ++i)
      context.names.push_back({spellings[i], sorts[i]});
    return llvm::join(spellings, ", ");
  }

  Name recentName(const std::vector<Name> &names) {
    return random.percent(35) ? names.back() : random.pick(names);
  }

  /// Adds a restriction to `restrictions` where it wants a new name.
  std::string use(Context &context, const std::vector<Sort> &sorts,
                  std::string &restrictions) {
    std::vector<std::string> spellings;
    for (Sort sort : sorts) {
      std::vector<Name> fitting = context.names;
      if (lowerable || random.percent(85))
        llvm::erase_if(fitting, [&](Name &name) { return name.sort != sort; });
      if (fitting.empty() || random.percent(15)) {
        fitting = {{"p" + std::to_string(++privateCount), sort}};
        restrictions += "new " + fitting[0].spelling + ".";
        context.names.push_back(fitting[0]);
      }
      spellings.push_back(recentName(fitting).spelling);
    }
    return llvm::join(spellings, ", ");
  }

  static std::string callee(size_t index) { return {char('A' + index)}; }

  /// The body is a sum, so that a call may be a summand.
  std::string definition(Context context) {
    std::string parameters = bind(context, parameterSorts[context.callable]);
    context.isSummand = true;
    inDefinition = true;
    std::string body = random.percent(70)
                           ? prefixed(context, random.between(1, 3))
                           : term(context, random.between(2, 3));
    inDefinition = false;
    return concat({"def ", callee(context.callable), "(", parameters,
                   ") = ", body, ";\n"});
  }

  std::string initial(Context context) {
    if (random.percent(8))
      return ring(context);
    if (random.percent(10) && !lowerable)
      return rearrangements(context);
    std::string restriction;
    if (random.percent(50))
      restriction = concat({"new ", bind(context, {anySort()}), "."});
    unsigned budget = random.between(3, 6);
    if (random.percent(15))
      return restriction + term(context, budget);
    if (random.percent(40))
      return restriction + parallel(context, budget);
    return concat({restriction, "(", handshake(context, budget, " | "), " | ",
                   term(context, random.below(2)), ")"});
  }

  /// Two ways to one state, by the laws that hold outside prefixes.
  std::string rearrangements(const Context &context) {
    std::string setting =
        random.pick<std::string>({"@", "@", "@", "(@ + tau)", "!@"});
    std::string first = term(context, random.between(1, 2));
    std::string second = term(context, 1);
    std::string variant = random.pick<std::string>(
        {"(#2 | #1)", "(#1 | (0 | #2))", "new unused.(#1 | #2)",
         "([a = a]#2 | [a != a]tau | #1)", "(#1 | ([a != a]tau + #2))"});
    std::string choice = concat({"tau.", replace(setting, "@", "(#1 | #2)"),
                                 " + tau.", replace(setting, "@", variant)});
    return replace(replace(choice, "#1", first), "#2", second);
  }

  std::string term(const Context &context, unsigned budget) {
    if (budget == 0)
      return random.percent(inDefinition ? 75 : 35) ? call(context) : "0";
    bool mayFork = !(lowerable && context.isSummand);
    unsigned choice = random.below(100);
    if (choice < 14 && budget > 1)
      return sum(context, budget);
    if (choice < 24 && budget > 1 && mayFork)
      return parallel(context, budget);
    if (choice >= 24 && choice < 32)
      return restricted(context, budget);
    if (choice >= 32 && choice < 38 && mayFork)
      return replicated(context, budget);
    if (choice >= 38 && choice < 50 && !lowerable)
      return matched(context, budget);
    if (choice >= 50 && choice < 58 && context.callable > 0)
      return call(context);
    return prefixed(context, budget);
  }

  std::string call(Context context) {
    if (context.callable == 0)
      return "0";
    size_t index = random.below(context.callable);
    std::string restrictions;
    std::string arguments = use(context, parameterSorts[index], restrictions);
    return concat({restrictions, callee(index), "(", arguments, ")"});
  }

  std::string prefixed(const Context &context, unsigned budget) {
    if (random.percent(12))
      return "tau" + continuation(context, budget);
    // The oldest name is mostly a constant, on which nothing blocks.
    Name channel =
        random.percent(30) ? context.names.front() : recentName(context.names);
    return random.percent(50) ? input(context, channel, budget)
                              : output(context, channel, budget);
  }

  std::string continuation(Context context, unsigned budget) {
    context.callable = context.callableIfGuarded;
    context.isSummand = false;
    std::string body = term(context, budget - 1);
    return body == "0" ? "" : "." + body;
  }

  std::vector<Sort> message(const Name &channel) {
    return payload(!lowerable && random.percent(6) ? anySort() : channel.sort);
  }

  std::string input(Context context, const Name &channel, unsigned budget) {
    std::string binders = bind(context, message(channel));
    return concat({channel.spelling, binders.empty() ? "" : "(" + binders + ")",
                   continuation(context, budget)});
  }

  std::string output(Context context, const Name &channel, unsigned budget) {
    std::string restrictions;
    std::string objects = use(context, message(channel), restrictions);
    return concat({restrictions, channel.spelling, "<", objects, ">",
                   continuation(context, budget)});
  }

  std::string handshake(const Context &context, unsigned budget,
                        const std::string &separator) {
    Name channel = recentName(context.names);
    return concat({"(", output(context, channel, std::max(budget / 2, 1U)),
                   separator, input(context, channel, (budget + 1) / 2), ")"});
  }

  std::string sum(Context context, unsigned budget) {
    context.isSummand = true;
    unsigned share = random.between(1, budget - 1);
    return concat(
        {"(", term(context, share), " + ", term(context, budget - share), ")"});
  }

  /// Recursion through `|` or `!` mostly makes a process grow.
  void curbRecursion(Context &context) {
    if (inDefinition && random.percent(85))
      context.callable = context.callableIfGuarded = 0;
  }

  std::string parallel(Context context, unsigned budget) {
    curbRecursion(context);
    context.isSummand = false;
    if (random.percent(15)) {
      std::string twin = term(context, budget / 2);
      return concat({"(", twin, " | ", twin, " | ",
                     random.percent(50) ? twin : term(context, 1), ")"});
    }
    unsigned share = random.between(1, budget - 1);
    return concat(
        {"(", term(context, share), " | ", term(context, budget - share), ")"});
  }

  std::string restricted(Context context, unsigned budget) {
    std::vector<Sort> sorts = {anySort()};
    if (random.percent(25))
      sorts.push_back(anySort());
    return concat({"new ", bind(context, sorts), ".", term(context, budget)});
  }

  std::string replicated(Context context, unsigned budget) {
    curbRecursion(context);
    context.isSummand = false;
    if (random.percent(35))
      return "!" + handshake(context, 2, " + ");
    if (random.percent(20))
      return "!" + (random.percent(50) ? parallel(context, 2) : call(context));
    return "!" + term(context, random.percent(50) ? 1 : budget);
  }

  std::string matched(const Context &context, unsigned budget) {
    return concat({"[", recentName(context.names).spelling,
                   random.percent(50) ? " = " : " != ",
                   random.pick(context.names).spelling, "]",
                   term(context, budget)});
  }

  /// Copies of one random term, each between two neighbouring private names.
  std::string ring(Context context) {
    context.names.push_back({"left", Sort::Plain});
    context.names.push_back({"right", Sort::Plain});
    std::string node = random.percent(50) ? handshake(context, 2, " + ")
                                          : prefixed(context, 2);
    unsigned size = random.between(2, 3);
    std::vector<std::string> links;
    std::vector<std::string> nodes;
    for (unsigned i = 0; i < size; ++i)
      links.push_back("ring" + std::to_string(i));
    for (unsigned i = 0; i < size; ++i)
      nodes.push_back(replace(replace(node, "left", links[i]), "right",
                              links[(i + 1) % size]));
    random.shuffle(nodes);
    return concat(
        {"new ", llvm::join(links, ", "), ".(", llvm::join(nodes, " | "), ")"});
  }

  static std::string replace(llvm::StringRef text, llvm::StringRef from,
                             llvm::StringRef to) {
    llvm::SmallVector<llvm::StringRef> parts;
    text.split(parts, from);
    return llvm::join(parts, to);
  }

  Random &random;
  bool lowerable;
  std::vector<std::vector<Sort>> parameterSorts;
  bool inDefinition = false;
  unsigned privateCount = 0;
};

} // namespace

std::string randomProcess(Random &random) {
  return ProcessGenerator(random, /*lowerable=*/false).file();
}

std::string randomLowerableProcess(Random &random) {
  return ProcessGenerator(random, /*lowerable=*/true).file();
}

} // namespace rtmpi::test
