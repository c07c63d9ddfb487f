#include "Semantics/Hiding.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"

#include <optional>
#include <vector>

using namespace rtmpi;
using namespace rtmpi::sem;
using Form = lts::Label::Form;

namespace {

/// A part that is missing fits every action.
struct Pattern {
  bool fits(const Action &action) const {
    Form own = action.kind == ActionKind::Output ? Form::Send
               : action.objects.empty()          ? Form::Bare
                                                 : Form::Receive;
    return !action.isSilent() && (!form || *form == own) &&
           (!channel || *channel == action.channel) &&
           (!objects || action.objects.equals(*objects));
  }

  std::optional<Form> form = {};
  std::optional<Name> channel = {};
  std::optional<std::vector<Object>> objects = {};
};

} // namespace

/// Finds the constant that labels spell as `text`.
static std::optional<Name> findLabelName(StringRef text,
                                         const Universe &universe) {
  std::optional<std::string> constant = readLabelName(text);
  return constant ? universe.findConstant(*constant) : std::nullopt;
}

static std::optional<Pattern> patternOf(const lts::Label &label,
                                        const Universe &universe) {
  Pattern pattern{label.form, findLabelName(label.channel, universe)};
  if (!pattern.channel)
    return std::nullopt;
  if (label.form == Form::Bare)
    return Pattern{.channel = pattern.channel};
  pattern.objects.emplace();
  for (const trace::Object &object : label.objects) {
    std::optional<Name> name = findLabelName(object.name, universe);
    if (!name)
      return std::nullopt;
    pattern.objects->push_back({*name, object.isExtruded});
  }
  return pattern;
}

std::function<bool(const Action &)>
sem::matchActions(ArrayRef<std::string> words, const Universe &universe) {
  std::vector<Pattern> patterns;
  for (StringRef word : words) {
    bool isMarked = word.consume_front(StringRef(&channelMark, 1));
    if (word == "send" || word == "recv")
      patterns.push_back({word == "send" ? Form::Send : Form::Receive});
    if (std::optional<Name> channel = universe.findConstant(word);
        channel && !isMarked)
      patterns.push_back({.channel = channel});
    if (auto pattern = patternOf(lts::Label::parse(word), universe))
      patterns.push_back(std::move(*pattern));
  }
  if (patterns.empty())
    return nullptr;
  return [patterns](const Action &action) {
    return llvm::any_of(patterns,
                        [&](auto &each) { return each.fits(action); });
  };
}
