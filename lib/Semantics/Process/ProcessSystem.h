// The steps of a process. No syntax is rewritten during a search:
//
// 1. Code/ compiles each prefix of the source once, with its continuation.
// 2. State/ holds a state as a multiset of such prefixes, called a soup.
// 3. Steps/ removes one or two prefixes, and runs the code that follows them.
// 4. Canonical/ numbers the names of the result, so that states which differ
//    by a renaming become the same bytes. Garbage/ may first have dropped what
//    can never act again.
// 5. Display/ turns a state back into a term when a person is to read it.

#pragma once

#include "Semantics/Process/Display/Decompiler.h"
#include "Semantics/Process/Steps/Stepper.h"
#include "Semantics/Simulation/Runnable.h"

namespace rtmpi::sem {

/// Stores states in fewer bytes, and finds the steps of most in that form.
class Packer {
public:
  virtual ~Packer() = default;

  /// Packs in the same way, on the thread of that stepper.
  virtual std::unique_ptr<Packer> fork(Stepper &) const = 0;
  /// The results of these two last until the next call, but for that of
  /// `unpack`, which outlasts calls of `pack`.
  virtual StringRef pack(StringRef state) = 0;
  virtual StringRef unpack(StringRef packed) = 0;
  virtual size_t lengthOf(StringRef packed) = 0;
  /// Replaces `steps` by those of `packed`, or declines and returns false.
  virtual bool findSteps(StringRef packed, StepList &steps) = 0;
  /// Whether those steps are exactly the ones of the `Stepper`.
  virtual bool isExact() const { return true; }
};

class ProcessSystem final : public Runnable {
public:
  /// What the systems of all threads share.
  struct Code {
    const SlotUses *uses() const { return slotUses ? &*slotUses : nullptr; }

    Program program;
    std::optional<SlotUses> slotUses;
    Garbage garbage;
  };

  /// The code serves any pool, and also a system that skips no steps.
  static Expected<std::shared_ptr<const Code>>
  compile(const pi::Module &module, const Universe &universe,
          const Limits &limits, InertSteps inertSteps, Garbage garbage);
  static Expected<std::unique_ptr<ProcessSystem>>
  create(const pi::Module &module, const Universe &universe,
         const Limits &limits, InertSteps inertSteps = InertSteps::Keep,
         Garbage garbage = Garbage::Keep);
  ProcessSystem(std::shared_ptr<const Code> code, const Universe &universe,
                const Limits &limits, InertSteps inertSteps);

  Expected<std::string> initialState() override;
  Error findSteps(StringRef state, StepList &steps) override;
  std::string describe(StringRef state, NameSpeller spell) override;
  std::string describeSize(StringRef state) override;
  SMLoc locate(const Step &step) const override;
  std::optional<Growth> findGrowth(StringRef ancestor, StringRef descendant,
                                   Budget &budget) override;
  std::string describeGrowth(StringRef ancestor, StringRef descendant) override;
  bool dropsGarbage() const override { return code->garbage == Garbage::Drop; }
  bool holdsGarbage(StringRef state) override;
  /// Only for a system that drops garbage. Its forks count for themselves.
  const LawCounts &lawCounts() const {
    return stepper.firing.collector->counts;
  }

  /// From now on states are packed (Skeletons.h), for a search that may keep
  /// millions. Steps and work stay the same. Each thread may keep `bytes`
  /// of skeletons, and as much again of plans.
  void packStates(size_t bytes);
  /// Packs states as markings (Markings.cpp) instead, if the process has a net
  /// that finds the steps of most of the `samples`. Returns whether it does.
  bool packAsMarkings(const StateStore &samples);
  void packStatesIfThatPays() override;
  size_t lengthOf(StringRef state) override {
    return packer ? packer->lengthOf(state) : state.size();
  }
  /// The encoding of the soup, which is valid until the next call.
  StringRef unpack(StringRef state) {
    return packer ? packer->unpack(state) : state;
  }

  /// See `Stepper::makeSymbolic`. States must not be packed.
  void makeSymbolic() { stepper.makeSymbolic(); }
  void setPicker(NamePicker picker) override { stepper.picker = picker; }
  std::unique_ptr<System> fork(size_t mostBytes) const override;

  /// As `describe`, but nothing if the term is too long to help a reader.
  std::optional<std::string> describeBriefly(StringRef state,
                                             NameSpeller spell);

  const Program *narratedCode() const override { return &program; }

  /// Where a component of a state comes from.
  struct Origin {
    /// Invalid for `init`.
    pi::DefinitionId definition;
    /// Whether the component is that definition's whole body.
    bool isWhole;
  };
  /// One for each distinct choice in the state.
  SmallVector<Origin> originsOf(StringRef state);

private:
  static constexpr size_t mostNodesInBriefTerm = 80;

  /// Lets a system that keeps garbage tell whether it has any.
  struct GarbageProbe {
    explicit GarbageProbe(const Program &program)
        : flow(*program.module), slotUses(program, &flow),
          collector(program, slotUses) {}

    flow::NameFlow flow;
    SlotUses slotUses;
    Collector collector;
  };

  const CallRecognizer &recognizer() {
    return lazyRecognizer ? *lazyRecognizer : lazyRecognizer.emplace(program);
  }
  StringRef pack(StringRef state) {
    return packer ? packer->pack(state) : state;
  }
  Soup &load(StringRef state) {
    soup.decode(unpack(state));
    return soup;
  }
  bool findStepsWith(Stepper &with, StringRef state, StepList &steps);
  bool passesSampleCheck(StringRef state, const StepList &steps);

  std::shared_ptr<const Code> code;
  const Program &program;
  const InertSteps inertSteps;
  std::optional<GarbageProbe> probe;
  Stepper stepper;
  /// It is kept, since a long run of inert steps may lead to it.
  std::optional<std::string> initial;
  std::unique_ptr<Packer> packer;
  uint32_t statesSinceCheck = 0;
  std::optional<CallRecognizer> lazyRecognizer;
  Soup soup, ancestorSoup;
};

} // namespace rtmpi::sem
