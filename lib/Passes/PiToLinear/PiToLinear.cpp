// A process as a linear process, in rounds.
//
// 1. Start the components of `init` (Step.h).
// 2. For each place that some step enters, unfold its point and find its
//    firings (Unfolding.h).
// 3. Write a summand for each firing that needs no partner, and for each output
//    and input of two components whose channels may be equal.
// 4. If that stored a value or entered a place that the layout (Layout.h) did
//    not allow for, start again. Otherwise the layout is an invariant of the
//    summands, and all that was folded by it was folded rightly.
//
// So the flow analysis and the translation are one piece of code, and it tells
// the instances of a definition apart. The nearest prior work is that of
// Khomenko, Meyer and Hüchting on Petri nets (arXiv 1309.0717).

#include "Passes/PiToLinear/PiToLinear.h"

#include "Passes/PiToLinear/Step.h"
#include "Support/Bounds.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::linear;
using pi::TermKind;

namespace {

struct Offer {
  const Place *place;
  Firing firing;
  /// Orders the components by their first offers.
  size_t rank;
};

class Lowering {
public:
  Lowering(const pi::Module &module, const LinearOptions &options,
           Diagnostics &diagnostics)
      : module(module), options(options), diagnostics(diagnostics),
        terms(module, diagnostics, budget), unfolder(terms, budget),
        layout(terms, options, budget) {}

  /// Runs rounds until the layout is complete. With `mayHurry`, it closes the
  /// flows once a round has only widened slots. It returns false if the layout
  /// grows further after that, because plain rounds may find the rest in
  /// another order, and the order shows in the output.
  bool runRounds(bool mayHurry);
  Expected<Process> finish();

private:
  void runRound();
  Node unfold(const Place &place);
  void addAlone(const Offer &offer);
  void addInput(const Offer &offer, const Operand &channel, Summand summand);
  void addMeeting(const Offer &sender, const Offer &receiver);
  void addMeetings(size_t position);

  Summand begin(const Offer &offer);
  /// Adds the component of `offer` to `step`.
  Step fire(Step step, const Offer &offer, ArrayRef<Operand> received = {});
  void add(Summand summand, Step step);

  const pi::Module &module;
  const LinearOptions &options;
  Diagnostics &diagnostics;
  Budget budget{bounds::linearWork};
  Terms terms;
  Unfolder unfolder;
  Layout layout;
  /// Holds the continuations of the step in hand.
  std::deque<Node> continuations;
  /// Those of this round, and their positions by whether they send and by each
  /// origin of their channel.
  std::vector<Offer> offers;
  std::map<std::pair<bool, uint32_t>, llvm::SparseBitVector<>> offersOn;
};

} // namespace

static Expression isAt(const Place &place) {
  return equal({Expression::Parameter, place.component->parameter},
               place.point);
}

Summand Lowering::begin(const Offer &offer) {
  Summand summand;
  summand.comment = offer.place->component->name + ": " +
                    terms.describe(offer.firing.prefix->term);
  if (offer.firing.receiver)
    summand.comment += " meets " + terms.describe(offer.firing.receiver->term);
  summand.condition = allOf({isAt(*offer.place), offer.firing.condition});
  return summand;
}

Step Lowering::fire(Step step, const Offer &offer, ArrayRef<Operand> received) {
  const Firing &firing = offer.firing;
  std::vector<const Node *> parts{&continuations.emplace_back(
      unfolder.unfoldContinuation(*firing.prefix, received, offer.place))};
  if (firing.receiver)
    parts.push_back(&continuations.emplace_back(unfolder.unfoldContinuation(
        *firing.receiver, unfolder.objectsOf(*firing.prefix), offer.place)));
  llvm::append_range(parts, firing.rest);
  step.replace(offer.place, parts);
  return step;
}

