#include "Semantics/Process/Display/Portrait.h"

#include "IR/Spelling.h"
#include "IR/Trace/Trace.h"

#include "llvm/ADT/StringExtras.h"

#include <map>
#include <set>

using namespace rtmpi;
using namespace rtmpi::sem;

/// A longer term does not serve as the name of a component, or fit in a box.
static constexpr size_t longestName = 40, longestLabel = 240;

std::vector<std::string> Portrait::describe(size_t width,
                                            size_t mostNodes) const {
  std::optional<std::string> whole =
      decompile(soup, recognizer, spell, mostNodes, spell);
  if (!whole)
    return {};
  if (whole->size() <= width || soup.componentCount() < 2)
    return {*whole};
  auto [restricted, parts] = decompileComponents(soup, recognizer, spell);
  std::vector<std::string> lines;
  if (!restricted.empty())
    lines.push_back("new " + llvm::join(restricted, ", ") + ".(");
  StringRef indent = restricted.empty() ? "" : "  ";
  for (const Components::Part &part : parts)
    lines.insert(lines.end(), soup.atoms[part.atom].count,
                 indent.str() +
                     (part.isSum ? "(" + part.term + ")" : part.term) + " |");
  lines.back().replace(lines.back().size() - 2, 2,
                       restricted.empty() ? "" : ")");
  return lines;
}

static std::string shorten(StringRef term, size_t most) {
  if (term.size() <= most)
    return term.str();
  // The cut must not fall inside a character.
  while ((term[most] & 0xC0) == 0x80)
    --most;
  return (term.take_front(most) + "…").str();
}

static llvm::DenseSet<pi::NameId> findVarying(const Program &program,
                                              const Soup &soup) {
  llvm::DenseSet<pi::NameId> varying;
  llvm::DenseMap<pi::NameId, Name> firstHeld;
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom)
    forEachOffer(program, soup, atom, [&](Offer offer) {
      const Name *held = offer.slotsIn(soup);
      for (pi::NameId written : program.prefixes[offer.prefix].sourceNames)
        if (Name name = *held++;
            soup.atoms[atom].count != 0 &&
            firstHeld.try_emplace(written, name).first->second != name)
          varying.insert(written);
    });
  return varying;
}

std::string Portrait::nameInstance(Offer offer) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  if (!prefix.definition.isValid())
    return "init";
  if (!varying)
    varying = findVarying(program, soup);
  const pi::Definition &definition = (*program.module)[prefix.definition];
  if (llvm::none_of(definition.parameters,
                    [&](pi::NameId id) { return varying->contains(id); }))
    return definition.shownName().str();
  std::vector<std::string> arguments;
  for (pi::NameId parameter : definition.parameters) {
    uint32_t slot =
        llvm::find(prefix.sourceNames, parameter) - prefix.sourceNames.begin();
    arguments.push_back(
        slot < prefix.slotCount ? spellOperand(offer, Name::free(slot)) : "_");
  }
  return definition.shownName().str() + "(" + llvm::join(arguments, ", ") + ")";
}

std::string Portrait::nameOwner(Offer offer) {
  if (program.prefixes[offer.prefix].definition.isValid())
    return nameInstance(offer);
  Soup alone = soup;
  alone.atoms = {soup.atoms[offer.atom]};
  if (alone.headOf(alone.atoms[0]).isOwned())
    alone.disown(alone.atoms[0]);
  Components split = decompileComponents(alone, recognizer, spell);
  return "'" + shorten(split.parts[0].term, longestName) + "'";
}

std::string Portrait::spellOperand(Offer offer, Operand operand) const {
  return spellRtmWord(spell(evaluate(operand, offer.slotsIn(soup))));
}

std::string Portrait::spellPrefix(Offer offer) const {
  const pi::Module &module = *program.module;
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  bool isInput = prefix.kind == ActionKind::Input;
  trace::Event action{prefix.kind, spellOperand(offer, prefix.channel)};
  for (auto [operand, written] :
       llvm::zip(prefix.objects, module[prefix.sources.front()].names))
    action.objects.push_back({isInput ? spellPiName(module[written].spelling)
                                      : spellOperand(offer, operand)});
  return trace::spellWith([](StringRef quoted) { return quoted.str(); },
                          action);
}

std::string Portrait::tellStep(Offer sender, std::optional<Offer> receiver) {
  const CompiledPrefix &prefix = program.prefixes[sender.prefix];
  if (!receiver)
    return prefix.kind == ActionKind::Tau
               ? nameOwner(sender) + " takes a silent step"
               : "by " + nameOwner(sender);
  std::vector<std::string> sent;
  for (Operand operand : prefix.objects)
    sent.push_back(spellOperand(sender, operand));
  return nameOwner(sender) +
         (sent.empty() ? " signals "
                       : " sends " + llvm::join(sent, ", ") + " to ") +
         nameOwner(*receiver) + " on " + spellOperand(sender, prefix.channel);
}

