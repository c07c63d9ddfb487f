// Lets the rules of a large table share summands.
//
// mcrl22lps takes quadratic time in the number of summands, and stack in the
// number of different calls. Rules that differ only in their states therefore
// become one summand, with a function that gives the target for each source.

#pragma once

#include "Backend/Mcrl2/Summand.h"

namespace rtmpi::mcrl2 {

class SharedSummands {
public:
  /// Does nothing unless there are too many `summands` for mcrl22lps.
  SharedSummands(std::vector<Summand> &summands, Signature &signature);

  void writeFunctions(raw_ostream &out) const;

private:
  /// Targets by source, as numbers.
  using Targets = std::map<unsigned, std::string>;

  std::string searchTree(Targets::const_iterator first, size_t count) const;

  const Signature &signature;
  std::string nowhere, argument;
  std::vector<std::pair<std::string, Targets>> functions;
};

} // namespace rtmpi::mcrl2
