// Takes the place of two passes in rtmpi-broken-pass, which is otherwise rtmpi
// itself. The linker prefers these definitions to those in the libraries.

#include "Passes/ClassicalToRtm/ClassicalToRtm.h"
#include "Passes/RtmToPi/RtmToPi.h"

using namespace rtmpi;

/// Builds a process that uses a bound name outside the scope of any binder.
std::optional<pi::Module>
rtmpi::translateRtmToPi(const rtm::Machine & /*machine*/,
                        Diagnostics & /*diagnostics*/, TapeUse /*tapeUse*/) {
  pi::Module module;
  module.init = module.output(module.binder("x"), {}, module.nil());
  return module;
}

/// Builds a machine whose initial state holds a variable.
Expected<LoweredClassical> rtmpi::lowerClassical(
    classical::Machine /*source*/, // NOLINT(performance-*): as declared
    StringRef /*asked*/) {
  LoweredClassical lowered;
  rtm::Machine &machine = lowered.machine;
  machine.initial = {machine.tags.intern("s"), {machine.variables.intern("x")}};
  return lowered;
}
