// Holds the whole program to the memory limit.
//
// A search counts its own tables, which gives the same result on every machine
// but misses the input, the output and the slack of containers. So a timer also
// looks at the resident size, more often the less room is left. RLIMIT_DATA
// would not do: it counts what a growing vector has reserved but never touched,
// and so refuses work that needs less than half of the limit.

#pragma once

#include "Support/Limits.h"

namespace rtmpi {

/// Calls `giveUp`, in a signal handler, just before the program would pass
/// `limits.capMiB()` or the limit of its container. `giveUp` gets the message.
/// Does nothing except on Linux.
void watchMemory(const Limits &limits, void (*giveUp)(StringRef));

/// Whether the limit is so low that a few MiB must not be traded for speed.
bool isMemoryScarce();

/// Whether the program has reached the last sixteenth of the limit, which
/// leaves a search the room to say how far it came.
bool hasMemoryRunLow();
/// Call this once the work that needed the memory has been given up.
void forgetLowMemory();

/// While it lives, this note goes with the message of a program that has to
/// give up. For the main thread only.
class LastNote {
public:
  explicit LastNote(const Twine &text);
  LastNote(const LastNote &) = delete;
  LastNote &operator=(const LastNote &) = delete;
  ~LastNote();

  /// Visits the innermost note first. This is safe in a signal handler.
  static void forEach(void (*visit)(StringRef));

private:
  const std::string text;
  const LastNote *const outer;
};

} // namespace rtmpi
