#include "Unit/Support/RandomProof.h"

#include "Unit/Support/NaiveRules.h"

namespace rtmpi::test::naive {

using Kind = Process::Kind;
using Label = Action::Kind;

const Tokens &guessableTokens() {
  static const Tokens tokens = fromGlyphs("xyz‾()τ0.+|ν!⟨->⟩∴[]");
  return tokens;
}

static std::string randomName(Random &random) {
  return guessableTokens()[random.below(3)].name;
}

static Process randomNode(Random &random, Kind kind, unsigned depth,
                          bool guardedSums) {
  Process process{kind};
  if (kind == Kind::In || kind == Kind::Out)
    process.channel = randomName(random);
  if (kind == Kind::Out || process.binds())
    process.object = randomName(random);
  size_t arity = kind == Kind::Nil ? 0 : kind < Kind::Sum ? 1 : 2;
  while (process.operands.size() < arity) {
    Process operand = randomProcess(random, depth - 1, guardedSums);
    bool isSummand = operand.kind < Kind::New || operand.kind == Kind::Sum;
    if (isSummand || kind != Kind::Sum || !guardedSums)
      process.operands.push_back(operand);
  }
  return process;
}

Process randomProcess(Random &random, unsigned depth, bool guardedSums) {
  using enum Process::Kind;
  if (depth == 0)
    return {};
  Kind kind = random.pick<Kind>(
      {Nil, Tau, In, In, Out, Out, New, New, Bang, Sum, Par, Par});
  return randomNode(random, kind, depth, guardedSums);
}

static Action randomAction(Random &random) {
  if (random.percent(35))
    return {};
  return {random.pick<Label>({Label::In, Label::Out, Label::BoundOut}),
          randomName(random), randomName(random)};
}

Process mutate(Random &random, Process process) {
  if (!process.operands.empty() && random.percent(60)) {
    Process &operand = process.operands[random.below(process.operands.size())];
    operand = mutate(random, operand);
    return process;
  }
  unsigned choice = random.below(7);
  if (choice == 0 && !process.channel.empty())
    process.channel = randomName(random);
  else if (choice <= 2 && !process.object.empty())
    process.object = randomName(random);
  else if (choice <= 1 && process.operands.size() == 2)
    process.kind = process.kind == Kind::Sum ? Kind::Par : Kind::Sum;
  else if (choice == 2 && process.operands.size() == 2)
    std::swap(process.operands[0], process.operands[1]);
  else if (choice == 3 && !process.operands.empty())
    return random.pick(process.operands);
  else if (Process other = randomProcess(random, random.between(1, 2));
           choice == 4 && !other.operands.empty()) {
    other.operands[random.below(other.operands.size())] = process;
    return other;
  } else
    return other;
  return process;
}

Tokens mutate(Random &random, Tokens tokens) {
  auto place = tokens.begin() + random.below(tokens.size());
  unsigned choice = random.below(6);
  if (choice <= 1 && place->sign == Sign::Name)
    place->name = randomName(random);
  else if (choice <= 2)
    *place = random.pick(guessableTokens());
  else if (choice == 3)
    tokens.insert(place, random.pick(guessableTokens()));
  else if (choice == 4)
    tokens.erase(place);
  else
    tokens.erase(place, tokens.end());
  return tokens;
}

std::vector<Tokens> neighbours(const Tokens &tokens) {
  std::vector<Tokens> all;
  for (size_t place = 0; place <= tokens.size(); ++place) {
    auto splice = [&](size_t removed, const Tokens &inserted) {
      if (place + removed > tokens.size())
        return;
      Tokens &result = all.emplace_back(tokens.begin(), tokens.begin() + place);
      result.insert(result.end(), inserted.begin(), inserted.end());
      result.insert(result.end(), tokens.begin() + place + removed,
                    tokens.end());
    };
    splice(1, {});
    splice(tokens.size() - place, {});
    for (const Token &token : guessableTokens()) {
      splice(0, {token});
      splice(1, {token});
    }
  }
  return all;
}

namespace {

/// Builds premises for a wanted action, and then a conclusion that fits them.
class ProofGenerator {
public:
  ProofGenerator(Random &random, ProofShape shape)
      : random(random), shape(shape) {}

  Proof derive(const Action &action, unsigned height) {
    Proof proof = infer(action, height);
    if (random.percent(shape.flawPercent))
      spoil(proof);
    return proof;
  }

private:
  Process padding() {
    return randomProcess(random, random.between(0, shape.termDepth));
  }

  Proof infer(const Action &action, unsigned height) {
    if (action.kind == Label::BoundOut && (height == 0 || random.percent(30)))
      return open(action, height);
    if (height == 0)
      return axiom(action);
    if (action.kind == Label::Tau && random.percent(60))
      return communicate(height - 1);
    return extend(derive(action, random.between(height / 2, height - 1)));
  }

