#include "Support/Descriptor.h"

#include "Support/Progress.h"
#include "Support/Utf8.h"

#include "llvm/Support/Process.h"

#include <cerrno>
#include <cstdio>

#include <poll.h>
#include <unistd.h>

using namespace rtmpi;
using llvm::sys::Process;

/// Some systems refuse to move 2 GiB in one call.
static constexpr size_t mostBytesAtOnce = size_t{1} << 30;

/// Whether the call that has just failed is worth repeating. If it would have
/// blocked, this waits for `event`.
static bool awaitRetry(int descriptor, short event) {
  if (errno != EAGAIN)
    return errno == EINTR;
  pollfd request{descriptor, event, 0};
  return ::poll(&request, 1, /*timeout=*/-1) >= 0 || errno == EINTR;
}

std::error_code rtmpi::writeAll(int descriptor, StringRef bytes) {
  while (!bytes.empty()) {
    ssize_t count = ::write(descriptor, bytes.data(),
                            std::min(bytes.size(), mostBytesAtOnce));
    if (count >= 0)
      bytes = bytes.drop_front(count);
    else if (!awaitRetry(descriptor, POLLOUT))
      return {errno, std::generic_category()};
  }
  return {};
}

std::error_code rtmpi::readAll(int descriptor, MutableArrayRef<char> buffer,
                               size_t &size) {
  for (ssize_t count = -1; count != 0 && size < buffer.size();) {
    count = ::read(descriptor, &buffer[size],
                   std::min(buffer.size() - size, mostBytesAtOnce));
    if (count >= 0)
      size += count;
    else if (!awaitRetry(descriptor, POLLIN))
      return {errno, std::generic_category()};
  }
  return {};
}

int rtmpi::readInputByte() {
  ProgressPause pause(STDIN_FILENO);
  int byte = std::getchar();
  while (byte == EOF && !std::feof(stdin) && awaitRetry(STDIN_FILENO, POLLIN)) {
    std::clearerr(stdin);
    byte = std::getchar();
  }
  return byte;
}

static bool isControl(Character character) {
  uint32_t code = character.code;
  // A terminal that does not read UTF-8 takes a stray byte for its own code.
  if (character.isStrayByte())
    code -= Character::strayByteBase;
  bool reordersText =
      (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return (code < ' ' && code != '\n' && code != '\t') ||
         (code >= 0x7F && code < 0xA0) || reordersText;
}

std::string rtmpi::escapeControls(StringRef text) {
  std::string result;
  while (!text.empty()) {
    Character character = firstCharacter(text);
    StringRef bytes = takeCharacter(text);
    if (isControl(character))
      result += "<" + character.notation() + ">";
    else
      result += bytes;
  }
  return result;
}

/// The number of bytes at the end of `text` that only begin a character.
static size_t countUnfinished(StringRef text) {
  for (size_t count = 1; count <= std::min<size_t>(text.size(), 3); ++count)
    if (uint8_t byte = text[text.size() - count]; (byte & 0xC0) != 0x80)
      return llvm::getNumBytesForUTF8(byte) > count ? count : 0;
  return 0;
}

DescriptorStream::DescriptorStream(int descriptor, Controls controls)
    : raw_ostream(/*unbuffered=*/true), descriptor(descriptor),
      controls(controls), isTerminal(::isatty(descriptor) != 0) {}

void DescriptorStream::write_impl(const char *start, size_t size) {
  position += size;
  if (controls == Controls::Kept)
    return send({start, size});
  std::string text = unfinished.append(start, size);
  unfinished = StringRef(text).take_back(countUnfinished(text));
  send(escapeControls(StringRef(text).drop_back(unfinished.size())));
}

void DescriptorStream::send(StringRef bytes) {
  if (failure || bytes.empty())
    return;
  ProgressPause pause(descriptor, isTerminal && bytes.back() != '\n');
  failure = writeAll(descriptor, bytes);
}

std::error_code DescriptorStream::finish() {
  flush();
  send(escapeControls(std::exchange(unfinished, {})));
  return failure;
}

bool DescriptorStream::has_colors() const {
  return isTerminal && Process::FileDescriptorHasColors(descriptor);
}

raw_ostream &DescriptorStream::sendColor(const char *code) {
  finish();
  send(code);
  return *this;
}

raw_ostream &DescriptorStream::changeColor(Colors color, bool isBold,
                                           bool isBackground) {
  return sendColor(color == SAVEDCOLOR
                       ? Process::OutputBold(isBackground)
                       : Process::OutputColor(static_cast<char>(color), isBold,
                                              isBackground));
}

raw_ostream &DescriptorStream::resetColor() {
  return sendColor(Process::ResetColor());
}
