#include "Equivalence/Proof/Machine/Split.h"

#include "IR/Pi/PiCopy.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv::control;
using namespace rtmpi::pi;

static bool isMonadic(const Term &term) {
  return !term.channel.isValid() || term.names.size() == 1;
}

Split::Split(const Module &whole) : process(whole), init(whole[whole.init]) {
  control.isCore = llvm::all_of(whole.terms, isMonadic);
  flatten();
  auto found =
      llvm::find_if(others, [&](TermId id) { return reader.readEntry(id); });
  if (found != others.end()) {
    entry = *found;
    others.erase(found);
  } else if (init.kind == TermKind::Call) {
    control.callsStates = true;
    control.isCore = false;
  }
  std::vector<TermId> components = std::exchange(others, {});
  for (TermId id : components) {
    bool isServer = process[id].kind == TermKind::Replicate &&
                    (!control.hasTape ||
                     privateNamesIn(id).contains(control.interface.read));
    (isServer ? servers : others).push_back(id);
  }
}

void Split::flatten() {
  walk(process, process.init, [&](TermId id) {
    Term term = process.open(id);
    if (term.kind == TermKind::Restrict)
      control.privateNames.insert(term.names.begin(), term.names.end());
    else if (term.kind != TermKind::Parallel && term.kind != TermKind::Nil)
      others.push_back(id);
    return term.kind == TermKind::Restrict || term.kind == TermKind::Parallel;
  });
}

bool Split::looksLikeMachine() const {
  return control.hasTape || control.callsStates ||
         (control.isCore && others.size() == 1 && !servers.empty());
}

/// A definition has no private names but its parameters, so calls stay closed.
llvm::SetVector<NameId> Split::privateNamesIn(TermId root) const {
  llvm::SetVector<NameId> found;
  auto see = [&](NameId name) {
    if (name.isValid() && control.privateNames.contains(name))
      found.insert(name);
  };
  walk(process, root, [&](TermId id) {
    see(process[id].channel);
    llvm::for_each(process[id].names, see);
    return true;
  });
  return found;
}

/// The head is what answers `read`. It then listens on `write` and the moves.
void Split::guessChannels() {
  Interface &interface = control.interface;
  for (TermId component : others) {
    bool hasAnswered = false;
    llvm::SetVector<NameId> heard;
    walk(process, component, [&](TermId id) {
      const Term &term = process[id];
      hasAnswered |= term.channel == interface.read;
      if (hasAnswered && term.kind == TermKind::Input &&
          control.privateNames.contains(term.channel))
        heard.insert(term.channel);
      return true;
    });
    if (heard.size() < 3)
      continue;
    interface.write = heard[0];
    interface.moves = {heard[heard.size() - 2], heard.back()};
    return;
  }
}

/// Both ends of the tape send the blank and the padding, and nothing listens or
/// sends on these.
void Split::guessBlank() {
  llvm::MapVector<NameId, TermId> firstSender;
  llvm::DenseSet<NameId> channels, sentTwice;
  for (TermId component : others)
    walk(process, component, [&](TermId id) {
      const Term &term = process[id];
      if (term.channel.isValid())
        channels.insert(term.channel);
      if (term.kind == TermKind::Output)
        for (NameId name : term.names)
          if (firstSender.insert({name, component}).first->second != component)
            sentTwice.insert(name);
      return true;
    });
  Interface &interface = control.interface;
  for (NameId name : llvm::make_first_range(firstSender)) {
    if (!sentTwice.contains(name) || channels.contains(name) ||
        !control.privateNames.contains(name))
      continue;
    if (!interface.blank.isValid())
      interface.blank = name;
    else if (!interface.padding.isValid() && interface.width > 0)
      interface.padding = name;
  }
}

Error Split::extractTape() {
  const Interface &interface = control.interface;
  Names shared{interface.read, interface.write, interface.moves[0],
               interface.moves[1], interface.blank};
  if (interface.width > 0)
    shared.push_back(interface.padding);
  for (NameId name : shared)
    if (!name.isValid() || !control.privateNames.contains(name) ||
        llvm::count(shared, name) > 1)
      return unmet("the process has no tape behind private, distinct names");

  TermId parts = process.parallel(others);
  llvm::SetVector<NameId> own = privateNamesIn(parts);
  own.remove_if([&](NameId name) { return llvm::is_contained(shared, name); });
  TermId rest = process.parallel({entry, process.parallel(servers)});
  for (NameId name : privateNamesIn(rest))
    if (own.contains(name))
      return unmet("'" + process[name].spelling +
                   "' is used both inside and outside the control");

  Module alone = process;
  alone.init = alone.restrict(own.getArrayRef(), parts);
  FreshSpellings spellings;
  for (NameId constant : process.constants())
    spellings.reserve(process[constant].spelling);
  for (NameId name : shared)
    alone.names[name] = {.spelling = spellings.take(process[name].spelling),
                         .isConstant = true,
                         .loc = {}};
  tape = prune(alone);

  SmallVector<NameId> names;
  for (NameId name : shared)
    names.push_back(tape.constant(alone[name].spelling));
  tapeInterface = {names[0], names[1],   names[2],
                   names[3], {names[4]}, control.isCore};
  tapeInterface.blank.append(interface.width, names.back());
  return Error::success();
}

Error Split::run() {
  if (!control.hasTape) {
    control.interface.blank = process.binder("blank");
    if (control.callsStates)
      return reader.readDefinitions(init);
    if (Error error = reader.readServers(servers))
      return error;
    return reader.readStart(others.front());
  }
  guessChannels();
  guessBlank();
  if (Error error = extractTape())
    return error;
  return reader.readServers(servers);
}
