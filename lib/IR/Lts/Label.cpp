#include "IR/Lts/Label.h"

#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::lts;

SmallVector<StringRef> lts::splitOutermost(StringRef text, char separator) {
  SmallVector<StringRef> parts;
  size_t start = 0, depth = 0;
  bool isQuoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    isQuoted ^= text[i] == '"';
    if (isQuoted)
      continue;
    if (text[i] == '(')
      ++depth;
    else if (text[i] == ')' && depth > 0)
      --depth;
    else if (text[i] == separator && depth == 0)
      parts.push_back(text.slice(std::exchange(start, i + 1), i).trim());
  }
  parts.push_back(text.drop_front(start).trim());
  return parts;
}

/// What stands between the parentheses of `function(…)`.
static std::optional<StringRef> argumentsOf(StringRef function,
                                            StringRef text) {
  if (text.consume_front(function) && text.consume_front("(") &&
      text.consume_back(")"))
    return text;
  return std::nullopt;
}

Label Label::of(ActionKind kind, std::string channel,
                std::vector<trace::Object> objects) {
  Form input = objects.empty() ? Form::Bare : Form::Receive;
  return {kind == ActionKind::Output ? Form::Send : input, std::move(channel),
          std::move(objects)};
}

Label Label::parse(StringRef text) {
  std::optional<StringRef> sent = argumentsOf("send", text);
  std::optional<StringRef> arguments = sent ? sent : argumentsOf("recv", text);
  if (!arguments)
    return {Form::Bare, text.str(), {}};
  SmallVector<StringRef> parts = splitOutermost(*arguments, ',');
  Label label{sent ? Form::Send : Form::Receive, parts.front().str(), {}};
  for (StringRef part : llvm::drop_begin(parts)) {
    std::optional<StringRef> extruded = argumentsOf("fresh", part);
    label.objects.push_back(
        {extruded.value_or(part).str(), extruded.has_value()});
  }
  return label;
}

Label Label::parseAction(StringRef text) {
  Label label = parse(text);
  size_t open = text.find('(');
  if (label.form != Form::Bare || open == StringRef::npos || open == 0 ||
      text.back() != ')' || splitOutermost(text, '|').size() > 1)
    return label;
  label.channel = text.take_front(open).str();
  if (StringRef names = text.slice(open + 1, text.size() - 1); !names.empty())
    for (StringRef name : splitOutermost(names, ','))
      label.objects.push_back({name.str()});
  return label;
}

std::string Label::text() const {
  if (form == Form::Bare)
    return channel;
  std::string text = head().str() + "(" + channel;
  for (const auto &[name, isExtruded] : objects)
    text += ", " + (isExtruded ? "fresh(" + name + ")" : name);
  return text + ")";
}

StringRef Label::head() const {
  if (form == Form::Bare)
    return StringRef(channel).take_front(channel.find_first_of("( !"));
  return form == Form::Send ? "send" : "recv";
}

SmallVector<StringRef> Label::names() const {
  SmallVector<StringRef> names{channel};
  for (const trace::Object &object : objects)
    names.push_back(object.name);
  return names;
}

bool Label::hasOurNames() const {
  return llvm::all_of(names(), [](StringRef name) {
    return isPlainWord(name) && !llvm::isDigit(name.front()) &&
           (name.contains('\'') || spellLabelName(name) == name ||
            isPoolName(name) || name == otherName);
  });
}

/// A mark with no value after it, as in `a!|b?`, is no offer.
static bool hasOffer(StringRef action) {
  return llvm::any_of(StringRef("!?"), [&](char mark) {
    SmallVector<StringRef> parts = splitOutermost(action, mark);
    return parts.size() > 1 && (!parts[1].empty() || action.contains(' '));
  });
}

SmallVector<StringRef> lts::splitActions(StringRef label) {
  SmallVector<StringRef> actions = splitOutermost(label, '|');
  if (auto *first = llvm::find_if(actions, hasOffer); first != actions.end()) {
    *first = label.drop_front(first->begin() - label.begin()).rtrim();
    actions.erase(first + 1, actions.end());
  }
  return actions;
}

/// Whether it is `name` or `name(data)`. In other text a bar may mean anything.
static bool isMcrl2Action(StringRef action) {
  StringRef name = action.take_front(action.find('('));
  return isPlainWord(name) && !llvm::isDigit(name.front()) &&
         (name == action || action.back() == ')');
}

std::string lts::sortActions(StringRef label) {
  SmallVector<StringRef> actions = splitActions(label);
  if (actions.size() == 1 || !llvm::all_of(actions, isMcrl2Action))
    return label.str();
  llvm::sort(actions);
  return llvm::join(actions, "|");
}

IndexVector<LabelId, LabelId>
lts::findFirstOrders(const StringTable<LabelId> &labels) {
  llvm::StringMap<LabelId> firsts;
  IndexVector<LabelId, LabelId> result;
  for (LabelId label : labels.ids()) {
    bool isAlone = label == Lts::tau || !labels[label].contains('|');
    result.add(isAlone ? label
                       : firsts.try_emplace(sortActions(labels[label]), label)
                             .first->second);
  }
  return result;
}
