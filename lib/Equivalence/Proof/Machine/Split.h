// Splits a process, by structural congruence, into
//
//   new interface, the control's names.(new the tape's names.Tape | Control)
//
// The control is its entry and the replications that mention `read`. Every
// other component counts as tape, so none escapes a check. Which private names
// form the interface is a guess, which the tape's own proof confirms. The side
// conditions are checked here: those names are private and distinct, and the
// two parts share no other private name. The cost is linear.

#pragma once

#include "Equivalence/Proof/Machine/Control.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

namespace rtmpi::equiv::control {

struct Split : ControlReader {
  explicit Split(const pi::Module &whole)
      : ControlReader{{}, Unfolding(whole)}, init(whole[whole.init]) {
    control.isCore = llvm::all_of(whole.terms, [](const Term &term) {
      return !term.channel.isValid() || term.names.size() == 1;
    });
    walk(process, process.init, [&](TermId id) {
      Term term = process.open(id);
      if (term.kind == TermKind::Restrict)
        control.privateNames.insert(term.names.begin(), term.names.end());
      else if (term.kind != TermKind::Parallel && term.kind != TermKind::Nil)
        others.push_back(id);
      return term.kind == TermKind::Restrict || term.kind == TermKind::Parallel;
    });
    auto found =
        llvm::find_if(others, [&](TermId id) { return readEntry(id); });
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

  /// Whether the process has an entry, is a call, or is one component of the
  /// core calculus beside servers.
  bool looksLikeMachine() const {
    return control.hasTape || control.callsStates ||
           (control.isCore && others.size() == 1 && !servers.empty());
  }

  /// Fills in the control, and the tape if there is one.
  bool run() {
    if (control.hasTape) {
      guessChannels();
      guessBlank();
      return extractTape() && readServers(servers);
    }
    control.interface.blank = process.binder("blank");
    return control.callsStates
               ? readDefinitions(init)
               : readServers(servers) && readStart(others.front());
  }

  /// A definition has no private names but its parameters, so calls stay
  /// closed.
  llvm::SetVector<NameId> privateNamesIn(TermId root) const {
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
  void guessChannels() {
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

  /// Both ends of the tape send the blank and the padding, and nothing listens
  /// or sends on these.
  void guessBlank() {
    llvm::MapVector<NameId, TermId> firstSender;
    llvm::DenseSet<NameId> channels, sentTwice;
    for (TermId component : others)
      walk(process, component, [&](TermId id) {
        const Term &term = process[id];
        if (term.channel.isValid())
          channels.insert(term.channel);
        if (term.kind == TermKind::Output)
          for (NameId name : term.names)
            if (firstSender.insert({name, component}).first->second !=
                component)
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

  bool extractTape() {
    const Interface &interface = control.interface;
    Names shared{interface.read, interface.write, interface.moves[0],
                 interface.moves[1], interface.blank};
    if (interface.width > 0)
      shared.push_back(interface.padding);
    for (NameId name : shared)
      if (!name.isValid() || !control.privateNames.contains(name) ||
          llvm::count(shared, name) > 1)
        return fail("the process has no tape behind private, distinct names");

    TermId parts = process.parallel(others);
    llvm::SetVector<NameId> own = privateNamesIn(parts);
    own.remove_if(
        [&](NameId name) { return llvm::is_contained(shared, name); });
    TermId rest = process.parallel({entry, process.parallel(servers)});
    for (NameId name : privateNamesIn(rest))
      if (own.contains(name))
        return fail("'" + process[name].spelling +
                    "' is used both inside and outside the control");

    pi::Module alone = process;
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
    return true;
  }

  /// Has the interface as constants.
  pi::Module tape;
  TapeInterface tapeInterface;
  /// This is as it was before any unfolding.
  Term init;
  TermId entry;
  std::vector<TermId> servers, others;
};

} // namespace rtmpi::equiv::control
