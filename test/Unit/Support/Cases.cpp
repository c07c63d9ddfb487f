#include "Unit/Support/Cases.h"

#include "llvm/Support/MemoryBuffer.h"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

namespace rtmpi::test {

std::string readCase(const std::string &path) {
  auto buffer = llvm::MemoryBuffer::getFile(RTMPI_CASES_DIR "/" + path);
  if (!buffer)
    throw std::runtime_error(path + ": " + buffer.getError().message());
  return (*buffer)->getBuffer().str();
}

std::vector<std::string> expectedStateSpaces() {
  std::vector<std::string> names;
  for (const auto &entry :
       std::filesystem::directory_iterator(RTMPI_CASES_DIR "/expected"))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

static StringRef takeUntil(StringRef &text, StringRef end) {
  if (!text.contains(end))
    throw std::runtime_error("expected '" + end.str() + "' in an .aut file");
  auto [taken, rest] = text.split(end);
  text = rest;
  return taken;
}

static size_t takeNumber(StringRef &text, StringRef end,
                         size_t limit = SIZE_MAX) {
  size_t number = 0;
  if (takeUntil(text, end).getAsInteger(10, number) || number >= limit)
    throw std::runtime_error("bad number in an .aut file");
  return number;
}

lts::Lts parseAut(StringRef text) {
  bool hasHeader = text.consume_front("des (0,");
  size_t transitionCount = takeNumber(text, ",");
  lts::Lts result;
  result.stateCount = takeNumber(text, ")\n");
  while (text.consume_front("("))
    result.transitions.push_back(
        {lts::StateId(takeNumber(text, ",\"", result.stateCount)),
         result.labels.intern(takeUntil(text, "\",")),
         lts::StateId(takeNumber(text, ")\n", result.stateCount))});
  if (!hasHeader || !text.empty() ||
      result.transitions.size() != transitionCount)
    throw std::runtime_error("an .aut file disagrees with its header");
  return result;
}

} // namespace rtmpi::test
