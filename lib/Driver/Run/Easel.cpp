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
  // No viewer could open Graphviz's text under the name of an image.
  std::string extension = llvm::sys::path::extension(path).lower();
  for (StringRef image : {".svg", ".png", ".pdf", ".jpg", ".jpeg", ".gif"})
    if (extension == image)
      return usageError("a drawing is text for Graphviz, but '" + path +
                            "' names an image",
                        {"draw to state.dot, and then run: dot -T" +
                         extension.substr(1) + " state.dot -o " + path.str()});
  return Error::success();
}

Error Easel::protect(ArrayRef<std::string> paths) {
  inputs.insert(inputs.end(), paths.begin(), paths.end());
  return file ? check(*file) : Error::success();
}

Error Easel::draw(const Snapshot &snapshot, StringRef path) const {
  if (Error error = check(path))
    return error;
  std::unique_ptr<OutputFile> out;
  if (Error error = OutputFile::open(path).moveInto(out))
    return error;
  writeDrawing(snapshot, out->stream());
  return OutputFile::commit(out.get());
}
