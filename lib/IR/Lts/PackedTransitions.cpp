#include "IR/Lts/PackedTransitions.h"

#include "llvm/ADT/SmallString.h"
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
  File(const File &) = delete;
  File &operator=(const File &) = delete;
  ~File() {
    if (descriptor >= 0)
      ::close(descriptor);
  }

  /// Calls `pread` or `pwrite` until all is done. Sets `errno` if it fails.
  template <typename Call>
  bool transfer(Call call, uint8_t *bytes, size_t size, size_t offset) const {
    for (size_t done = 0; done < size;) {
      errno = EIO;
      ssize_t moved = call(descriptor, bytes + done, size - done,
                           static_cast<off_t>(offset + done));
      if (moved > 0)
        done += moved;
      else if (errno != EINTR)
        return false;
    }
    return true;
  }

private:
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

/// Does the same for a number that is not negative, and mostly takes one byte.
static void writeSmallNumber(int64_t number, uint8_t *&next) {
  if (LLVM_LIKELY(number < 0x40))
    *next++ = 2 * number + 1;
  else
    writeNumber(number, next);
}

void PackedTransitions::moveToFile() {
  if (!file)
    file = std::make_shared<File>();
  for (; partsInFile < parts.size(); ++partsInFile) {
    Part &part = parts[partsInFile];
    hasFileFailed =
        !file->transfer(::pwrite, part.bytes.get(), part.size, fileSize);
    if (hasFileFailed)
      return;
    part.offsetInFile = std::exchange(fileSize, fileSize + part.size);
    part.bytes.reset();
  }
}

std::error_code PackedTransitions::readBack(const Part &part,
                                            Block<uint8_t> &bytes) const {
  bytes = allocateBlock<uint8_t>(part.size + padding);
  if (file->transfer(::pread, bytes.get(), part.size, part.offsetInFile))
    return {};
  return {errno, std::generic_category()};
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
  writeSmallNumber(static_cast<int64_t>(outgoing.size()), next);
  auto source = static_cast<int64_t>(stateCount++);
  for (Arc arc : outgoing) {
    writeSmallNumber(arc.label().index(), next);
    writeNumber(arc.target().index() - source, next);
  }
  size_t size = next - start;
  part.size += size;
  byteCount += size;
  roomLeft -= size;
  count += outgoing.size();
}
