#include "IR/Pi/PiCopy.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::pi;

SmallVector<NameId> TermCopier::bind(ArrayRef<NameId> binders) {
  SmallVector<NameId> bound;
  for (NameId id : binders) {
    Name name = from[id];
    name.isConstant = false;
    bound.push_back(images[id] = to.names.add(std::move(name)));
  }
  return bound;
}

NameId TermCopier::imageOf(NameId name) {
  if (auto found = images.find(name); found != images.end())
    return found->second;
  if (from[name].isConstant)
    return to.constant(from[name].spelling, from[name].loc);
  stray = name;
  return {};
}

SmallVector<NameId> TermCopier::imagesOf(ArrayRef<NameId> names) {
  SmallVector<NameId> result;
  for (NameId name : names)
    result.push_back(imageOf(name));
  return result;
}

TermId TermCopier::copy(TermId root, Redirector redirect, Replacer replace) {
  SmallVector<TermId> results;
  auto enter = [&](TermId id) {
    if (TermId other = replace ? replace(id) : TermId(); other.isValid()) {
      results.push_back(other);
      return false;
    }
    if (from[id].bindsNames())
      bind(from[id].names);
    return true;
  };
  walk(from, root, enter, [&](TermId id) {
    Term term = from[id];
    if (term.channel.isValid())
      term.channel = imageOf(term.channel);
    for (NameId &name : term.names)
      name = imageOf(name);
    if (term.kind == TermKind::Call && redirect)
      redirect(term);
    for (TermId &child : llvm::reverse(term.children))
      child = results.pop_back_val();
    results.push_back(to.terms.add(std::move(term)));
  });
  return results.back();
}

namespace {

/// Copies the part of a module that its initial process reaches.
struct ReachCopier {
  ReachCopier(const Module &from, Module &to) : from(from), to(to) {
    SmallVector<DefinitionId> pending{DefinitionId()};
    while (!pending.empty()) {
      DefinitionId self = pending.pop_back_val();
      auto use = [&](NameId name) {
        if (name.isValid() && from[name].isConstant &&
            (users[name].empty() || users[name].back() != self))
          users[name].push_back(self);
      };
      walk(from, self.isValid() ? from[self].body : from.init, [&](TermId id) {
        const Term &term = from[id];
        use(term.channel);
        llvm::for_each(term.names, use);
        if (term.kind != TermKind::Call)
          return true;
        if (callers[term.callee].empty())
          pending.push_back(term.callee);
        callers[term.callee].push_back(self);
        return true;
      });
    }
  }

  /// Makes the constant a further parameter of each definition that mentions
  /// it, or calls one that has it.
  void thread(NameId constant) {
    for (auto pending = users[constant]; !pending.empty();) {
      DefinitionId id = pending.pop_back_val();
      if (!id.isValid() || (!needs[id].empty() && needs[id].back() == constant))
        continue;
      needs[id].push_back(constant);
      llvm::append_range(pending, callers.at(id));
    }
  }

  void copyDefinitions(const std::string &prefix) {
    for (DefinitionId id : llvm::make_first_range(callers))
      copies[id] = to.definitions.add(from[id]);
    for (DefinitionId id : llvm::make_first_range(callers)) {
      Definition &definition = to.definitions[copies[id]];
      definition.name.insert(0, prefix);
      if (!definition.label.empty())
        definition.label.insert(0, prefix);
      definition.parameters.assign(copier.bind(from[id].parameters));
      definition.parameters.append(copier.bind(needs[id]));
      definition.body = copy(from[id].body);
    }
  }

  TermId copy(TermId root) {
    return copier.copy(root, [&](Term &call) {
      call.names.append(copier.imagesOf(needs[call.callee]));
      call.callee = copies[call.callee];
    });
  }

  const Module &from;
  Module &to;
  TermCopier copier{from, to};
  /// The keys are the definitions that are reached. In both tables, an invalid
  /// index stands for the initial process.
  std::map<DefinitionId, std::vector<DefinitionId>> callers;
  /// The bodies that mention each constant.
  IndexVector<NameId, SmallVector<DefinitionId, 2>> users{from.names.size()};
  IndexVector<DefinitionId, DefinitionId> copies{from.definitions.size()};
  IndexVector<DefinitionId, SmallVector<NameId, 2>> needs{
      from.definitions.size()};
};

} // namespace

void pi::embed(const Module &model, ArrayRef<std::string> parameters,
               DefinitionId into, Module &module) {
  ReachCopier whole(model, module);
  llvm::StringMap<NameId> passed;
  for (const std::string &spelling : parameters)
    passed[spelling] = NameId();
  for (NameId id : model.constants()) {
    if (auto found = passed.find(model[id].spelling); found != passed.end())
      found->second = id;
    else
      whole.copier.imageOf(id);
  }
  SmallVector<NameId> constants;
  for (const std::string &spelling : parameters) {
    assert(passed[spelling].isValid() && "the model lacks the constant");
    whole.thread(constants.emplace_back(passed[spelling]));
  }
  whole.copyDefinitions(module[into].name + "_");
  Definition &definition = module.definitions[into];
  definition.parameters.assign(whole.copier.bind(constants));
  definition.body = whole.copy(model.init);
}

IndexVector<NameId, bool> pi::findMentions(const Module &module) {
  IndexVector<NameId, bool> isMentioned(module.names.size());
  auto mention = [&](TermId id) {
    if (module[id].channel.isValid())
      isMentioned[module[id].channel] = true;
    for (NameId name : module[id].names)
      isMentioned[name] = true;
    return true;
  };
  for (const Definition &definition : module.definitions)
    walk(module, definition.body, mention);
  walk(module, module.init, mention);
  return isMentioned;
}

Module pi::prune(const Module &module) {
  Module pruned;
  ReachCopier whole(module, pruned);
  IndexVector<NameId, bool> isMentioned = findMentions(module);
  for (NameId id : module.constants())
    if (!whole.users[id].empty() || !isMentioned[id])
      whole.copier.imageOf(id);
  whole.copyDefinitions("");
  pruned.init = whole.copy(module.init);
  pruned.comment = module.comment;
  pruned.initComment = module.initComment;
  pruned.differsFromSource =
      module.differsFromSource ||
      pruned.definitions.size() < module.definitions.size();
  return pruned;
}
