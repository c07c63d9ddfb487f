// An assertion as a formula of mCRL2's modal µ-calculus.
//
// A path is written from left to right. It stays a regular formula until it
// must remember something: a capture opens a quantifier, and a loop or a choice
// that has a capture or a memory opens a fixed point. What follows is written
// once, inside those brackets.
//
// A pool extrudes a name again once the model has forgotten it, and the logic
// does not. So no step extrudes the value of a variable that has occurred. A
// captured name always has, and for a quantified one the path remembers it.

#include "Backend/Mcrl2/Actions.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using claim::NodeId;
using claim::VariableId;
using Role = ActionWriter::Role;

namespace {

/// Counts the captures that can be known at once.
unsigned countCaptures(const claim::Formula &formula, NodeId id) {
  const auto &[kind, operands, items, loc] = formula[id];
  unsigned count = llvm::count_if(items, [](const claim::Item &item) {
    return item.kind == claim::Item::Capture;
  });
  bool adds =
      kind == Kind::Sequence || kind == Kind::Box || kind == Kind::Diamond;
  for (NodeId operand : operands) {
    unsigned own = countCaptures(formula, operand);
    count = adds ? count + own : std::max(count, own);
  }
  return count;
}

bool mayBeEmpty(const claim::Formula &formula, NodeId path) {
  const claim::Node &node = formula[path];
  auto test = [&](NodeId each) { return mayBeEmpty(formula, each); };
  return node.kind == Kind::Sequence
             ? llvm::all_of(node.operands, test)
             : node.kind == Kind::Star || llvm::any_of(node.operands, test);
}

/// A modality, written up to some point of its path.
struct Walk {
  Walk branch() const { return {isBox, captured, memory}; }
  std::string quantifier() const { return isBox ? "forall " : "exists "; }
  std::string junction() const { return isBox ? " && " : " || "; }
  void flush() {
    if (!regular.empty())
      text += (isBox ? "[" : "<") + join(std::exchange(regular, {}), " . ") +
              (isBox ? "] " : "> ");
  }
  void open(const std::string &start) {
    flush();
    text += "(" + start;
    ++openCount;
  }
  std::string finish(const std::string &formula) {
    flush();
    return text + formula + std::string(openCount, ')');
  }
  /// Ends by going back to a fixed point. `values` precede those of the memory.
  std::string repeat(const std::string &name, Texts values = {}) {
    llvm::append_range(values, llvm::make_second_range(memory));
    return finish(applied(name, values));
  }

  bool isBox = true;
  std::vector<VariableId> captured = {};
  /// Whether each variable has occurred. A first entry without a variable
  /// counts the visible actions.
  std::vector<std::pair<VariableId, std::string>> memory = {};
  /// Whether the path so far ends in any number of silent steps.
  bool hasWaited = false;
  std::string text = {};
  Texts regular = {};
  size_t openCount = 0;
};

struct FormulaWriter {
  std::string write() {
    Texts quiet{"tau"};
    for (const std::string &channel : assertion.hidden)
      if (llvm::is_contained(actions.names, channel))
        quiet.push_back(actions.showing(channel, Role::Channel));
    silent = anyOf(quiet);
    Walk walk;
    if (assertion.depth)
      walk.memory.emplace_back(VariableId(), "0");
    for (uint32_t i = 0; i < formula.quantifiedCount; ++i) {
      walk.open("forall " + actions.variables[VariableId(i)] + ": Name . ");
      if (actions.extrudes())
        walk.memory.emplace_back(VariableId(i), "false");
    }
    return walk.finish(write(formula.root, walk.branch()));
  }