  /// Changes bound names, now and then so that they capture.
  Process renamed(Process process) {
    if (process.binds()) {
      std::string name = randomName(random);
      Process &body = process.operands[0];
      Process safe = process;
      safe.object = name;
      safe.operands[0] = replaceFree(body, process.object, name);
      if (areAlphaEquivalent(safe, process) || random.percent(25))
        process = safe;
    }
    for (Process &operand : process.operands)
      operand = renamed(operand);
    return process;
  }

  Proof axiom(const Action &action) {
    Process body = padding();
    if (action.kind == Label::Tau)
      return {{}, {Kind::Tau, "", "", {body}}, action, body};
    if (action.kind == Label::Out)
      return {
          {}, {Kind::Out, action.channel, action.object, {body}}, action, body};
    std::string bound = randomName(random);
    return {{},
            {Kind::In, action.channel, bound, {body}},
            action,
            replaceFree(renamed(body), bound, action.object)};
  }

  Proof open(const Action &action, unsigned height) {
    Proof premise =
        derive({Label::Out, action.channel, action.object}, height / 2);
    return {{premise},
            restricted(action.object, premise.source),
            action,
            premise.target};
  }

  static Proof beside(const Proof &premise, Kind kind, bool isLeft,
                      const Process &other) {
    auto join = [&](const Process &own) {
      return Process{
          kind, "", "", {isLeft ? own : other, isLeft ? other : own}};
    };
    return {{premise},
            join(premise.source),
            premise.action,
            kind == Kind::Sum ? premise.target : join(premise.target)};
  }

  Proof extend(const Proof &premise) {
    const auto &[premises, source, action, target] = premise;
    unsigned choice = random.below(8);
    if (choice < 4)
      return beside(premise, choice < 2 ? Kind::Sum : Kind::Par,
                    choice % 2 == 0, padding());
    if (choice == 4)
      return {{premise}, bang(source), action, par(target, bang(source))};
    if (choice < 7)
      return {{premise}, renamed(source), action, target};
    std::string name = randomName(random);
    return {
        {premise}, restricted(name, source), action, restricted(name, target)};
  }

  Proof communicate(unsigned height) {
    bool closes = random.percent(50);
    Action output{closes ? Label::BoundOut : Label::Out, randomName(random),
                  randomName(random)};
    Action input{Label::In, output.channel, output.object};
    if (random.percent(shape.flawPercent))
      alter(random.percent(50) ? input : output);
    Proof first = derive(output, random.between(0, height));
    Proof second = derive(input, random.between(0, height));
    bool replicates = random.percent(33);
    if (random.percent(replicates ? shape.flawPercent : 50))
      std::swap(first, second);
    if (replicates)
      shareSource(first, second);

    Process source =
        replicates ? bang(first.source) : par(first.source, second.source);
    Process target = par(first.target, second.target);
    if (closes)
      target = restricted(input.object.empty() ? "x" : input.object, target);
    return {
        {first, second}, source, {}, replicates ? par(target, source) : target};
  }

  void shareSource(Proof &first, Proof &second) {
    Kind kind = random.percent(60) ? Kind::Sum : Kind::Par;
    bool isLeft = random.percent(50);
    Process firstSource = first.source;
    first = beside(first, kind, isLeft, second.source);
    if (random.percent(shape.flawPercent))
      firstSource = mutate(random, firstSource);
    second = beside(second, kind, !isLeft, firstSource);
  }

  void alter(Action &action) {
    Action other = randomAction(random);
    unsigned choice = random.below(4);
    if (choice == 0 || action == Action{} || other == Action{})
      action = other;
    else if (choice == 1)
      action.kind = other.kind;
    else
      (choice == 2 ? action.channel : action.object) = other.channel;
  }

  void spoil(Proof &proof) {
    Process &term = random.percent(50) ? proof.source : proof.target;
    unsigned choice = random.below(10);
    if (choice < 5)
      term = mutate(random, term);
    else if (choice == 5)
      term = padding();
    else if (choice < 8)
      alter(proof.action);
    else
      spoil(proof.premises);
  }

  void spoil(std::vector<Proof> &premises) {
    Proof other = infer(randomAction(random), 0);
    unsigned choice = premises.empty() ? 0 : random.below(4);
    if (choice == 0)
      premises.insert(premises.begin() + random.below(premises.size() + 1),
                      other);
    else if (choice == 1)
      premises.erase(premises.begin() + random.below(premises.size()));
    else if (choice == 2 && premises.size() == 2)
      std::swap(premises[0], premises[1]);
    else
      premises[random.below(premises.size())] = other;
  }

  Random &random;
  ProofShape shape;
};

} // namespace

Proof randomProof(Random &random, ProofShape shape) {
  return ProofGenerator(random, shape)
      .derive(randomAction(random), shape.height);
}

} // namespace rtmpi::test::naive
