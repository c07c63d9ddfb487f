// `rtmpi run --strategy=guess`.

#include "Driver/Run/Session.h"
#include "Driver/Run/Transcript.h"
#include "Steering/Steering.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::guess;

namespace {

/// Each step of the process, a silent one too, is shown with its derivation.
/// A machine that does not go where it is steered is a fault of rtmpi.
class SteeredRun final : public Session {
public:
  SteeredRun(const rtm::Machine &machine, const RunContext &context)
      : Session(context), machine(machine), steering(machine, limits) {}

  /// Runs Init, and then the session.
  Error start() {
    if (Error error = steering.start())
      return blameOnRtmpi(std::move(error));
    Expected<Tokens> tokens = steering.term();
    if (Error error = tokens
                          ? parseTerm(*tokens).moveInto(history.emplace_back())
                          : tokens.takeError())
      return blameOnRtmpi(std::move(error));
    setSource(toProcess(*term()));
    llvm::cantFail(describe());
    return run();
  }

private:
  Error replayTrace() override {
    return replay(disambiguator->interpret(written->actions), "the trace");
  }
  Error walkRandomly(std::mt19937_64 &random, uint64_t steps) override {
    Names used(machine.constants.begin(), machine.constants.end());
    for (; steps > 0 && !file.hasFailed(); --steps) {
      Names known = freeNames(*term());
      std::vector<std::string> received(known.begin(), known.end());
      std::string fresh = inventName(used);
      received.push_back(fresh);
      Expected<Steps> found = deriveTransitions(
          term(), {{received[random() % received.size()]}, {fresh}}, limits);
      if (!found)
        return found.takeError();
      if (found->empty()) {
        comment("no transition can be derived");
        break;
      }
      const Derivation &step = *(*found)[random() % found->size()];
      used.insert(step.action.object);
      if (Error error = follow(step))
        return error;
    }
    return Error::success();
  }

  ArrayRef<sem::MenuEntry> choices() const override { return entries; }
  /// The order of the derivations does not depend on the name that is received
  /// or extruded. But if that name is free in the term, then the bound outputs,
  /// which come last, are missing.
  Error take(size_t position, const trace::Event &label) override {
    if (extrudesConstant(label))
      return refuseConstant(label);
    std::string name = entries[position].gaps.empty()
                           ? freshName("?", freeNames(*term()))
                           : label.objects.front().name;
    Expected<Steps> steps = deriveTransitions(term(), {{name}, {name}}, limits);
    if (!steps)
      return steps.takeError();
    if (position < steps->size())
      return follow(*(*steps)[position]);
    diagnostics.error(quoteExcerpt(trace::spell(label)) +
                      " is not possible: the name is free in the term");
    return differenceFound();
  }

  Error perform(ArrayRef<trace::Event> actions) override {
    return replay(actions, "the line");
  }
  void undo() override {
    history.pop_back();
    steering.place(encode(*term()));
  }

  Error describe() override {
    comment(show(encode(*term())));
    file.stream().flush();
    return Error::success();
  }

  /// The tape holds only the term, so the term is what is drawn.
  Expected<Snapshot> snapshot() override {
    pi::Module process = toProcess(*term());
    auto simulator = sem::Simulator::create(process, limits);
    if (!simulator)
      return simulator.takeError();
    Transcript transcript(**simulator, sem::SilentSteps::Shown, file.stream());
    return transcript.snapshot(transcript.start());
  }

  Error offerChoices() override {
    std::string gap = freshName("?", freeNames(*term()));
    Expected<Steps> steps = deriveTransitions(term(), {{gap}, {gap}}, limits);
    if (!steps)
      return steps.takeError();
    entries.clear();
    for (const DerivationRef &step : *steps) {
      sem::MenuEntry entry{toLabel(step->action), {}};
      if (step->action.object == gap)
        entry.gaps.push_back(0);
      listChoice(entries.size(), entry.text() + "  ");
      comment(show(encode(*step->target)));
      entries.push_back(std::move(entry));
    }
    if (entries.empty())
      comment("no transition can be derived");
    return Error::success();
  }

