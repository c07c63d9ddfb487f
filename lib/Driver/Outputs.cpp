#include "Driver/Outputs.h"
#include "Backend/Backend.h"
#include "Driver/Importer.h"
#include "Support/UnifiedDiff.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::driver;

Error driver::writeOutput(StringRef path,
                          llvm::function_ref<Error(raw_ostream &)> write) {
  auto file = OutputFile::open(path);
  if (!file)
    return file.takeError();
  Error outcome = write((*file)->stream());
  return llvm::joinErrors(std::move(outcome), OutputFile::commit(file->get()));
}

bool driver::isInPlace(StringRef input, StringRef output) {
  auto written = identityOf(output);
  return output != "-" && written && written == identityOf(input);
}

Error Outputs::refuseToReplace(StringRef input, size_t first, StringRef noun,
                               bool (*isSame)(StringRef, StringRef)) const {
  for (const File &file : llvm::drop_begin(files, first))
    if (isSame(input, file.path))
      return usageError(file.role + " would replace " + noun + ", '" +
                        (input == "-" ? file.path : input.str()) + "'");
  return Error::success();
}

Error Outputs::open() {
  for (auto file = files.begin(); file != files.end(); ++file)
    for (const File &other : llvm::make_range(files.begin(), file))
      if (isSameRegularFile(other.path, file->path) ||
          (other.path == "-" && file->path == "-"))
        return usageError(file->role + " and " + other.role +
                          " need different files");
  for (File &file : files) {
    if (onlyChecks && file.path == "-")
      return usageError("--check needs a file to compare with",
                        {"name it with -o FILE"});
    if (!onlyChecks && !file.opened)
      if (Error error =
              OutputFile::open(file.path, OutputFile::Content::Translation)
                  .moveInto(file.opened))
        return error;
  }
  return Error::success();
}

static Error showDifferences(const Outputs &outputs, raw_ostream &out,
                             Diagnostics &diagnostics) {
  bool anyDiffers = false;
  for (const Outputs::File &wanted : outputs.files) {
    // Not mapped: cached pages could become resident faster than the memory
    // watch looks.
    auto file = llvm::MemoryBuffer::getFile(wanted.path, /*IsText=*/false,
                                            /*RequiresNullTerminator=*/true,
                                            /*IsVolatile=*/true);
    if (!file && file.getError() != std::errc::no_such_file_or_directory)
      return usageError("cannot read '" + wanted.path +
                        "': " + file.getError().message());
    StringRef found = file ? (*file)->getBuffer() : "";
    if (file && found == wanted.heldText)
      continue;
    anyDiffers = true;
    writeUnifiedDiff(wanted.path, found, wanted.heldText, out);
    out.flush();
    diagnostics.error(
        "'" + wanted.path + "' " +
        (file ? "is not what would be written" : "does not exist"));
    if (found.contains('\r'))
      diagnostics.note("it has carriage returns, and rtmpi ends lines with LF");
  }
  if (!anyDiffers)
    return Error::success();
  diagnostics.note("to update, run the command without --check");
  return differenceFound();
}

Error Outputs::commit(Diagnostics &diagnostics) {
  if (Error error = diagnostics.checkWarnings())
    return error;
  if (onlyChecks)
    return writeOutput("-", [&](raw_ostream &out) {
      return showDifferences(*this, out, diagnostics);
    });
  SmallVector<OutputFile *, 3> all;
  for (const File &file : files)
    all.push_back(file.opened.get());
  return OutputFile::commit(all);
}

/// Make, Ninja and CMake all read these escapes.
static std::string escape(StringRef path) {
  std::string word;
  size_t backslashes = 0;
  for (char character : path) {
    if (character == ' ' || character == '\t')
      word.append(backslashes + 1, '\\');
    else if (character == '#' || character == ':')
      word += '\\';
    else if (character == '$')
      word += '$';
    backslashes = character == '\\' ? backslashes + 1 : 0;
    word += character;
  }
  return word;
}

Error driver::writeDepfile(StringRef target, StringRef input,
                           ArrayRef<std::string> others, raw_ostream &out) {
  SmallVector<StringRef> paths{target, input};
  llvm::append_range(paths, others);
  std::string rule = escape(target) + ":", emptyRules;
  for (size_t i = 0; i < paths.size(); ++i) {
    StringRef path = paths[i];
    if (path.find_first_of("\r\n") != StringRef::npos)
      return usageError("--depfile cannot name " + quoteExcerpt(path) +
                        ", as Make has no way to spell a line break");
    if (i == 0 || path == "-" || path == "/dev/stdin" || !identityOf(path))
      continue;
    rule += " \\\n  " + escape(path);
    // Without a rule of its own, a file that is deleted would stop Make.
    if (i > 1)
      emptyRules += escape(path) + ":\n";
  }
  out << rule << '\n' << emptyRules;
  return Error::success();
}

