#include "Semantics/Story/Story.h"

#include "Semantics/Story/Tellers.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Story sem::tell(ModelRef model, System &searched, const Outline &outline,
                std::optional<StuckTerm> *end) {
  Story story;
  size_t told = 0;
  auto real = Simulator::create(model, searched.limits);
  if (llvm::errorToBool(real.takeError()))
    story.gapStart = 0;
  else if (model.machine())
    told = tellMachine(**real, searched, outline, story);
  else
    told = tellProcess(**real, searched, outline, story, end);
  for (; told < outline.stages.size(); ++told) {
    if (outline.loopStart == told)
      story.loopStart = story.lines.size();
    const Outline::Stage &stage = outline.stages[told];
    story.lines.push_back({stage.action, stage.isHidden});
  }
  return story;
}

Outline sem::outlineOf(Simulator &simulator, ArrayRef<Leg> path) {
  Outline outline;
  for (const Leg &leg : path) {
    std::vector<std::string> names = simulator.spellNames(leg.target);
    for (uint32_t i = 0; i < names.size(); ++i)
      if (!leg.target.hasSpelling(Name::free(i)))
        names[i].clear();
    outline.stages.push_back({leg.action, false, leg.target.state, names});
  }
  return outline;
}
