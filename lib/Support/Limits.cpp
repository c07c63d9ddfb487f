#include "Support/Limits.h"

#include "Support/Bounds.h"

using namespace rtmpi;

Error rtmpi::stateLimitReached(const Limits &limits) {
  return llvm::make_error<LimitError>("more than " + Twine(limits.maxStates) +
                                      " states (--max-states)");
}

Error rtmpi::withLimitNote(Error error, const Twine &note) {
  return llvm::handleErrors(std::move(error),
                            [&](std::unique_ptr<LimitError> limit) {
                              limit->notes.push_back(note.str());
                              return Error(std::move(limit));
                            });
}

Error rtmpi::withLimitPlace(Error error, SMLoc loc) {
  return llvm::handleErrors(std::move(error),
                            [&](std::unique_ptr<LimitError> limit) {
                              limit->loc = loc;
                              return Error(std::move(limit));
                            });
}

static constexpr uint64_t usualStates = Limits().maxStates;

static uint64_t statesFor(const Bound &bound, const Limits &limits) {
  return std::max(limits.maxStates,
                  bound.low == Bound::Stays ? usualStates : 0);
}

uint64_t Bound::under(const Limits &limits) const {
  __uint128_t scaled =
      __uint128_t{usual} * statesFor(*this, limits) / usualStates;
  return std::clamp<__uint128_t>(scaled, 1, UINT64_MAX / 4);
}

Error Bound::reached(const Twine &what, const Limits &limits) const {
  return llvm::make_error<LimitError>(what + " (a --max-states well above " +
                                      Twine(statesFor(*this, limits)) +
                                      " allows more)");
}
