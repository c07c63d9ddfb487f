// Has the kernel hold the whole program to the memory limit.
//
// A search counts its own tables, which gives the same result on every machine
// but misses the input, the output and the slack of containers. The cap misses
// nothing. Its last sixteenth is kept in reserve, so that a search that runs
// into it has room to say how far it came.

#pragma once

#include "Support/Limits.h"

namespace rtmpi {

/// From now on an allocation fails rather than pass `limits.capMiB()`. False if
/// a stricter limit was inherited.
bool capMemory(const Limits &limits);

/// After a failed allocation. Whether it is worth trying again.
bool openMemoryReserve();
bool isMemoryReserveOpen();
/// Once the work that needed it has been given up.
void closeMemoryReserve();

} // namespace rtmpi
