// Draws one moment of a run for Graphviz.

#pragma once

#include "IR/Snapshot.h"
#include "Support/LLVM.h"

namespace rtmpi {

void writeDrawing(const Snapshot &snapshot, raw_ostream &out);

/// Writes a node or an edge, with long lines of its label broken. DotWriter.cpp
/// has it.
void writeDotItem(const Twine &item, ArrayRef<std::string> label,
                  const Twine &attributes, raw_ostream &out);

} // namespace rtmpi
