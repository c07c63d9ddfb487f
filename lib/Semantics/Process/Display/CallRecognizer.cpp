#include "Semantics/Process/Display/CallRecognizer.h"

#include "Semantics/Process/Steps/Offers.h"
#include "Semantics/Process/Steps/Spawner.h"
#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// Showing calls is a nicety, so it is kept from becoming quadratic.
static constexpr size_t mostPatternsPerChoice = 256;

/// Whether the body is one choice whatever its arguments, as far as its own
/// code shows. A call inside a sum may hide a match, so only plain sums
/// qualify.
static bool isSumOfPrefixes(const Body &body) {
  return llvm::all_of(body.code, [](const Instruction &instruction) {
    return instruction.op == Instruction::Prefix ||
           instruction.op == Instruction::Sum ||
           instruction.op == Instruction::Close;
  });
}

/// The prefixes of a choice, and the names in all their slots.
static auto split(const Program &program, const Soup &soup, uint32_t choice) {
  std::vector<PrefixId> prefixes;
  SmallVector<Name> slots;
  forEachOffer(program, soup, choice, [&](Offer offer) {
    prefixes.push_back(offer.prefix);
    slots.append(offer.slotsIn(soup),
                 offer.slotsIn(soup) +
                     program.prefixes[offer.prefix].slotCount);
  });
  return std::pair(std::move(prefixes), std::move(slots));
}

CallRecognizer::CallRecognizer(const Program &program) : program(program) {
  Spawner spawner(program, bounds::shownCallWork);
  for (pi::DefinitionId id : program.definitions.ids()) {
    if (!isSumOfPrefixes(program.definitions[id]))
      continue;
    SmallVector<Name> parameters;
    while (parameters.size() < (*program.module)[id].parameters.size())
      parameters.push_back(Name::free(parameters.size()));
    Soup soup;
    if (!spawner.spawn(program.definitions[id], parameters, {}, soup))
      continue;
    auto [prefixes, slots] = split(program, soup, 0);
    if (auto &alike = patterns[prefixes]; alike.size() < mostPatternsPerChoice)
      alike.push_back({id, std::move(slots)});
  }
}

std::optional<CallRecognizer::Call>
CallRecognizer::match(const Pattern &pattern, ArrayRef<Name> slots) const {
  SmallVector<std::optional<Name>> bound(
      (*program.module)[pattern.definition].parameters.size());
  for (auto [wanted, name] : llvm::zip(pattern.slots, slots)) {
    if (wanted.isFree() && !bound[wanted.index()])
      bound[wanted.index()] = name;
    if (name != (wanted.isFree() ? *bound[wanted.index()] : wanted))
      return std::nullopt;
  }
  SmallVector<Name> arguments;
  for (std::optional<Name> argument : bound) {
    if (!argument)
      return Call{pattern.definition, std::nullopt};
    arguments.push_back(*argument);
  }
  return Call{pattern.definition, std::move(arguments)};
}

std::optional<CallRecognizer::Call>
CallRecognizer::recognize(const Soup &soup, uint32_t choice) const {
  auto [prefixes, slots] = split(program, soup, choice);
  if (auto found = patterns.find(prefixes); found != patterns.end())
    for (const Pattern &pattern : found->second)
      if (std::optional<Call> call = match(pattern, slots))
        return call;
  return std::nullopt;
}
