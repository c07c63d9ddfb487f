#include "Semantics/Story/Story.h"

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
  listStages(outline, told, story);
  return story;
}

void sem::listStages(const Outline &outline, size_t first, Story &story) {
  for (size_t i = first; i < outline.stages.size(); ++i) {
    if (outline.loopStart == i)
      story.loopStart = story.lines.size();
    const Outline::Stage &stage = outline.stages[i];
    story.lines.push_back({stage.action, stage.isHidden});
  }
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

void sem::hideAllBut(ArrayRef<trace::Event> visible, Outline &outline) {
  llvm::StringSet<> shown{"tau"};
  for (const trace::Event &action : visible)
    shown.insert(trace::spell(action));
  for (Outline::Stage &stage : outline.stages)
    stage.isHidden = !shown.contains(trace::spell(stage.action));
}