  std::string write(NodeId id, Walk walk) {
    const claim::Node &node = formula[id];
    Texts parts;
    switch (node.kind) {
    case Kind::True:
    case Kind::False:
      return node.kind == Kind::True ? "true" : "false";
    case Kind::Equal:
    case Kind::Unequal:
      return "val(" + actions.namesOf(node.items[0]).front() +
             (node.kind == Kind::Equal ? " == " : " != ") +
             actions.namesOf(node.items[1]).front() + ")";
    case Kind::Stuck:
      return "[true] false";
    case Kind::Diverges: {
      Walk loop{.isBox = false};
      std::string name = openFixedPoint(true, loop);
      step(silent, loop);
      return loop.repeat(name);
    }
    case Kind::Inevitably: {
      walk.isBox = true;
      std::string name = openFixedPoint(false, walk);
      walk.text += "<true> true && ";
      step(anyOf({silent, "!" + actions.matching(node.operands[0])}), walk);
      return walk.repeat(name);
    }
    case Kind::Forever:
      walk.isBox = false;
      addRounds(node.operands[0], openFixedPoint(true, walk), walk, parts);
      return walk.finish(anyOf(parts));
    case Kind::Not:
    case Kind::And:
    case Kind::Or:
    case Kind::Implies:
      for (NodeId operand : node.operands)
        parts.push_back(write(operand, walk));
      if (node.kind == Kind::Not || node.kind == Kind::Implies)
        parts.front() = "!(" + parts.front() + ")";
      return node.kind == Kind::And ? allOf(parts) : anyOf(parts);
    default:
      return writeModality(node, walk);
    }
  }

  std::string writeModality(const claim::Node &node, Walk &walk) {
    walk.isBox = node.kind != Kind::Diamond && node.kind != Kind::Possibly;
    if (node.kind != Kind::Box && node.kind != Kind::Diamond)
      follow(anySequence, walk);
    if (node.kind != Kind::Always)
      follow(node.operands.front(), walk);
    if (node.kind == Kind::Never || node.kind == Kind::Possibly)
      return walk.finish(walk.isBox ? "false" : "true");
    if (Kind last = formula[node.operands.back()].kind;
        last != Kind::True && last != Kind::False)
      wait(walk);
    return walk.finish(write(node.operands.back(), walk.branch()));
  }

  /// Where a round may be empty, each of its parts can serve as a round
  /// instead.
  void addRounds(NodeId path, const std::string &name, const Walk &walk,
                 Texts &rounds) {
    if (mayBeEmpty(formula, path)) {
      for (NodeId operand : formula[path].operands)
        addRounds(operand, name, walk, rounds);
      return;
    }
    Walk round = walk.branch();
    follow(path, round);
    rounds.push_back(round.repeat(name));
  }

  void follow(NodeId path, Walk &walk) {
    const auto &[kind, operands, items, loc] = formula[path];
    if (formula.isSingleAction(path))
      return followAction(path, walk);
    if (kind == Kind::Sequence) {
      for (NodeId operand : operands)
        follow(operand, walk);
      return;
    }
    bool isStar = kind == Kind::Star;
    walk.hasWaited =
        isStar && walk.memory.empty() && formula.isSingleAction(operands[0]);
    if (walk.hasWaited) {
      bool hasSilent = silent == "tau" && actions.admitsTau(operands[0]);
      return stepRepeatedly(
          anyOf({hasSilent ? "false" : silent, actions.matching(operands[0])}),
          walk);
    }

    // A choice comes back to its fixed point once, with `done` set.
    bool isRegular = walk.memory.empty() && countCaptures(formula, path) == 0;
    std::string done = isRegular || isStar ? "" : actions.identifier("done");
    std::string name =
        isRegular
            ? ""
            : openFixedPoint(walk.isBox, walk,
                             Texts(isStar ? 0 : 1, done + ": Bool = false"));
    Texts parts;
    for (NodeId operand : operands) {
      Walk part = walk.branch();
      follow(operand, part);
      parts.push_back(isRegular
                          ? "(" + join(part.regular, " . ") + ")"
                          : part.repeat(name, Texts(isStar ? 0 : 1, "true")));
    }
    if (isRegular)
      return walk.regular.push_back(isStar ? parts[0] + "*"
                                           : "(" + join(parts, " + ") + ")");
    if (isStar) {
      walk.text += parts[0] + walk.junction();
      return;
    }
    StringRef given = walk.isBox ? ") => " : ") && ";
    walk.text += "(val(!" + done + given.str() +
                 (walk.isBox ? allOf(parts) : anyOf(parts)) + ")" +
                 walk.junction();
    walk.open("val(" + done + given.str());
  }