void Lowering::add(Summand summand, Step step) {
  if (summand.condition.isFalse() || !budget.spend(500))
    return;
  Assignments assignments = step.finish();
  continuations.clear();
  Summand cutOff = summand;
  Expression overflows = step.overflows();
  summand.condition = allOf({summand.condition, negation(overflows)});
  summand.assignments = std::move(assignments);
  if (!summand.condition.isFalse())
    layout.process.summands.push_back(std::move(summand));
  cutOff.condition = allOf({cutOff.condition, overflows});
  if (cutOff.condition.isFalse())
    return;
  // With every component idle, no other summand needs to test for overflow.
  cutOff.comment += ", when the copies have run out";
  const std::vector<Parameter> &parameters = layout.process.parameters;
  for (uint32_t i = 0; i < parameters.size() && budget.spend(20); ++i)
    cutOff.assignments.emplace_back(
        i, i == layout.overflow ? truth(true) : blankOf(parameters[i].sort));
  layout.process.summands.push_back(std::move(cutOff));
}

void Lowering::addInput(const Offer &offer, const Operand &channel,
                        Summand summand) {
  std::vector<Operand> received;
  for (pi::NameId binder : module[offer.firing.prefix->term].names) {
    Expression variable{Expression::Variable,
                        static_cast<uint32_t>(received.size())};
    received.push_back({variable, layout.publicOrigins});
    summand.variables.push_back(module[binder].spelling);
    summand.label.objects.push_back({variable});
  }
  auto addOn = [&](const Expression &name, const Expression &condition) {
    Summand instance = summand;
    instance.label.channel = name;
    instance.condition = allOf({summand.condition, condition});
    add(std::move(instance), fire(Step(layout), offer, received));
  };
  if (!received.empty())
    return addOn(channel.value, layout.isPublic(channel));
  for (uint32_t origin : channel.origins)
    for (const Expression &name : layout.publicValues(origin))
      addOn(name, equal(channel.value, name));
}

void Lowering::addAlone(const Offer &offer) {
  Summand summand = begin(offer);
  const Node &prefix = *offer.firing.prefix;
  if (offer.firing.isSilent())
    return add(std::move(summand), fire(Step(layout), offer));
  Operand channel = unfolder.channelOf(prefix);
  if (layout.isPublic(channel).isFalse())
    return;
  if (prefix.kind == TermKind::Input) {
    summand.label.kind = ActionKind::Input;
    return addInput(offer, channel, std::move(summand));
  }
  summand.label = {ActionKind::Output, channel.value};
  summand.condition = allOf({summand.condition, layout.isPublic(channel)});
  std::vector<Output> cases{{std::move(summand)}};
  std::vector<Operand> objects = unfolder.objectsOf(prefix);
  for (auto [object, name] : llvm::zip(objects, module[prefix.term].names))
    cases = addObject(cases, object, module[name].spelling, layout);
  for (Output &output : cases)
    add(std::move(output.summand),
        fire(Step(layout, std::move(output.extruded)), offer));
}

void Lowering::addMeeting(const Offer &sender, const Offer &receiver) {
  Expression meets = unfolder.meet(sender.firing, receiver.firing);
  if (meets.isFalse())
    return;
  Summand summand = begin(sender);
  summand.comment += " meets " + begin(receiver).comment;
  summand.condition =
      allOf({isAt(*sender.place), isAt(*receiver.place), meets});
  add(std::move(summand), fire(fire(Step(layout), sender), receiver,
                               unfolder.objectsOf(*sender.firing.prefix)));
}

/// Lets an offer meet the earlier ones whose channels may be the same.
void Lowering::addMeetings(size_t position) {
  const Offer &offer = offers[position];
  const Node &prefix = *offer.firing.prefix;
  if (offer.firing.isSilent())
    return;
  bool sends = prefix.kind == TermKind::Output;
  llvm::SparseBitVector<> earlier;
  Operand channel = unfolder.channelOf(prefix);
  for (uint32_t origin : channel.origins) {
    earlier |= offersOn[{!sends, origin}];
    offersOn[{sends, origin}].set(position);
  }
  std::vector<std::pair<size_t, size_t>> partners;
  for (size_t other : earlier)
    if (budget.spend(1) && offers[other].rank != offer.rank)
      partners.emplace_back(offers[other].rank, other);
  llvm::sort(partners);
  for (auto [rank, other] : partners)
    addMeeting(offers[sends ? position : other],
               offers[sends ? other : position]);
}

