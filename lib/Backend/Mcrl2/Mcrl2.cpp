// Declares the actions of a specification or a state space, and lays out the
// process of a specification.

#include "Backend/Mcrl2/Mcrl2.h"
#include "Backend/LineWriter.h"
#include "IR/Spelling.h"
#include "Support/Algorithms.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::mcrl2;

std::string mcrl2::wrapped(StringRef text, unsigned hangingIndent) {
  std::string lines;
  for (size_t room = LineWriter::maxWidth; text.size() > room;
       room = LineWriter::maxWidth - hangingIndent) {
    size_t firstWord = text.find_first_not_of(' ');
    size_t end = text.rfind(' ', room + 1);
    if (end == StringRef::npos || end < firstWord)
      end = text.find(' ', firstWord);
    if (end == StringRef::npos)
      break;
    lines +=
        text.take_front(end).str() + '\n' + std::string(hangingIndent, ' ');
    text = text.drop_front(end + 1);
  }
  return lines + text.str() + '\n';
}

std::string Vocabulary::identifier(StringRef base) {
  return spellings.take(spellLabelName(base));
}

static std::string sortsOf(const std::vector<bool> &isExtruded) {
  std::string sorts = ": Name";
  for (bool isFresh : isExtruded)
    sorts += isFresh ? " # Fresh" : " # Name";
  return sorts;
}

LabelText Vocabulary::add(const lts::Label &label) {
  if (label.form == lts::Label::Form::Bare)
    return {label.channel};
  std::vector<bool> isExtruded;
  for (const trace::Object &object : label.objects)
    isExtruded.push_back(object.isExtruded);
  signatures.emplace(label.form == lts::Label::Form::Send, isExtruded.size(),
                     isExtruded);
  return {label.head().str(), label.text().substr(label.head().size()),
          sortsOf(isExtruded)};
}

bool Vocabulary::extrudes() const {
  return llvm::any_of(signatures, [](const auto &signature) {
    return llvm::is_contained(std::get<2>(signature), true);
  });
}

void Vocabulary::write(raw_ostream &out) const {
  if (!names.empty()) {
    out << wrapped("sort Name = struct " + join(names, " | ") + ";")
        << "     Fresh = struct fresh(Name);\n\n"
        << wrapped("act  " + join(names, ", ") + ";");
    for (const auto &[isOutput, length, isExtruded] : signatures)
      out << wrapped((isOutput ? "     send" : "     recv") +
                     sortsOf(isExtruded) + ";");
  }
  if (hasTruncated)
    out << (names.empty() ? "act  " : "     ") << "truncated;\n";
}

/// Summands are bracketed in groups, because mCRL2's parser takes cubic time on
/// a long sum and its passes overflow the stack (in version 202607.0).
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
  out << wrapped(first, indent);
  StringRef lead = "      ";
  for (StringRef line : llvm::split(next, '\n'))
    out << wrapped((std::exchange(lead, "                ") + line).str(),
                   StringRef(summand.call).contains('\n') ? 2 * indent
                                                          : indent);
}

void Vocabulary::writeProcess(StringRef heading,
                              std::vector<SummandText> summands,
                              std::string start, size_t mostWithout,
                              size_t perAlias, raw_ostream &out) {
  struct Uses {
    size_t total = 0, seen = 0;
    std::string alias;
  };
  llvm::StringMap<Uses> usesOf;
  for (const SummandText &summand : summands)
    ++usesOf[summand.label.head + summand.label.sorts].total;
  std::map<std::string, Texts> aliases;
  Texts hidden, renamed;
  for (SummandText &summand : summands) {
    auto &[action, arguments, sorts] = summand.label;
    auto &[total, seen, alias] = usesOf[action + sorts];
    if (total <= mostWithout)
      continue;
    if (seen++ % perAlias == 0) {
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

  if (!aliases.empty())
    out << "\n% Aliases, which keep mcrl22lps from merging too many "
           "summands.\n";
  const char *lead = "act  ";
  for (const auto &[sorts, words] : aliases)
    out << wrapped(std::exchange(lead, "     ") + join(words, ", ") + sorts +
                   ";");
  out << '\n' << heading;
  for (size_t position = 0; position < summands.size(); ++position)
    writeSummand(summands[position], position, summands.size(), out);
  out << (summands.empty() ? "    delta;\n\n" : "  ;\n\n");
  out << wrapped("init " + start + ";");
}

/// Returns the labels that some transition has, without the silent one.
static std::vector<lts::LabelId> findUsedLabels(const lts::Lts &system) {
  IndexVector<lts::LabelId, bool> isUsed(system.labels.size());
  for (const lts::Transition &transition : system.transitions)
    isUsed[transition.label] = true;
  std::vector<lts::LabelId> used;
  for (lts::LabelId id : isUsed.ids())
    if (isUsed[id] && id != lts::Lts::tau)
      used.push_back(id);
  return used;
}

std::optional<StringRef> rtmpi::findUndeclarableLabel(const lts::Lts &system) {
  for (lts::LabelId id : findUsedLabels(system))
    if (id != lts::Lts::truncated &&
        !lts::Label::parse(system.labels[id]).hasOurNames())
      return system.labels[id];
  return std::nullopt;
}

/// A formula may ask about an action that never happens.
static void addMentioned(ModelRef model, Vocabulary &vocabulary) {
  auto addAction = [&](bool isOutput, size_t length) {
    if (isOutput || length > 0)
      vocabulary.signatures.insert(
          {isOutput, length, std::vector<bool>(length, false)});
    if (isOutput && length == 1)
      vocabulary.signatures.insert({true, 1, {true}});
  };
  if (const pi::Module *process = model.process()) {
    for (pi::NameId constant : process->constants())
      vocabulary.names.push_back(spellLabelName((*process)[constant].spelling));
    for (const pi::Term &term : process->terms)
      if (term.isPrefix())
        addAction(term.kind == pi::TermKind::Output, term.names.size());
    return;
  }
  for (StringRef constant : model.machine()->constants)
    vocabulary.names.push_back(spellLabelName(constant));
  for (const rtm::Rule &rule : model.machine()->rules)
    addAction(rule.label.kind == ActionKind::Output, rule.label.objects.size());
}

/// Declarations for a state space, read off its labels. Those may come from any
/// `.aut` file, so they are parsed rather than trusted.
Vocabulary rtmpi::writeMcrl2Declarations(const lts::Lts &system,
                                         std::optional<ModelRef> model,
                                         unsigned poolSize, raw_ostream &out) {
  Vocabulary vocabulary;
  for (lts::LabelId id : findUsedLabels(system)) {
    if (id == lts::Lts::truncated) {
      vocabulary.hasTruncated = true;
      continue;
    }
    lts::Label label = lts::Label::parse(system.labels[id]);
    vocabulary.add(label);
    for (StringRef name : label.names())
      vocabulary.names.push_back(name.str());
  }
  auto occurring = vocabulary.signatures;
  if (model)
    addMentioned(*model, vocabulary);
  for (unsigned i = 1; i <= poolSize; ++i)
    vocabulary.names.push_back(spellPoolName(i));
  sortUnique(vocabulary.names);
  out << "% The sorts and actions of a state space, for lts2pbes --data.\n\n";
  vocabulary.write(out);
  // mCRL2 takes no file without a declaration.
  if (vocabulary.names.empty() && !vocabulary.hasTruncated)
    out << "sort Name;\n";
  // A formula reads better without the shapes that never occur.
  vocabulary.signatures = std::move(occurring);
  return vocabulary;
}
