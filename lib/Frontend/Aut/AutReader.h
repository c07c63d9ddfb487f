// Reads state spaces in the Aldebaran format.

#pragma once

#include "IR/Lts/Lts.h"
#include "Support/SourceStream.h"

namespace rtmpi {

/// Whether `text` starts with a header.
bool looksLikeAut(StringRef text);

/// `silentLabel` becomes the text of `Lts::tau`; without it both `tau` and `i`
/// are silent.
Expected<lts::Lts> readAut(SourceStream &source,
                           const std::optional<std::string> &silentLabel,
                           const Limits &limits, Diagnostics &diagnostics);

} // namespace rtmpi
