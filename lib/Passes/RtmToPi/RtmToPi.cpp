#include "Passes/RtmToPi/RtmToPi.h"

#include "Passes/RtmToPi/Summands.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

/// Whether the paper's construction covers `machine`.
static bool isAsInPaper(const rtm::Machine &machine) {
  return machine.isFinite() &&
         llvm::all_of(machine.rules, [](const rtm::Rule &rule) {
           return llvm::none_of(rule.label.objects, [&](rtm::Object object) {
             return object.isExtruded || rule.label.kind == ActionKind::Input;
           });
         });
}

std::optional<pi::Module> rtmpi::translateRtmToPi(const rtm::Machine &machine,
                                                  Diagnostics &diagnostics,
                                                  TapeUse tapeUse) {
  std::optional<Table> table = expandTable(machine, diagnostics);
  if (!table)
    return std::nullopt;
  TermBuilder builder(machine);
  Refusals refusals(*table, diagnostics);
  bool forbidsTape = tapeUse == TapeUse::Never;
  if (refusals.checkClauses() && (!forbidsTape || refusals.checkBlankTape())) {
    OfferPlanner planner(*table, refusals);
    if (table->staysBlank() && (forbidsTape || !isAsInPaper(machine)))
      buildWithoutTape(builder, *table, planner);
    else
      buildWithTape(builder, *table, planner);
  }
  if (!refusals.finish())
    return std::nullopt;
  return std::move(static_cast<pi::Module &>(builder));
}
