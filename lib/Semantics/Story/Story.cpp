#include "Semantics/Story/Story.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Story sem::tell(ModelRef, System &, const Outline &outline) {
  Story story{{}, outline.loopStart};
  for (const Outline::Stage &stage : outline.stages)
    story.lines.push_back({stage.action, stage.isHidden});
  return story;
}
