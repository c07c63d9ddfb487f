#include "IR/Lts/PackedTransitions.h"
#include "Support/Descriptor.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/FileSystem.h"

#include <fcntl.h>
#include <unistd.h>

using namespace rtmpi;
using namespace rtmpi::lts;

/// A number is read and written as a whole word, which may pass its end.
static constexpr size_t padding = sizeof(uint64_t);

class PackedTransitions::File {
public:
  File() {
    llvm::SmallString<128> path;
    int named = -1;
    if (llvm::sys::fs::createTemporaryFile("rtmpi", "", named, path))
      return;
    ::unlink(path.c_str());
    // The file must not stand in for a standard stream that has been closed.
    descriptor = ::fcntl(named, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    ::close(named);
  }
  File(File &&) = delete;
  ~File() {
    if (descriptor >= 0)
      ::close(descriptor);
  }

  int descriptor = -1;
};

static void writeNumber(int64_t number, uint8_t *&next) {
  auto magnitude = static_cast<uint64_t>(number < 0 ? ~number : number);
  unsigned size = 1;
  for (unsigned bits = 6; bits < 32; bits += 7)
    size += magnitude >> bits != 0 ? 1 : 0;
  llvm::support::endian::write64le(next, (static_cast<uint64_t>(number) * 2 + 1)
                                             << (size - 1));
  next += size;
}

void PackedTransitions::moveToFile() {
  if (!file)
    file = std::make_shared<File>();
  for (; partsInFile < parts.size(); ++partsInFile) {
    Part &part = parts[partsInFile];
    hasFileFailed = static_cast<bool>(writeAll(
        file->descriptor,
        llvm::toStringRef(ArrayRef<uint8_t>(part.bytes.get(), part.size))));
    if (hasFileFailed)
      return;
    part.offsetInFile = std::exchange(fileSize, fileSize + part.size);
    part.bytes.reset();
  }
}

std::error_code PackedTransitions::readBack(const Part &part,
                                            Block<uint8_t> &bytes) const {
  bytes = allocateBlock<uint8_t>(part.size + padding);
  Expected<size_t> read = llvm::sys::fs::readNativeFileSlice(
      file->descriptor, {reinterpret_cast<char *>(bytes.get()), part.size},
      part.offsetInFile);
  if (read && *read != part.size)
    return std::make_error_code(std::errc::io_error);
  return llvm::errorToErrorCode(read.takeError());
}

void PackedTransitions::startPart(size_t room) {
  constexpr size_t usualSize = 1 << 17;
  if (byteCount > bytesBeforeFile && !hasFileFailed)
    moveToFile();
  roomLeft = std::max(std::min(usualSize, bytesBeforeFile), room);
  parts.push_back({allocateBlock<uint8_t>(roomLeft), 0, stateCount});
}

void PackedTransitions::addState(ArrayRef<Arc> outgoing) {
  constexpr size_t bytesPerNumber = 5;
  size_t room = (1 + 2 * outgoing.size()) * bytesPerNumber + padding;
  if (roomLeft < room)
    startPart(room);

  Part &part = parts.back();
  uint8_t *start = part.bytes.get() + part.size, *next = start;
  writeNumber(static_cast<int64_t>(outgoing.size()), next);
  auto source = static_cast<int64_t>(stateCount++);
  for (Arc arc : outgoing) {
    writeNumber(arc.label().index(), next);
    writeNumber(arc.target().index() - source, next);
  }
  size_t size = next - start;
  part.size += size;
  byteCount += size;
  roomLeft -= size;
  count += outgoing.size();
}
