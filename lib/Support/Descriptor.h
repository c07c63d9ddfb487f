// Reads and writes open files. The caller may have left a standard stream in
// non-blocking mode, so all of these wait until the file is ready.

#pragma once

#include "Support/LLVM.h"

#include "llvm/Support/raw_ostream.h"

#include <string>
#include <system_error>

namespace rtmpi {

/// Safe in a signal handler.
std::error_code writeAll(int descriptor, StringRef bytes);
/// Raises `size` until `buffer` is full or the file ends.
std::error_code readAll(int descriptor, MutableArrayRef<char> buffer,
                        size_t &size);
/// Takes the place of `std::getchar`.
int readInputByte();

/// Spells the characters that a terminal would obey, as in `<U+001B>`. Line
/// feeds and tabs stay.
std::string escapeControls(StringRef text);

/// All that the program writes goes through one of these, which keeps it apart
/// from the line of progress. It starts unbuffered, and never closes its file.
class DescriptorStream final : public raw_ostream {
public:
  enum class Controls : uint8_t { Kept, Escaped };

  DescriptorStream(int descriptor, Controls controls);
  ~DescriptorStream() override { finish(); }

  /// Writes all that is held back, and returns `error()`.
  std::error_code finish();
  /// The first failure to write.
  std::error_code error() const { return failure; }

  bool is_displayed() const override { return isTerminal; }
  bool has_colors() const override;
  raw_ostream &changeColor(Colors color, bool isBold,
                           bool isBackground) override;
  raw_ostream &resetColor() override;

private:
  void write_impl(const char *start, size_t size) override;
  uint64_t current_pos() const override { return position; }
  void send(StringRef bytes);
  raw_ostream &sendColor(const char *code);

  int descriptor;
  Controls controls;
  bool isTerminal;
  uint64_t position = 0;
  /// The start of a character whose other bytes come with the next write.
  std::string unfinished;
  std::error_code failure;
};

} // namespace rtmpi
