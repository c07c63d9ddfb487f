#include "Driver/Tidy.h"

#include "Backend/Backend.h"
#include "Driver/SyntaxPruning.h"

using namespace rtmpi;
using namespace rtmpi::driver;

bool driver::isTidying(const Format &from, const Format &to,
                       const TranslateOptions &options) {
  return from.kind == to.kind && from.readComments && to.readComments &&
         !options.reduce;
}

static bool mayWriteTree(const Format &from, const TranslateOptions &options) {
  return from.readSyntax && !options.expands && !options.core;
}

bool driver::tidiesLibrary(const Format &from, const Format &to,
                           const TranslateOptions &options) {
  // Without an initial process, `--verify` would have nothing to compare.
  return isTidying(from, to, options) && mayWriteTree(from, options) &&
         !options.verify;
}

void driver::writeTidied(const Input &input, const Artifact &result,
                         bool keepsComments, const TranslateOptions &options,
                         Importer &importer, Diagnostics &diagnostics,
                         raw_ostream &out) {
  const Format &from = input.format;
  Comments comments =
      keepsComments ? from.readComments(input.text) : Comments();
  const auto *module = std::get_if<pi::Module>(&result);
  if (module && !(module->differsFromSource && mayWriteTree(from, options)))
    return writeCommentedPi(*module, comments, out);
  // The first reading has reported all there is.
  Diagnostics unheard(llvm::nulls());
  syntax::File file;
  if (from.readSyntax)
    file = from.readSyntax(input.text, options.reading, unheard);
  if (!module)
    return writeCommentedRtm(std::get<rtm::Machine>(result), file, comments,
                             out);
  for (const std::string &name : importer.importedOverrides())
    diagnostics.warning(
        "-D" + name +
        " does not reach the imported file that declares it without --expand");
  if (options.prunes)
    pruneSyntax(file, from, importer);
  writeSyntax(file, comments, out);
}