Node Lowering::unfold(const Place &place) {
  std::vector<Operand> names;
  std::vector<Expression> outcomes;
  for (const Slot &slot : place.slots)
    if (slot.sort == Sort::Value)
      names.push_back(layout.read(slot));
    else
      outcomes.push_back(layout.read(slot).value);
  return unfolder.unfoldPoint(place.term, names, outcomes, &place);
}

void Lowering::runRound() {
  layout.beginRound();
  std::deque<Node> points{unfolder.unfoldPoint(module.init, {}, {}, nullptr)};
  Step start(layout);
  start.replace(nullptr, &points.front());
  for (auto &[parameter, value] : start.finish())
    layout.process.parameters[parameter].initial = std::move(value);

  offers.clear();
  offersOn.clear();
  llvm::DenseMap<const Component *, size_t> ranks;
  // The steps add places while this loop runs.
  for (size_t i = 0; i < layout.places.size() && !budget.isSpent(); ++i) {
    const Place &place = layout.places[i];
    for (Firing &firing :
         unfolder.firingsOf(points.emplace_back(unfold(place)))) {
      size_t rank = ranks.insert({place.component, ranks.size()}).first->second;
      addAlone(offers.emplace_back(Offer{&place, std::move(firing), rank}));
      addMeetings(offers.size() - 1);
    }
  }
}

/// LTSmin needs two parameters, and mcrl22lps removes those that never change.
/// So a lone parameter that does change gets a twin.
static void pad(Process &process) {
  std::set<uint32_t> changing;
  for (const Summand &summand : process.summands)
    for (const auto &assignment : summand.assignments)
      changing.insert(assignment.first);
  if (changing.size() == 1) {
    Parameter twin = process.parameters[*changing.begin()];
    twin.spelling = "padding";
    for (Summand &summand : process.summands)
      if (!summand.assignments.empty())
        summand.assignments.emplace_back(
            process.parameters.size(),
            Expression(summand.assignments.front().second));
    process.parameters.push_back(std::move(twin));
  }
  while (process.parameters.size() < 2)
    process.parameters.push_back({"padding", Sort::Bool, truth(false)});
}

bool Lowering::runRounds(bool mayHurry) {
  bool hasHurried = false;
  for (layout.hasGrown = true; layout.hasGrown && !budget.isSpent();) {
    size_t extent = layout.extent();
    runRound();
    if (mayHurry && layout.hasGrown && layout.extent() == extent) {
      layout.closeFlows();
      hasHurried = true;
    }
    if (hasHurried && layout.extent() != extent)
      return false;
    if (layout.multiplying.isValid() && !options.copies)
      break;
  }
  return true;
}

Expected<Process> Lowering::finish() {
  if (layout.multiplying.isValid() && !options.copies) {
    diagnostics.error(module[layout.multiplying].loc,
                      "this component may be started again and again, so "
                      "--strategy=structural needs --copies=N");
    diagnostics.note("N copies of it can then be live at once; a step that "
                     "needs one more leads to 'truncated'");
    return alreadyReported();
  }
  if (unfolder.tooDeep.isValid()) {
    diagnostics.error(module[unfolder.tooDeep].loc,
                      "--strategy=structural cannot translate this term: it "
                      "lies under too many operators and calls without a "
                      "prefix between them");
    return alreadyReported();
  }
  if (budget.isSpent())
    return llvm::make_error<LimitError>(
        "the structural specification is too large to make",
        std::vector<std::string>{
            "it grows with the pairs of prefixes that can meet, with the "
            "matches in a sum, and with --copies and --names"});
  if (layout.overflow)
    layout.process.summands.push_back(
        {"A step needed more copies than --copies allows.",
         {},
         {Expression::Parameter, *layout.overflow},
         {.isTruncated = true},
         {}});
  pad(layout.process);
  return std::move(layout.process);
}

Expected<Process> rtmpi::lowerToLinear(const pi::Module &module,
                                       const LinearOptions &options,
                                       Diagnostics &diagnostics) {
  if (Lowering quick(module, options, diagnostics);
      quick.runRounds(/*mayHurry=*/true))
    return quick.finish();
  Lowering plain(module, options, diagnostics);
  plain.runRounds(/*mayHurry=*/false);
  return plain.finish();
}