  void followAction(NodeId action, Walk &walk) {
    wait(walk);
    walk.hasWaited = false;
    std::vector<VariableId> captured;
    for (const claim::Item &item : formula[action].items)
      if (item.kind == claim::Item::Capture)
        walk.open(walk.quantifier() +
                  actions.variables[captured.emplace_back(item.variable)] +
                  ": Name . ");
    Texts conditions{actions.matching(action, /*bindsCaptures=*/false)};
    if (silent != "tau" || actions.admitsTau(action))
      conditions.push_back("!" + silent);
    if (assertion.depth)
      conditions.push_back("val(" + (walk.memory.front().second += " + 1") +
                           " <= " + std::to_string(*assertion.depth) + ")");
    step(allOf(conditions), walk);
    if (actions.extrudes())
      llvm::append_range(walk.captured, captured);
  }

  void wait(Walk &walk) {
    if (std::exchange(walk.hasWaited, true))
      return;
    if (silent == "tau")
      return walk.regular.push_back("tau*");
    if (walk.memory.empty())
      return stepRepeatedly(silent, walk);
    std::string name = openFixedPoint(walk.isBox, walk);
    Walk round = walk.branch();
    step(silent, round);
    walk.text += round.repeat(name) + walk.junction();
  }

  void step(const std::string &action, Walk &walk) {
    Texts conditions{action};
    for (VariableId variable : walk.captured)
      conditions.push_back(
          "!" + actions.showing(actions.variables[variable], Role::Extruded));
    for (auto &[variable, seen] : walk.memory) {
      if (!variable.isValid())
        continue;
      const std::string &name = actions.variables[variable];
      std::string now = actions.identifier("seen");
      std::string shows = actions.showing(name, Role::Any);
      walk.open(walk.quantifier() + now + ": Bool . ");
      conditions.push_back(
          "!" +
          allOf({"val(" + seen + ")", actions.showing(name, Role::Extruded)}));
      conditions.push_back(
          anyOf({allOf({shows, "val(" + now + ")"}),
                 allOf({"!" + shows, "val(" + now + " == " + seen + ")"})}));
      seen = now;
    }
    walk.regular.push_back(allOf(conditions));
  }

  /// The walk must have no memory.
  void stepRepeatedly(const std::string &action, Walk &walk) {
    step(action, walk);
    std::string &last = walk.regular.back();
    last = (last.front() == '!' ? "(" + last + ")" : last) + "*";
  }

  std::string openFixedPoint(bool isGreatest, Walk &walk,
                             Texts parameters = {}) {
    for (auto &[variable, value] : walk.memory) {
      std::string name =
          actions.identifier(variable.isValid() ? "seen" : "taken");
      parameters.push_back(name +
                           (variable.isValid() ? ": Bool = " : ": Nat = ") +
                           std::exchange(value, name));
    }
    std::string name = actions.identifier("X");
    walk.open((isGreatest ? "nu " : "mu ") + applied(name, parameters) + " . ");
    return name;
  }

  const claim::Formula &formula;
  NodeId anySequence;
  ActionWriter actions;
  const claim::Assertion &assertion;
  std::string silent = "tau";
};

} // namespace

unsigned rtmpi::countBoundNames(const claim::Formula &formula) {
  return formula.quantifiedCount + countCaptures(formula, formula.root);
}

void rtmpi::writeMcrl2Formula(const claim::Assertion &assertion,
                              const Vocabulary &declared, raw_ostream &out) {
  out << (assertion.isRefutation
              ? "% The claim of a refutation: false is expected.\n"
              : "% The claim of an assertion: true is expected.\n");
  claim::Formula formula = assertion.formula;
  NodeId any = formula.nodes.add({Kind::Any});
  FormulaWriter writer{formula,
                       formula.nodes.add({Kind::Star, {any}}),
                       {formula, declared},
                       assertion};
  out << wrapped(writer.write(), 2);
}
