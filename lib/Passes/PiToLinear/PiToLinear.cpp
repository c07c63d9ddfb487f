// A process as a linear process, in rounds.
//
// 1. Start the components of `init` (Step.cpp).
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

#include "Passes/PiToLinear/Layout.h"
#include "Support/Bounds.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::linear;
using pi::TermKind;

namespace {

/// A visible output, with one choice of which objects are private, and which of
/// those are equal.
struct Output {
  Summand summand;
  std::vector<Operand> extruded = {};
};

/// The variable is a pool name that differs from the earlier variables, and
/// that no register holds.
Expression isFreshInPool(uint32_t variable, const Layout &layout) {
  Expression name{Expression::Variable, variable}, isPooled = truth(false);
  for (const Expression &value : layout.publicValues(layout.poolOrigin()))
    isPooled.operands.push_back(equal(name, value));
  std::vector<Expression> conditions{
      layout.options.poolSize == 1 ? isPooled.operands.front() : isPooled};
  for (uint32_t earlier = 0; earlier < variable; ++earlier)
    conditions.push_back(
        negation(equal(name, {Expression::Variable, earlier})));
  for (const Component &component : layout.components)
    for (const Register &each : component.registers)
      if (each.origins.test(layout.poolOrigin()))
        conditions.push_back(
            negation(equal({Expression::Parameter, each.parameter}, name)));
  layout.budget.spend(20 * (conditions.size() + layout.options.poolSize));
  return allOf(std::move(conditions));
}

/// Gives each of `cases` one more object, and splits it by what that is:
/// public, or extruded earlier in the tuple, or extruded now.
std::vector<Output> addObject(ArrayRef<Output> cases, const Operand &object,
                              StringRef spelling, const Layout &layout) {
  std::vector<Output> longer;
  for (const Output &output : cases) {
    auto addCase = [&](const Expression &condition, Label::Object shown) {
      Expression both = allOf({output.summand.condition, condition});
      if (both.isFalse() ||
          !layout.budget.spend(200 + 20 * output.summand.label.objects.size()))
        return false;
      Summand &summand = longer.emplace_back(output).summand;
      summand.condition = std::move(both);
      summand.label.objects.push_back(std::move(shown));
      return true;
    };
    addCase(layout.isPublic(object), {object.value});
    std::vector<Expression> isNew{negation(layout.isPublic(object))};
    uint32_t count = output.extruded.size();
    for (uint32_t i = 0; i < count; ++i) {
      Expression same = areEqual(object, output.extruded[i]);
      addCase(same, {{Expression::Variable, i}});
      isNew.push_back(negation(same));
    }
    if (count == layout.options.poolSize || allOf(isNew).isFalse())
      continue;
    isNew.push_back(isFreshInPool(count, layout));
    if (addCase(allOf(isNew), {{Expression::Variable, count}, true})) {
      auto &[summand, extruded] = longer.back();
      summand.variables.push_back(spelling.str());
      extruded.push_back(object);
      extruded.back().origins.intersectWithComplement(layout.publicOrigins);
    }
  }
  return longer;
}

struct Offer {
  const Place *place;
  Firing firing;
  /// Orders the components by their first offers.
  size_t rank;
};

Expression isAt(const Place &place) {
  return equal({Expression::Parameter, place.component->parameter},
               place.point);
}

/// LTSmin needs two parameters, and mcrl22lps removes those that never change.
/// So a lone parameter that does change gets a twin.
void pad(Process &process) {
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

struct Lowering {
  /// Runs rounds until the layout is complete. With `mayHurry`, it closes the
  /// flows once a round has only widened slots. It returns false if the layout
  /// grows further after that, because plain rounds may find the rest in
  /// another order, and the order shows in the output.
  bool runRounds(bool mayHurry) {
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

  Expected<Process> finish() {
    if (layout.multiplying.isValid() && !options.copies) {
      diagnostics.error(module[layout.multiplying].loc,
                        "this component may be started again and again, so "
                        "--strategy=structural needs --copies=N");
      diagnostics.note("N copies of it can then be live at once; a step that "
                       "needs one more leads to 'truncated'");
      return alreadyReported();
    }
    if (terms.tooDeep.isValid()) {
      diagnostics.error(module[terms.tooDeep].loc,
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

  void runRound() {
    layout.beginRound();
    std::deque<Node> points{terms.unfoldPoint(module.init, {}, {}, nullptr)};
    Effect start = effectOf(Replacement(nullptr, {&points.front()}), layout);
    for (auto &[parameter, value] : start.assignments)
      layout.process.parameters[parameter].initial = std::move(value);

    offers.clear();
    offersOn.clear();
    llvm::DenseMap<const Component *, size_t> ranks;
    // The steps add places while this loop runs.
    for (size_t i = 0; i < layout.places.size() && !budget.isSpent(); ++i) {
      const Place &place = layout.places[i];
      std::vector<Operand> names;
      std::vector<Expression> outcomes;
      for (const Slot &slot : place.slots)
        if (slot.sort == Sort::Value)
          names.push_back(layout.read(slot));
        else
          outcomes.push_back(layout.read(slot).value);
      points.push_back(terms.unfoldPoint(place.term, names, outcomes, &place));
      for (Firing &firing : terms.firingsOf(points.back())) {
        size_t rank =
            ranks.insert({place.component, ranks.size()}).first->second;
        addAlone(offers.emplace_back(Offer{&place, std::move(firing), rank}));
        addMeetings(offers.size() - 1);
      }
    }
  }

  void addAlone(const Offer &offer) {
    Summand summand = begin(offer);
    const Node &prefix = *offer.firing.prefix;
    if (offer.firing.isSilent())
      return add(std::move(summand), fire(offer));
    Operand channel = terms.channelOf(prefix);
    if (layout.isPublic(channel).isFalse())
      return;
    if (prefix.kind == TermKind::Input) {
      summand.label.kind = ActionKind::Input;
      return addInput(offer, channel, std::move(summand));
    }
    summand.label = {ActionKind::Output, channel.value};
    summand.condition = allOf({summand.condition, layout.isPublic(channel)});
    std::vector<Output> cases{{std::move(summand)}};
    std::vector<Operand> objects = terms.objectsOf(prefix);
    for (auto [object, name] : llvm::zip(objects, module[prefix.term].names))
      cases = addObject(cases, object, module[name].spelling, layout);
    for (Output &output : cases)
      add(std::move(output.summand), fire(offer), output.extruded);
  }

  void addInput(const Offer &offer, const Operand &channel, Summand summand) {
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
      add(std::move(instance), fire(offer, received));
    };
    if (!received.empty())
      return addOn(channel.value, layout.isPublic(channel));
    for (uint32_t origin : channel.origins)
      for (const Expression &name : layout.publicValues(origin))
        addOn(name, equal(channel.value, name));
  }

  /// Lets an offer meet the earlier ones whose channels may be the same.
  void addMeetings(size_t position) {
    const Offer &offer = offers[position];
    const Node &prefix = *offer.firing.prefix;
    if (offer.firing.isSilent())
      return;
    bool sends = prefix.kind == TermKind::Output;
    llvm::SparseBitVector<> earlier;
    Operand channel = terms.channelOf(prefix);
    for (uint32_t origin : channel.origins) {
      earlier |= offersOn[{!sends, origin}];
      offersOn[{sends, origin}].set(position);
    }
    std::vector<std::pair<size_t, size_t>> partners;
    for (size_t other : earlier)
      if (budget.spend(1) && offers[other].rank != offer.rank)
        partners.emplace_back(offers[other].rank, other);
    llvm::sort(partners);
    for (auto [rank, other] : partners) {
      const Offer &sender = offers[sends ? position : other];
      const Offer &receiver = offers[sends ? other : position];
      Expression meets = terms.meet(sender.firing, receiver.firing);
      if (meets.isFalse())
        continue;
      Summand summand = begin(sender);
      summand.comment += " meets " + begin(receiver).comment;
      summand.condition =
          allOf({isAt(*sender.place), isAt(*receiver.place), meets});
      std::vector<Operand> sent = terms.objectsOf(*sender.firing.prefix);
      add(std::move(summand), {fire(sender), fire(receiver, sent)});
    }
  }

  Summand begin(const Offer &offer) {
    Summand summand;
    summand.comment = offer.place->component->name + ": " +
                      terms.describe(offer.firing.prefix->term);
    if (offer.firing.receiver)
      summand.comment +=
          " meets " + terms.describe(offer.firing.receiver->term);
    summand.condition = allOf({isAt(*offer.place), offer.firing.condition});
    return summand;
  }

  Replacement fire(const Offer &offer, ArrayRef<Operand> received = {}) {
    const Firing &firing = offer.firing;
    std::vector<const Node *> parts{&continuations.emplace_back(
        terms.unfoldContinuation(*firing.prefix, received, offer.place))};
    if (firing.receiver)
      parts.push_back(&continuations.emplace_back(terms.unfoldContinuation(
          *firing.receiver, terms.objectsOf(*firing.prefix), offer.place)));
    llvm::append_range(parts, firing.rest);
    return {offer.place, std::move(parts)};
  }

  void add(Summand summand, ArrayRef<Replacement> step,
           ArrayRef<Operand> extruded = {}) {
    if (summand.condition.isFalse() || !budget.spend(500))
      return;
    auto [assignments, overflows] = effectOf(step, layout, extruded);
    continuations.clear();
    Summand cutOff = summand;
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

  const pi::Module &module;
  const LinearOptions &options;
  Diagnostics &diagnostics;
  Budget budget{bounds::linearWork};
  Terms terms{module, diagnostics, budget};
  Layout layout{terms, options, budget};
  /// Holds the continuations of the step in hand.
  std::deque<Node> continuations = {};
  /// Those of this round, and their positions by whether they send and by each
  /// origin of their channel.
  std::vector<Offer> offers = {};
  std::map<std::pair<bool, uint32_t>, llvm::SparseBitVector<>> offersOn = {};
};

} // namespace

Expected<Process> rtmpi::lowerToLinear(const pi::Module &module,
                                       const LinearOptions &options,
                                       Diagnostics &diagnostics) {
  if (Lowering quick{module, options, diagnostics};
      quick.runRounds(/*mayHurry=*/true))
    return quick.finish();
  Lowering plain{module, options, diagnostics};
  plain.runRounds(/*mayHurry=*/false);
  return plain.finish();
}
