// The part of `Importer` that ties assertions to the model that was read.

#include "Driver/Importer.h"

#include "Flow/IdlePatterns.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/SetVector.h"

#include <cstring>

using namespace rtmpi;
using namespace rtmpi::driver;

/// `k` names the binders `k[1..3]` too, but not one that is written `k_old`.
static bool isNamedBy(const pi::Name &binder, const std::string &word) {
  if (binder.spelling == word || !binder.loc.isValid())
    return binder.spelling == word;
  std::string stem = word + "_";
  const char *written = binder.loc.getPointer();
  return binder.spelling.starts_with(stem) &&
         strncmp(written + (*written == '"'), stem.c_str(), stem.size()) != 0;
}

static void findSecrets(claim::Assertion &assertion, const pi::Module *process,
                        Diagnostics &diagnostics) {
  if (!process)
    return diagnostics.error(assertion.secretLoc,
                             "'secret' needs a process, whose 'new' it names");
  std::vector<pi::NameId> binders;
  llvm::SetVector<pi::TermId> bodies;
  bodies.insert(process->init);
  for (size_t i = 0; i < bodies.size(); ++i)
    pi::walk(*process, bodies[i], [&](pi::TermId id) {
      const pi::Term &term = (*process)[id];
      if (term.kind == pi::TermKind::Call)
        bodies.insert((*process)[term.callee].body);
      if (term.kind == pi::TermKind::Restrict)
        llvm::append_range(binders, term.names);
      return true;
    });
  for (const std::string &word : assertion.secretNames) {
    size_t countBefore = assertion.secrets.size();
    llvm::copy_if(
        binders, std::back_inserter(assertion.secrets),
        [&](pi::NameId id) { return isNamedBy((*process)[id], word); });
    if (assertion.secrets.size() == countBefore)
      return diagnostics.error(assertion.secretLoc,
                               "no 'new' of the process binds " +
                                   quoteExcerpt(word));
  }
}

Expected<ClaimedModel> Importer::readClaims(const Input &input, Options options,
                                            Library library) {
  std::vector<claim::Assertion> assertions;
  options.reading.assertions = &assertions;
  options.reading.acceptsLibrary = library != Library::Refused;
  Expected<Artifact> artifact = read(input, options);
  if (!artifact)
    return artifact.takeError();
  const auto *process = std::get_if<pi::Module>(&*artifact);
  bool lacksModel = process && isLibrary(*process);
  if (lacksModel && library == Library::Accepted)
    llvm::erase_if(assertions, [](auto &each) { return !each.subject; });
  unsigned errorsBefore = diagnostics.errorCount();
  for (claim::Assertion &each : assertions)
    if (lacksModel && !each.subject)
      diagnostics.error(
          each.loc, Twine("no initial process for this claim; ") +
                        (input.format.name == "pi" ? "add 'init P;' or " : "") +
                        "pass --main");
    else if (each.kind == claim::Assertion::Secret)
      findSecrets(each, each.subject ? &*each.subject : process, diagnostics);
  if (diagnostics.errorCount() != errorsBefore)
    return alreadyReported();
  return ClaimedModel{std::move(*artifact), std::move(assertions),
                      std::exchange(machines, {})};
}

void ClaimedModel::warnOfIdlePatterns(Diagnostics &diagnostics) const {
  for (const claim::Assertion &each : assertions)
    if (const auto *space = std::get_if<sem::StateSpace>(&artifact))
      flow::warnOfIdlePatterns(each, space->lts, diagnostics);
    else
      flow::warnOfIdlePatterns(each, modelOf(artifact), diagnostics);
}