SmallVector<Offer> Portrait::offersOf(const ScopeTree &tree,
                                      uint32_t root) const {
  SmallVector<Offer> offers;
  auto add = [&](Offer offer) { offers.push_back(offer); };
  forEachOffer(program, soup, root, add);
  for (uint32_t atom : tree.descendantsOf(root))
    forEachOffer(program, soup, atom, add);
  return offers;
}

/// Finds the names on which `offers` have a prefix, now or later. It follows
/// each name that they hold, and the constants, through the source, so it costs
/// at most the size of the source for each.
static std::map<Name, FlowGraph::Port> findPorts(const Portrait &portrait,
                                                 ArrayRef<Offer> offers) {
  const pi::Module &module = *portrait.program.module;
  // In a term, a name of the source stands for a name of the soup. Without a
  // name of the source, the term is searched for constants.
  using Visit = std::tuple<pi::TermId, pi::NameId, Name>;
  std::vector<Visit> agenda;
  for (Offer offer : offers) {
    const CompiledPrefix &prefix = portrait.program.prefixes[offer.prefix];
    agenda.emplace_back(prefix.sources.front(), pi::NameId(), Name());
    for (uint32_t i = 0; i < prefix.slotCount; ++i)
      agenda.emplace_back(prefix.sources.front(), prefix.sourceNames[i],
                          offer.slotsIn(portrait.soup)[i]);
  }
  std::map<Name, FlowGraph::Port> ports;
  pi::NameId followed;
  Name held;
  auto valueOf = [&](pi::NameId id) -> std::optional<Name> {
    if (!followed.isValid() && module[id].isConstant)
      return portrait.universe.findConstant(module[id].spelling);
    return id == followed ? std::optional(held) : std::nullopt;
  };
  auto inspect = [&](pi::TermId id) {
    const pi::Term &term = module[id];
    if (term.channel.isValid())
      if (std::optional<Name> channel = valueOf(term.channel))
        (term.kind == pi::TermKind::Output ? ports[*channel].sends
                                           : ports[*channel].receives) = true;
    if (term.kind != pi::TermKind::Call)
      return true;
    const pi::Definition &callee = module[term.callee];
    if (!followed.isValid())
      agenda.emplace_back(callee.body, followed, held);
    for (auto [argument, parameter] : llvm::zip(term.names, callee.parameters))
      if (std::optional<Name> name = valueOf(argument))
        agenda.emplace_back(callee.body, parameter, *name);
    return true;
  };
  for (std::set<Visit> seen; !agenda.empty();) {
    pi::TermId root;
    std::tie(root, followed, held) = agenda.back();
    agenda.pop_back();
    if (seen.emplace(root, followed, held).second)
      pi::walk(module, root, inspect);
  }
  return ports;
}

FlowGraph Portrait::draw() const {
  ScopeTree tree(soup);
  FlowGraph graph;
  // The channels come in the order of their names, whoever holds them.
  std::map<Name, std::vector<FlowGraph::Port>> channels;
  for (const Components::Part &part :
       decompileComponents(soup, recognizer, spell).parts) {
    for (auto [name, port] : findPorts(*this, offersOf(tree, part.atom))) {
      port.component = graph.components.size();
      channels[name].push_back(port);
    }
    graph.components.push_back(
        {shorten(part.term, longestLabel), soup.atoms[part.atom].count});
  }
  for (Atom atom : soup.atoms)
    if (atom.count != 0 && soup.headOf(atom).kind() != Head::Choice)
      channels.erase(soup.subjectOf(atom));
  for (auto &[name, ports] : channels)
    graph.channels.push_back(
        {spellPiName(spell(name)), name.isPrivate(), std::move(ports)});
  return graph;
}

StuckTerm Portrait::describeStuck() {
  // A wider term would not fit in 80 columns after `// stuck: `.
  constexpr size_t widestLine = 70, mostNodesShown = 2000;
  StuckTerm result{describe(widestLine, mostNodesShown), {}};
  if (!result.lines.empty())
    result.picture = draw();
  // A term's place in the module orders it even across sources, which the
  // addresses of locations do not.
  std::multimap<pi::TermId, StuckComponent> components;
  ScopeTree tree(soup);
  for (uint32_t root : tree.roots()) {
    std::multimap<pi::TermId, Wait> waits;
    for (Offer offer : offersOf(tree, root)) {
      pi::TermId term = program.prefixes[offer.prefix].sources.front();
      waits.insert({term,
                    {(*program.module)[term].loc, spellPrefix(offer),
                     nameInstance(offer)}});
    }
    if (auto all = llvm::make_second_range(waits); !waits.empty())
      components.insert({waits.begin()->first,
                         {{all.begin(), all.end()}, soup.atoms[root].count}});
  }
  llvm::append_range(result.components, llvm::make_second_range(components));
  return result;
}