Error Easel::check(StringRef path) const {
  for (const std::string &input : inputs)
    if (isSameRegularFile(input, path))
      return usageError("the drawing would replace the input, '" + input + "'");
  // No viewer could open the text under the name of an image.
  std::string extension = llvm::sys::path::extension(path).lower();
  constexpr StringRef images[] = {".svg", ".png",  ".pdf",
                                  ".jpg", ".jpeg", ".gif"};
  if (!llvm::is_contained(images, extension))
    return Error::success();
  if (path == chart)
    return usageError(
        "a chart is text for Mermaid, but '" + path + "' names an image",
        {"write run.mmd, and then run: mmdc -i run.mmd -o " + path.str()});
  return usageError("a drawing is text for Graphviz, but '" + path +
                        "' names an image",
                    {"draw to state.dot, and then run: dot -T" +
                     extension.substr(1) + " state.dot -o " + path.str()});
}

Error Easel::protect(ArrayRef<std::string> paths) {
  inputs.insert(inputs.end(), paths.begin(), paths.end());
  if (chart == "-")
    return usageError(
        "standard output cannot hold both the chart and the report");
  if (chart && chart == file)
    return usageError("--chart and --draw name the same file");
  if (Error error = chart ? check(*chart) : Error::success())
    return error;
  return file ? check(*file) : Error::success();
}

Error Easel::draw(const Snapshot &snapshot, StringRef path) const {
  if (Error error = check(path))
    return error;
  return writeOutput(path, [&](raw_ostream &out) {
    writeDrawing(snapshot, out);
    return Error::success();
  });
}

Error Easel::drawChart(const trace::Story &story, StringRef closingNote) const {
  auto write = [&](raw_ostream &out) {
    writeChart(story, closingNote, out);
    return Error::success();
  };
  return chart ? writeOutput(*chart, write) : Error::success();
}

void driver::writeAction(const trace::Event &action, raw_ostream &out) {
  out << llvm::left_justify(trace::spell(action), actionWidth) << ' ';
}

void driver::writeComment(const Twine &text, raw_ostream &out) {
  out << "// ";
  // A quoted name may hold a line break, which would end the comment.
  for (char c : text.str()) {
    if (c == '\n' || c == '\r')
      out << (c == '\n' ? "\\n" : "\\r");
    else
      out << c;
  }
  out << '\n';
}

static constexpr StringRef hiddenMark = "(hidden) ", wayMark = " (way ";

void driver::writeStory(const trace::Story &story, raw_ostream &out) {
  for (size_t i = 0; i <= story.lines.size(); ++i) {
    if (story.gapStart == i)
      writeComment("a limit leaves out silent steps from here on "
                   "(--max-states)",
                   out);
    if (i == story.lines.size())
      break;
    if (story.loopStart == i)
      writeComment("loop: the steps from here on repeat for ever", out);
    const trace::Story::Line &line = story.lines[i];
    std::string comment =
        (line.isHidden ? hiddenMark.str() : "") + line.deed.text;
    if (line.deed.way != 0)
      comment += (wayMark + Twine(line.deed.way + 1) + ")").str();
    if (comment.empty()) {
      out << trace::spell(line.action) << '\n';
      continue;
    }
    writeAction(line.action, out);
    writeComment(StringRef(comment).rtrim(), out);
  }
}

trace::Deed driver::readDeed(StringRef comment) {
  comment.consume_front(hiddenMark);
  auto [text, number] = comment.rsplit(wayMark);
  unsigned way = 0;
  if (!number.consume_back(")") || number.getAsInteger(10, way))
    return {comment.str()};
  return {text.str(), way - 1};
}

std::string
driver::describePlace(const std::optional<PlaceFinder::Place> &place) {
  if (!place)
    return "";
  return llvm::formatv("{0}:{1}:{2}: ", place->file, place->line,
                       place->column);
}

void driver::writeStuckProcess(const std::optional<sem::StuckTerm> &term,
                               const llvm::SourceMgr &sources,
                               raw_ostream &out) {
  if (!term)
    return writeComment("the stuck term is not shown, because the search for "
                        "it reached a limit (--max-states, --max-memory)",
                        out);
  if (term->components.empty())
    return writeComment("the process has terminated: it is 0", out);
  if (term->lines.empty())
    writeComment("stuck in a term that is too long to show", out);
  StringRef lead = "stuck: ";
  for (const std::string &line : term->lines) {
    writeComment(lead + line, out);
    // Without a `new` in front, the components line up under the first.
    lead = StringRef(term->lines.back()).front() == ' ' ? "" : "       ";
  }
  PlaceFinder places(sources);
  for (const sem::StuckComponent &component : term->components) {
    std::string copies =
        component.copies == 1
            ? ""
            : " (" + llvm::utostr(component.copies) + " times)";
    for (const sem::Wait &wait : component.waits)
      writeComment(describePlace(places.find(wait.loc)) +
                       (&wait == &component.waits.front()
                            ? wait.owner + " waits at " + wait.prefix + copies
                            : "  or at " + wait.prefix),
                   out);
  }
}
