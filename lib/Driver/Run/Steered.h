// `rtmpi run --strategy=guess`. The machine could guess for ever, so it is told
// which derivations to guess.

#pragma once

#include "Driver/Run/Session.h"
#include "Steering/Steering.h"

namespace rtmpi::driver {

/// Each step of the process, a silent one too, is shown with its derivation.
class SteeredRun final : public Session {
public:
  SteeredRun(const rtm::Machine &machine, const Limits &limits,
             const Easel &easel, OutputFile &file, Diagnostics &diagnostics)
      : Session(easel, file, diagnostics), machine(machine), limits(limits),
        steering(machine, limits) {}

  /// Runs Init. This must come before any other call.
  Error start();
  Error replayTrace(ArrayRef<trace::Readings> written) {
    return replay(disambiguator->interpret(written), "the trace");
  }
  Error walkRandomly(uint64_t seed, uint64_t steps);

private:
  ArrayRef<sem::MenuEntry> choices() const override { return entries; }
  Error take(size_t position, const trace::Action &label) override;
  Error perform(ArrayRef<trace::Action> actions) override {
    return replay(actions, "the line");
  }
  void undo() override;
  Error describe() override;
  Expected<Snapshot> snapshot() override;
  Error offerChoices() override;

  const guess::TermRef &term() const { return history.back(); }
  Error follow(const guess::Derivation &step);
  Error followTrace(ArrayRef<trace::Action> actions);
  Error replay(ArrayRef<trace::Action> actions, StringRef whole);
  trace::Trace receiveHeldNames(ArrayRef<trace::Action> actions) const;
  Error refuseConstant(const trace::Action &action);
  bool extrudesConstant(const trace::Action &action) const;

  const rtm::Machine &machine;
  const Limits &limits;
  guess::Steering steering;
  std::vector<guess::TermRef> history;
  std::vector<sem::MenuEntry> entries;
};

} // namespace rtmpi::driver
