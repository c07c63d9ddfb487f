#include "Driver/Run/Easel.h"

#include "Backend/Backend.h"
#include "Driver/Failure.h"
#include "Support/OutputFile.h"

#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::driver;

Error Easel::check(StringRef path) const {
  for (const std::string &input : inputs)
    if (isSameRegularFile(input, path))
      return usageError("the drawing would replace the input, '" + input + "'");
  // No viewer could open the text under the name of an image.
  std::string extension = llvm::sys::path::extension(path).lower();
  for (StringRef image : {".svg", ".png", ".pdf", ".jpg", ".jpeg", ".gif"}) {
    if (extension == image && path == chart)
      return usageError(
          "a chart is text for Mermaid, but '" + path + "' names an image",
          {"write run.mmd, and then run: mmdc -i run.mmd -o " + path.str()});
    if (extension == image)
      return usageError("a drawing is text for Graphviz, but '" + path +
                            "' names an image",
                        {"draw to state.dot, and then run: dot -T" +
                         extension.substr(1) + " state.dot -o " + path.str()});
  }
  return Error::success();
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

static Error replace(const Easel &easel, StringRef path,
                     llvm::function_ref<void(raw_ostream &)> write) {
  if (Error error = easel.check(path))
    return error;
  std::unique_ptr<OutputFile> out;
  if (Error error = OutputFile::open(path).moveInto(out))
    return error;
  write(out->stream());
  return OutputFile::commit(out.get());
}

Error Easel::draw(const Snapshot &snapshot, StringRef path) const {
  return replace(*this, path,
                 [&](raw_ostream &out) { writeDrawing(snapshot, out); });
}

Error Easel::drawChart(const trace::Story &story, StringRef closingNote) const {
  auto write = [&](raw_ostream &out) { writeChart(story, closingNote, out); };
  return chart ? replace(*this, *chart, write) : Error::success();
}
