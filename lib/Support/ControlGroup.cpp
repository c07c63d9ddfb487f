#include "Support/ControlGroup.h"

#include "Support/LLVM.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace rtmpi;

/// A file that cannot be read counts as empty.
static std::string readFile(const Twine &path) {
  auto file = llvm::MemoryBuffer::getFileAsStream(path);
  return file ? (*file)->getBuffer().str() : "";
}

/// A container may see its own group at `mount`, under a path that starts
/// further out. The folders that it lacks then simply set no limit.
static void lowerToLimits(StringRef mount, StringRef group, StringRef file,
                          std::optional<uint64_t> &lowest) {
  for (group = group.rtrim('/');; group = group.rsplit('/').first) {
    std::string text = readFile(mount + group + "/" + file);
    if (uint64_t bytes = 0; llvm::to_integer(StringRef(text).trim(), bytes, 10))
      lowest = std::min(bytes, lowest.value_or(bytes));
    if (!group.contains('/'))
      return;
  }
}

std::optional<uint64_t> rtmpi::findControlGroupLimit() {
  std::optional<uint64_t> lowest;
  std::string groups = readFile("/proc/self/cgroup");
  // A line is `number:controllers:path`. Version 2 names no controllers.
  for (StringRef line : llvm::split(groups, '\n')) {
    auto [controllers, group] = line.split(':').second.split(':');
    // The groups that are mounted do not hold a group outside the namespace.
    if (group.empty() || group.take_front(3) == "/..")
      continue;
    if (controllers.empty())
      lowerToLimits("/sys/fs/cgroup", group, "memory.max", lowest);
    for (StringRef controller : llvm::split(controllers, ','))
      if (controller == "memory")
        lowerToLimits("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes",
                      lowest);
  }
  return lowest;
}
