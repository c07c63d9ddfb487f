#include "Driver/Compare/Compare.h"

#include "Support/Places.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::equiv;

static size_t widthOf(StringRef text) {
  return TextPosition(text, text.end()).column - 1;
}

namespace {

using Actions = std::vector<const WitnessAction *>;

/// Sets actions in one column, and where they stand in another.
class ActionTable {
public:
  ActionTable(const Actions &actions, const Subject &subject) {
    constexpr size_t widestColumn = 40;
    for (const WitnessAction *action : actions)
      width = std::max(width, std::min(widthOf(action->text), widestColumn));
    for (const llvm::SourceMgr *sources : subject.sources)
      finders.emplace_back(*sources);
  }

  std::string lineOf(const WitnessAction &action) {
    std::string gap(width - std::min(width, widthOf(action.text)) + 2, ' ');
    for (PlaceFinder &finder : finders)
      if (auto place = finder.find(action.loc))
        return ("  " + action.text + gap + place->file + ":" +
                Twine(place->line) + "\n")
            .str();
    return "  " + action.text + '\n';
  }

private:
  std::vector<PlaceFinder> finders;
  size_t width = 0;
};

} // namespace

static void printTrace(const TraceWitness &trace, const Actions &actions,
                       unsigned side, const Subject &subject,
                       raw_ostream &out) {
  ActionTable table(actions, subject);
  out << (trace.path.empty() ? "at the start, " : "after\n");
  for (const WitnessAction &action : trace.path)
    out << table.lineOf(action);
  out << subject.names[side];
  // Frontend/Trace/TraceReader.cpp looks for these words.
  if (trace.last) {
    out << " can do\n" << table.lineOf(*trace.last);
  } else if (!trace.refused) {
    out << " can diverge (take silent steps for ever)\n";
  } else {
    out << " can come to rest (have no silent step)"
        << (trace.refused->empty() ? "\n" : " and refuse\n");
    for (const WitnessAction &action : *trace.refused)
      out << table.lineOf(action);
  }
  out << "and " << subject.names[1 - side] << " cannot\n";
  if (!trace.refusesEveryNewName)
    return;
  out << "in the refusal, each name other than a constant";
  for (const std::string &name : trace.heldNames)
    out << " or " << name;
  out << " stands for every such name\n";
}

Actions driver::actionsOf(const Witness &witness) {
  Actions actions;
  if (const auto *trace = std::get_if<TraceWitness>(&witness.evidence)) {
    for (const WitnessAction &action : trace->path)
      actions.push_back(&action);
    if (trace->last)
      actions.push_back(&*trace->last);
    if (trace->refused)
      for (const WitnessAction &action : *trace->refused)
        actions.push_back(&action);
    return actions;
  }
  const auto &formula = std::get<Formula>(witness.evidence);
  std::set<FormulaId> seen;
  for (SmallVector<FormulaId> pending{formula.root}; !pending.empty();) {
    FormulaId id = pending.pop_back_val();
    if (!seen.insert(id).second)
      continue;
    const FormulaNode &node = formula.nodes[id];
    if (node.kind == FormulaNode::Kind::Can)
      actions.push_back(&node.action);
    pending.append(node.operands.rbegin(), node.operands.rend());
  }
  return actions;
}

void driver::printWitness(const Comparison &comparison, const Subject &subject,
                          raw_ostream &out) {
  if (!comparison.witness) {
    out << "the witness is too large for --max-states and --max-memory\n";
    return;
  }
  const Witness &witness = *comparison.witness;
  Actions actions = actionsOf(witness);
  unsigned side = witness.side;
  if (const auto *trace = std::get_if<TraceWitness>(&witness.evidence))
    return printTrace(*trace, actions, side, subject, out);
  out << "this holds for " << subject.names[side] << " and not for "
      << subject.names[1 - side] << ":\n";
  for (const std::string &line : toLines(std::get<Formula>(witness.evidence)))
    out << "  " << line << '\n';

  llvm::erase_if(actions, [](auto *action) { return !action->loc.isValid(); });
  if (!actions.empty())
    out << "its actions stand at\n";
  ActionTable table(actions, subject);
  std::set<std::string> shown;
  for (const WitnessAction *action : actions)
    if (auto [line, isNew] = shown.insert(table.lineOf(*action)); isNew)
      out << *line;
}

