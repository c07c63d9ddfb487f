#include "Semantics/Process/Display/InstanceNamer.h"

#include "IR/Spelling.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

void InstanceNamer::traceParameters(pi::DefinitionId definition) {
  Origins parameters;
  while (parameters.size() < (*program.module)[definition].parameters.size())
    parameters.push_back(parameters.size());
  SmallVector<std::pair<const Body *, const Origins *>> agenda{
      {&program.definitions[definition], &parameters}};
  while (!agenda.empty()) {
    auto [body, outer] = agenda.pop_back_val();
    for (const auto &[op, prefix, operands] : body->code) {
      if (op != Instruction::Prefix || origins.count(PrefixId(prefix)))
        continue;
      Origins &inner = origins[PrefixId(prefix)];
      for (Operand operand : operands)
        inner.push_back(!operand.isFixed() && operand.index() < outer->size()
                            ? (*outer)[operand.index()]
                            : std::nullopt);
      agenda.push_back(
          {&program.prefixes[PrefixId(prefix)].continuation, &inner});
    }
  }
}

SmallVector<std::optional<Name>> InstanceNamer::argumentsOf(Offer offer) {
  pi::DefinitionId definition = program.prefixes[offer.prefix].definition;
  if (!origins.count(offer.prefix))
    traceParameters(definition);
  SmallVector<std::optional<Name>> arguments(
      (*program.module)[definition].parameters.size());
  const Name *slot = offer.slotsIn(soup);
  for (std::optional<uint32_t> parameter : origins[offer.prefix]) {
    if (parameter)
      arguments[*parameter] = *slot;
    ++slot;
  }
  return arguments;
}

/// Whether two components hold different names for one parameter.
bool InstanceNamer::hasRivals(pi::DefinitionId definition) {
  auto [entry, isNew] = isAmbiguous.try_emplace(definition, false);
  bool &differ = entry->second;
  SmallVector<std::optional<Name>> seen(
      (*program.module)[definition].parameters.size());
  auto compare = [&](Offer offer) {
    if (program.prefixes[offer.prefix].definition != definition)
      return;
    SmallVector<std::optional<Name>> arguments = argumentsOf(offer);
    for (auto [earlier, argument] : llvm::zip(seen, arguments)) {
      differ |= earlier && argument && earlier != argument;
      earlier = earlier ? earlier : argument;
    }
  };
  for (uint32_t atom = 0; isNew && !differ && atom < soup.atoms.size(); ++atom)
    if (soup.atoms[atom].count != 0)
      forEachOffer(program, soup, atom, compare);
  return differ;
}

std::string InstanceNamer::name(Offer offer, NameSpeller spell) {
  pi::DefinitionId definition = program.prefixes[offer.prefix].definition;
  if (!definition.isValid())
    return "init";
  std::string text((*program.module)[definition].shownName());
  if (!hasRivals(definition))
    return text;
  std::vector<std::string> arguments;
  for (std::optional<Name> argument : argumentsOf(offer))
    arguments.push_back(argument ? spellPiName(spell(*argument)) : "_");
  return text + "(" + llvm::join(arguments, ", ") + ")";
}
