// The Backend library turns IR into text, and the bytes depend on the IR alone.
// Each format has a file of its own, `Mcrl2` writes specifications for that
// toolset, and `Syntax` writes the syntax tree of π source. The writers of
// source files share LineWriter.h, which breaks lines, and CommentWriter.h,
// which places the user's comments. Start with PiWriter.cpp or RtmWriter.cpp.

#pragma once

#include "IR/Lts/PackedTransitions.h"
#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "IR/Snapshot.h"
#include "IR/Syntax/Comments.h"
#include "IR/Syntax/Syntax.h"
#include "IR/Trace/Trace.h"

#include "llvm/Support/Error.h"

namespace rtmpi {

/// These two can add the comments of the source that the IR was read from, and
/// the assertions of a table.
void writePi(const pi::Module &module, raw_ostream &out,
             const Comments &comments = {});
void writeRtm(const rtm::Machine &machine, raw_ostream &out,
              const Comments &comments = {},
              const syntax::File &assertions = {});

/// Writes π source from its syntax tree, so that nothing is expanded.
void writeSyntax(const syntax::File &file, const Comments &comments,
                 raw_ostream &out);

/// The bytes do not depend on the number of threads. If there are `packed`
/// transitions, they stand in for those of `lts`. Only reading them can fail.
Error writeAut(const lts::Lts &lts, unsigned threads, raw_ostream &out,
               const lts::PackedTransitions *packed = nullptr);

/// Writes one line for each state: its number, a tab, and what `describe` says
/// of it.
void writeStateMap(const lts::Lts &lts,
                   llvm::function_ref<std::string(lts::StateId)> describe,
                   raw_ostream &out);

/// Draws the control graph for Graphviz, with the labels `a[d/e]M` of Luttik
/// and Yang.
void writeDot(const rtm::Machine &machine, raw_ostream &out);

/// Draws a state space for Graphviz. A truncated state is dashed.
void writeDot(const lts::Lts &system,
              llvm::function_ref<std::string(lts::StateId)> describe,
              raw_ostream &out);

/// Draws one moment of a run for Graphviz.
void writeDrawing(const Snapshot &snapshot, raw_ostream &out);

/// Draws a whole run for Mermaid.
void writeChart(const trace::Story &story, StringRef closingNote,
                raw_ostream &out);

} // namespace rtmpi
