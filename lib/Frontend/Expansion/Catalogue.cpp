#include "Frontend/Expansion/Catalogue.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

const Template &Catalogue::add(Template added) {
  StringRef name = tree[added.head].token;
  if (const Template *first = find(name, tree[added.head].operandCount))
    builder.reportDuplicate(name, tree[added.head].loc(),
                            tree[first->head].loc());
  builder.announce(name);
  byName[name].push_back(&templates.emplace_back(std::move(added)));
  return templates.back();
}

const Template *Catalogue::find(StringRef name, size_t indexCount) const {
  if (auto namesakes = byName.find(name); namesakes != byName.end())
    for (const Template *each : namesakes->second)
      if (tree[each->head].operandCount == indexCount)
        return each;
  return nullptr;
}

const Template *Catalogue::findNamesake(StringRef name) const {
  auto namesakes = byName.find(name);
  return namesakes == byName.end() ? nullptr : namesakes->second.front();
}

const Template *Catalogue::findSpelt(StringRef name, Values &indices) const {
  // Looking up every stem of a long name would take quadratic time.
  constexpr size_t mostIndices = 64;
  while (name.contains('_') && indices.size() < mostIndices) {
    auto [stem, index] = name.rsplit('_');
    indices.insert(indices.begin(), Value::ofSpelling(index));
    if (const Template *family = find(name = stem, indices.size()))
      return family;
  }
  return nullptr;
}

bool Catalogue::hasInstancesWrittenOut(StringRef name) {
  if (!stems) {
    stems.emplace();
    auto addStems = [&](StringRef word) {
      while (word.contains('_') &&
             stems->insert(word = word.rsplit('_').first).second)
        continue;
    };
    for (const pi::Definition &definition : builder.module.definitions)
      addStems(definition.name);
    for (const Template &each : templates)
      addStems(tree[each.head].token);
  }
  return stems->contains(name);
}
