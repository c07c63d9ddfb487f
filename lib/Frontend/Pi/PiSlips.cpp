#include "Frontend/Process/ModuleBuilder.h"
#include "Frontend/Process/Scopes.h"
#include "Frontend/TokenText.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::pi;

namespace {

/// The reader locates a `0` that is left out at its prefix.
bool isFinalInput(const Module &module, const Term &term) {
  return term.kind == TermKind::Input && module[term.body()].loc == term.loc;
}

/// `init cell(a, b);` makes no call at all, and leaves `Cell` unused.
void warnOfLowerCaseCalls(const ModuleBuilder &builder) {
  const Module &module = builder.module;
  SmallVector<const Term *> inputs;
  bool hasCall = false;
  walk(module, module.init, [&](TermId id) {
    const Term &term = module[id];
    hasCall |= term.kind == TermKind::Call;
    if (isFinalInput(module, term) && module[term.channel].isConstant)
      inputs.push_back(&term);
    return true;
  });
  SeenPlaces reported;
  for (const Term *input : inputs) {
    const std::string &channel = module[input->channel].spelling;
    std::string meant = capitalise(channel);
    if (!hasCall && meant != channel && builder.isDefined(meant) &&
        reported.insert(input->loc))
      builder.diagnostics.warning(
          input->loc, quoteExcerpt(channel) +
                          " is an input, not a call; did you mean " +
                          quoteExcerpt(meant) + "?");
  }
}

/// Looks for constants that are no channels to their author: `nil` for `0`, and
/// `c'v` or `c'<v>` for `c<v>`. Each is reported once.
class FalseChannels {
public:
  FalseChannels(const Module &module, Diagnostics &diagnostics)
      : module(module), diagnostics(diagnostics), usage(module.names.size()) {
    for (const Term &term : module.terms) {
      if (term.kind == TermKind::Input)
        usage[term.channel].isInputChannel = true;
      if (term.kind == TermKind::Output)
        usage[term.channel].isOutputChannel = true;
      for (NameId name : term.names) {
        usage[name].isReceived |= term.kind == TermKind::Input;
        usage[name].isArgument |= term.kind == TermKind::Call;
        usage[name].isData |= term.kind != TermKind::Call && !term.bindsNames();
      }
    }
    bind(module.constants());
  }

  void search(ArrayRef<NameId> parameters, TermId body) {
    bind(parameters);
    auto enter = [&](TermId id) {
      // A term of an imported machine may have no place in a source.
      if (module[id].channel.isValid() && module[id].loc.isValid())
        inspect(module[id]);
      if (module[id].bindsNames())
        bind(module[id].names);
      return true;
    };
    walk(module, body, enter, [&](TermId id) {
      if (module[id].bindsNames())
        scopes.popTo(scopes.size() - module[id].names.size());
    });
    scopes.popTo(scopes.size() - parameters.size());
  }

private:
  struct Usage {
    /// The name is sent or compared.
    bool isData = false;
    bool isArgument = false, isReceived = false;
    bool isInputChannel = false, isOutputChannel = false;
    bool isReported = false;
  };

  void bind(ArrayRef<NameId> names) {
    for (NameId name : names)
      scopes.push(module[name].spelling, {.name = name});
  }

  void inspect(const Term &prefix) {
    Usage &channel = usage[prefix.channel];
    bool isQuoted = *prefix.loc.getPointer() == '"';
    if (!module[prefix.channel].isConstant || isQuoted || channel.isReported ||
        channel.isData || channel.isArgument ||
        (channel.isInputChannel && channel.isOutputChannel))
      return;
    std::string message = describeSlip(prefix);
    channel.isReported = !message.empty();
    if (channel.isReported && reported.insert(prefix.loc))
      diagnostics.warning(prefix.loc, message);
  }

  /// Returns an empty text if there is no slip.
  std::string describeSlip(const Term &prefix) const {
    StringRef word = module[prefix.channel].spelling;
    auto [stem, object] = word.rsplit('\'');
    bool isBare = prefix.kind == TermKind::Input && prefix.names.empty();
    if (isBare && (word == "nil" || word == "null") &&
        isFinalInput(module, prefix))
      return quoteExcerpt(word) + " is an input on a channel of that name; the "
                                  "process that does nothing is written '0'";
    if (stem == word)
      return {};
    NameId channel = scopes.lookUp(stem).name,
           sent = scopes.lookUp(object).name;
    // A word such as `don't` is left alone, as its halves mean nothing.
    if (isBare && !object.empty() &&
        (channel.isValid() || (sent.isValid() && usage[sent].isReceived)))
      return quoteExcerpt(word) +
             " is an input on a channel of that name; an output is written " +
             quoteExcerpt((stem + "<" + object + ">").str());
    // Two public channels may well be called `c` and `c'`.
    if (object.empty() && channel.isValid() && !module[channel].isConstant &&
        !usage[channel].isOutputChannel && !usage[channel].isData)
      return "the apostrophe is part of the name, so this is not the channel " +
             quoteExcerpt(stem) + "; an output is written " +
             quoteExcerpt((stem + "<...>").str());
    return {};
  }

  const Module &module;
  Diagnostics &diagnostics;
  IndexVector<NameId, Usage> usage;
  SeenPlaces reported;
  Scopes scopes;
};

} // namespace

void frontend::warnOfSlips(const ModuleBuilder &builder) {
  warnOfLowerCaseCalls(builder);
  const Module &module = builder.module;
  // This spares the search in nearly every file.
  if (llvm::none_of(module.names, [](const Name &name) {
        StringRef word = name.spelling;
        return name.isConstant &&
               (word == "nil" || word == "null" || word.contains('\''));
      }))
    return;
  FalseChannels channels(module, builder.diagnostics);
  for (const Definition &definition : module.definitions)
    channels.search(definition.parameters, definition.body);
  channels.search({}, module.init);
}
