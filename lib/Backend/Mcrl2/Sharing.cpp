// mcrl22lps takes quadratic time in the number of summands, and stack in the
// number of different calls. Rules that differ only in their states therefore
// become one summand, with a function that gives the target for each source.

#include "Backend/Mcrl2/Summand.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;

static bool areTooMany(ArrayRef<Summand> summands) {
  // Beyond these, mcrl22lps is slow, or its alphabet reduction overflows the
  // stack.
  constexpr size_t mostSummands = 1500, mostCalls = 400;
  llvm::StringSet<> calls;
  for (const Summand &summand : summands)
    calls.insert(summand.target + summand.assignments);
  return summands.size() > mostSummands || calls.size() > mostCalls;
}

namespace {

struct TargetFunctions {
  /// Targets by source, as numbers.
  using Targets = std::map<unsigned, std::string>;

  /// mCRL2 would try one equation for each source in turn.
  std::string searchTree(Targets::const_iterator first, size_t count) const {
    if (count == 1)
      return "if(" + argument + " == " + std::to_string(first->first) + ", " +
             first->second + ", " + nowhere + ")";
    auto middle = std::next(first, static_cast<ptrdiff_t>(count / 2));
    return "if(" + argument + " < " + std::to_string(middle->first) + ", " +
           searchTree(first, count / 2) + ", " +
           searchTree(middle, count - count / 2) + ")";
  }

  void write(const Signature &signature, raw_ostream &out) const {
    const std::string &sort = signature.stateSort;
    out << "\n% Rules that differ only in their states share a summand. Each "
           "function gives the\n% target of one such group for each source.\n"
        << "map  " << nowhere << ": " << sort << ";\n";
    for (const auto &[name, targets] : all)
      out << "     " << name << ": " << sort << " -> " << sort << ";\n";
    out << "var  " << argument << ": " << sort << ";\n"
        << "eqn  " << nowhere << " = " << signature.states.size() + 1 << ";\n";
    for (const auto &[name, targets] : all)
      writeWrapped("     " + name + "(" + argument + ") = " +
                       searchTree(targets.begin(), targets.size()) + ";",
                   out);
  }

  std::string nowhere, argument;
  std::vector<std::pair<std::string, Targets>> all = {};
};

} // namespace

void mcrl2::shareSummands(std::vector<Summand> &summands, Signature &signature,
                          raw_ostream &out) {
  if (!signature.numbersStates || !areTooMany(summands))
    return;
  TargetFunctions functions{signature.spellings.take("nowhere"),
                            signature.spellings.take("from")};
  std::vector<Summand> shared;
  // A source with several targets needs as many functions.
  llvm::StringMap<SmallVector<size_t, 1>> functionsOfStep;
  for (Summand &summand : summands) {
    auto &alike = functionsOfStep[summand.sum + ";" + summand.condition + ";" +
                                  summand.label.head + summand.label.arguments +
                                  ";" + summand.assignments];
    unsigned source = std::stoul(summand.source);
    auto *free = llvm::partition_point(alike, [&](size_t function) {
      return functions.all[function].second.count(source) != 0;
    });
    if (free != alike.end()) {
      functions.all[*free].second.emplace(source, summand.target);
      continue;
    }
    alike.push_back(functions.all.size());
    std::string name = signature.spellings.take("next");
    functions.all.push_back({name, {{source, summand.target}}});
    summand.comment = "";
    summand.target = name + "(" + signature.state + ")";
    summand.trigger = summand.target + " != " + functions.nowhere;
    shared.push_back(std::move(summand));
  }
  summands = std::move(shared);
  functions.write(signature, out);
}
