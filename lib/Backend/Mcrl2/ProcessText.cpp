#include "Backend/Mcrl2/ProcessText.h"

#include "Backend/LineWriter.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <algorithm>
#include <utility>

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using llvm::join;

/// Summands are bracketed in groups, because mCRL2's parser takes cubic time on
/// a long sum and its passes overflow the stack.
static void writeSummand(const SummandText &summand, size_t position,
                         size_t count, raw_ostream &out) {
  // mcrl22lps crashes on a plain sum of about 500, and is slow well before.
  constexpr size_t summandsPerBracket = 32;
  constexpr unsigned indent = 10;
  for (StringRef comment = summand.comment; !comment.empty();) {
    size_t end = std::min(comment.find_first_of("\r\n"), comment.size());
    out << "    % " << comment.take_front(end) << '\n';
    comment = comment.substr(end + 1);
  }
  std::string first = position == 0 ? "    " : "  + ";
  std::string next = ". " + summand.call;
  for (size_t size = summandsPerBracket; size < count;
       size *= summandsPerBracket) {
    first += position % size == 0 ? "(" : "";
    next += (position + 1) % size == 0 || position + 1 == count ? ")" : "";
  }
  first +=
      summand.guard + " -> " + summand.label.head + summand.label.arguments;
  if (first.size() + next.size() < LineWriter::maxWidth) {
    std::replace(next.begin(), next.end(), '\n', ' ');
    out << first << ' ' << next << '\n';
    return;
  }
  writeWrapped(first, out, indent);
  StringRef lead = "      ";
  for (StringRef line : llvm::split(next, '\n'))
    writeWrapped((std::exchange(lead, "                ") + line).str(), out,
                 StringRef(summand.call).contains('\n') ? 2 * indent : indent);
}

void ProcessText::addAliases(size_t mostWithout, size_t summandsPerAlias,
                             FreshSpellings &spellings) {
  struct Uses {
    size_t total = 0, seen = 0;
    std::string alias;
  };
  llvm::StringMap<Uses> usesOf;
  for (const SummandText &summand : summands)
    ++usesOf[summand.label.head + summand.label.sorts].total;
  std::vector<std::string> hidden, renamed;
  for (SummandText &summand : summands) {
    auto &[action, arguments, sorts] = summand.label;
    auto &[total, seen, alias] = usesOf[action + sorts];
    if (total <= mostWithout)
      continue;
    if (seen++ % summandsPerAlias == 0) {
      alias = aliases[sorts].emplace_back(spellings.take(action + "_as"));
      if (action == "tau")
        hidden.push_back(alias);
      else
        renamed.push_back(alias + " -> " + action);
    }
    action = alias;
  }
  if (!renamed.empty())
    start = "rename({" + join(renamed, ", ") + "}, " + start + ")";
  if (!hidden.empty())
    start = "hide({" + join(hidden, ", ") + "}, " + start + ")";
}

void ProcessText::write(raw_ostream &out) const {
  if (!aliases.empty())
    out << "\n% Aliases, which keep mcrl22lps from merging too many "
           "summands.\n";
  const char *lead = "act  ";
  for (const auto &[sorts, words] : aliases)
    writeWrapped(std::exchange(lead, "     ") + join(words, ", ") + sorts + ";",
                 out);
  out << '\n' << heading;
  for (size_t position = 0; position < summands.size(); ++position)
    writeSummand(summands[position], position, summands.size(), out);
  out << (summands.empty() ? "    delta;\n\n" : "  ;\n\n");
  writeWrapped("init " + start + ";", out);
}