  const TermRef &term() const { return history.back(); }
  Error follow(const Derivation &step) {
    comment("guess " + show(encode(step)));
    file.stream().flush();
    if (Error error = steering.follow(step)) {
      steering.place(encode(*term()));
      return blameOnRtmpi(std::move(error));
    }
    history.push_back(step.target);
    record(toLabel(step.action));
    writeAction(toLabel(step.action), file.stream());
    return describe();
  }

  Error followTrace(ArrayRef<trace::Event> actions) {
    file.stream().flush();
    Expected<Steps> path = findPath(term(), actions, limits);
    for (size_t i = 0; path && i < path->size(); ++i)
      if (Error error = follow(*(*path)[i]))
        return error;
    return path.takeError();
  }

  /// The silent steps of a term may go on for ever where its states, up to
  /// congruence, are few. So the process says how much of the trace is
  /// possible, and derivations are sought only for that much.
  Error replay(ArrayRef<trace::Event> actions, StringRef whole) {
    ArrayRef<trace::Event> allowed = actions.take_until(
        [&](const trace::Event &action) { return extrudesConstant(action); });
    trace::Trace inputs = receiveHeldNames(allowed);
    TermRef receiver = term();
    for (const trace::Event &input : llvm::reverse(inputs))
      receiver = makeTerm(
          {Term::Kind::Input, input.channel, input.objects[0].name, receiver});
    pi::Module process = toProcess(*receiver);
    std::unique_ptr<sem::Simulator> simulator;
    if (Error error =
            sem::Simulator::create(process, limits).moveInto(simulator))
      return error;
    sem::Replay prelude(*simulator, simulator->start(), inputs,
                        sem::SilentSteps::Listed);
    if (Error error = prelude.run(inputs.size()).takeError())
      return error;
    for (const trace::Event &input : inputs)
      simulator->reserveNames(input);

    sem::Replay search(*simulator, prelude.end(), allowed,
                       sem::SilentSteps::Hidden);
    Expected<bool> isPossible = search.run(allowed.size());
    trace::Trace possible;
    for (const sem::Leg &leg : search.path())
      if (leg.isProgress)
        possible.push_back(leg.action);

    if (Error error = followTrace(possible)) {
      llvm::consumeError(isPossible.takeError());
      return error;
    }
    if (Error refusal = judgeReplay(search, std::move(isPossible), allowed,
                                    whole, *simulator))
      return refusal;
    return allowed.size() == actions.size()
               ? Error::success()
               : refuseConstant(actions[allowed.size()]);
  }

  /// The free names of a process are constants, which `other` never stands for.
  /// This returns an input for each name that earlier lines have brought into
  /// the term, so that a process can receive those names instead. A name that
  /// `actions` extrude stays a constant, so that the process refuses that.
  trace::Trace receiveHeldNames(ArrayRef<trace::Event> actions) const {
    Names constants = freeNames(*history.front()), held = freeNames(*term());
    for (const trace::Event &action : actions)
      for (const auto &[name, isExtruded] : action.objects)
        if (isExtruded)
          held.erase(name);
    trace::Trace inputs;
    // Any constant will do as the channel. Without one, no name ever comes in.
    for (const std::string &name : held)
      if (!constants.contains(name))
        inputs.push_back({ActionKind::Input, *constants.begin(), {{name}}});
    return inputs;
  }

  Error refuseConstant(const trace::Event &action) {
    diagnostics.error(action.loc,
                      quoteExcerpt(trace::spell(action)) + " is not possible");
    diagnostics.note("a constant cannot be extruded, and every name that Init "
                     "writes is one, even if it is bound; choose another name");
    return differenceFound();
  }

  bool extrudesConstant(const trace::Event &action) const {
    return llvm::any_of(action.objects, [&](const trace::Object &object) {
      return object.isExtruded && machine.constants.find(object.name).isValid();
    });
  }

  const rtm::Machine &machine;
  const Limits &limits = options.exploration.limits;
  Steering steering;
  std::vector<TermRef> history;
  std::vector<sem::MenuEntry> entries;
};

} // namespace

Error driver::runSteered(const rtm::Machine &machine,
                         const RunContext &context) {
  return SteeredRun(machine, context).start();
}
