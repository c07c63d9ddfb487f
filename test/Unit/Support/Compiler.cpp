#include "Unit/Support/Compiler.h"

#include "Backend/Backend.h"
#include "Frontend/Frontend.h"
#include "IR/Verifier.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Passes/PiToRtm/PiToRtm.h"
#include "Passes/RtmToPi/RtmToPi.h"

#include <stdexcept>

namespace rtmpi::test {

template <typename T>
T Compiler::verified(std::optional<T> result) {
  if (!result || !verify(*result, diagnostics) || diagnostics.errorCount() > 0)
    throw std::runtime_error(logStream.str());
  return std::move(*result);
}

pi::Module Compiler::readProcess(const std::string &text) {
  return verified(
      readPi(diagnostics.addSource("input.pi", text), {}, diagnostics));
}

rtm::Machine Compiler::readMachine(const std::string &text) {
  return verified(
      readRtm(diagnostics.addSource("input.rtm", text), diagnostics));
}

pi::Module Compiler::toProcess(const rtm::Machine &machine) {
  return readProcess(print(verified(translateRtmToPi(machine, diagnostics))));
}

pi::Module Compiler::toTapelessProcess(const rtm::Machine &machine) {
  return readProcess(
      print(verified(translateRtmToPi(machine, diagnostics, TapeUse::Never))));
}

std::optional<pi::Module> Compiler::tryToProcess(const rtm::Machine &machine) {
  std::optional<pi::Module> process = translateRtmToPi(machine, diagnostics);
  if (!process && diagnostics.errorCount() > 0)
    return std::nullopt;
  return readProcess(print(verified(std::move(process))));
}

pi::Module Compiler::toCore(const pi::Module &process) {
  return readProcess(print(verified(lowerToCore(process, diagnostics))));
}

rtm::Machine Compiler::toDirectMachine(const pi::Module &process) {
  return readMachine(print(verified<rtm::Machine>(
      orThrow(compileDirect(process, {.maxStates = defaultMaxStates})))));
}

Expected<lts::Lts> buildLts(ModelRef model, View view, const Limits &limits,
                            sem::InertSteps inertSteps) {
  using Names = sem::StateSpaceOptions::Names;
  sem::StateSpaceOptions options;
  options.names = view.poolSize ? Names::Pool : Names::Orbits;
  options.poolSize = view.poolSize.value_or(0);
  options.depth = view.depth;
  options.limits = limits;
  options.inertSteps = inertSteps;
  options.garbage = sem::Garbage::Keep;
  Diagnostics unheard(llvm::nulls());
  Expected<sem::StateSpace> space =
      sem::buildStateSpace(model, options, unheard);
  if (!space)
    return space.takeError();
  return std::move(space->lts);
}

lts::Lts Compiler::explore(ModelRef model, View view, uint64_t maxStates) {
  return verified<lts::Lts>(
      orThrow(buildLts(model, view, {.maxStates = maxStates})));
}

lts::Lts Compiler::exploreWithDefaultPool(ModelRef model) {
  return verified<lts::Lts>(
      orThrow(sem::buildStateSpace(model, {}, diagnostics)).lts);
}

std::optional<lts::Lts> Compiler::tryExplore(ModelRef model, View view,
                                             uint64_t maxStates) {
  Expected<lts::Lts> space = buildLts(model, view, {.maxStates = maxStates});
  if (space)
    return verified<lts::Lts>(std::move(*space));
  llvm::consumeError(space.takeError());
  return std::nullopt;
}

static std::string printWith(llvm::function_ref<void(raw_ostream &)> write) {
  std::string text;
  llvm::raw_string_ostream out(text);
  write(out);
  return out.str();
}

std::string print(const pi::Module &process) {
  return printWith([&](raw_ostream &out) { writePi(process, out); });
}

std::string print(const rtm::Machine &machine) {
  return printWith([&](raw_ostream &out) { writeRtm(machine, out); });
}

std::string print(const lts::Lts &system) {
  return printWith([&](raw_ostream &out) {
    llvm::cantFail(writeAut(system, /*threads=*/1, out));
  });
}

} // namespace rtmpi::test