std::string driver::describeRelation(const Subject &subject) {
  constexpr StringRef kinds[] = {"strongly", "divergence-preserving branching",
                                 "branching", "weakly"};
  std::string relation =
      kinds[static_cast<size_t>(subject.equivalence)].str() + " bisimilar";
  if (const std::optional<Refinement> &asked = subject.refinement) {
    std::string name =
        preorderNames[static_cast<size_t>(asked->preorder)].str();
    relation = asked->isMutual ? name + " equivalent" : "by " + name;
  }
  return subject.proviso.empty() ? relation : relation + " " + subject.proviso;
}

static bool coversDepth(const Comparison &comparison, const Subject &subject) {
  return comparison.verdict == Verdict::Undecided &&
         comparison.obstacle.empty() && subject.depth &&
         comparison.depthReached >= subject.depth;
}

std::string driver::describeObstacle(const Comparison &comparison,
                                     const Subject &subject) {
  if (coversDepth(comparison, subject))
    return "--depth=" + llvm::utostr(*subject.depth);
  return comparison.obstacle.empty() ? "states that are marked 'truncated'"
                                     : comparison.obstacle;
}

bool driver::isSuccess(const Comparison &comparison, const Subject &subject) {
  return comparison.verdict == Verdict::Equivalent ||
         (subject.isBounded && coversDepth(comparison, subject));
}

std::string driver::describeDepth(unsigned depth) {
  return "within " + counted(depth, "visible action");
}

std::string driver::boundedVerdict(StringRef fault, unsigned depth) {
  return "bounded: no " + fault.str() + " " + describeDepth(depth);
}

std::string driver::describeReach(const Comparison &comparison) {
  if (!comparison.depthReached)
    return "no difference found, but not even the silent steps at the start "
           "were all seen";
  if (comparison.depthReached == Comparison::everyDepth)
    return "no difference in the steps that were compared";
  return "no difference " + describeDepth(*comparison.depthReached);
}

void driver::printVerdict(const Comparison &comparison, const Subject &subject,
                          raw_ostream &out) {
  constexpr StringRef words[][2] = {{"equivalent: ", "refines: "},
                                    {"different: ", "violates: "},
                                    {"undecided: ", "undecided: "}};
  constexpr StringRef refines[] = {" refines ", " does not refine ",
                                   " may or may not refine "};
  constexpr StringRef are[] = {" are", " are not", " may or may not be"};
  const auto &[left, right] = subject.names;
  size_t i = static_cast<size_t>(comparison.verdict);
  std::string answer =
      (subject.isOneWay() ? left + refines[i].str() + right
                          : left + " and " + right + are[i].str()) +
      ' ' + describeRelation(subject) + '\n';
  if (subject.isBounded && coversDepth(comparison, subject)) {
    out << boundedVerdict("difference", *subject.depth) << "\nbeyond that, "
        << answer;
    return;
  }
  out << words[i][subject.isOneWay()] << answer;
  if (comparison.verdict == Verdict::Different)
    return printWitness(comparison, subject, out);
  if (comparison.verdict == Verdict::Undecided)
    out << describeReach(comparison) << '\n'
        << "states seen: " << comparison.stateCounts[0] << " of " << left
        << ", " << comparison.stateCounts[1] << " of " << right << '\n'
        << "stopped by: " << describeObstacle(comparison, subject) << '\n';
  if (!comparison.proof.empty())
    out << comparison.proof << '\n';
}
