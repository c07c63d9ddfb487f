#include "Unit/Support/Comparison.h"

#include "Unit/Support/Compiler.h"

namespace rtmpi::test {

static std::string excerpt(const lts::Lts &system) {
  constexpr size_t maxLength = 1500;
  std::string text = print(system);
  return text.size() > maxLength ? text.substr(0, maxLength) + "…\n" : text;
}

testing::AssertionResult agree(naive::Equivalence equivalence,
                               const lts::Lts &expected, const lts::Lts &actual,
                               View view) {
  bool same = false;
  if (view.depth) {
    std::optional<lts::Lts> left = naive::project(expected, *view.depth);
    std::optional<lts::Lts> right = naive::project(actual, *view.depth);
    if (!left || !right)
      return testing::AssertionFailure() << "cut off before " << view.flags();
    same = naive::equivalent(equivalence, *left, *right);
  } else {
    same = naive::equivalent(equivalence, expected, actual);
  }
  if (same)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "with " << view.flags() << " expected\n"
                                     << excerpt(expected) << "but found\n"
                                     << excerpt(actual);
}

Sample Reference::worth() const {
  if (lts.transitions.size() < 3)
    return Sample::Trivial;
  return view.depth ? Sample::Bounded : Sample::Complete;
}

std::optional<Reference> reference(const naive::Model &model, View view,
                                   size_t effort) {
  for (View attempt : {view, view.toDepth(3), view.toDepth(1)})
    if (auto system = naive::stateSpace(model, attempt, effort))
      return Reference{std::move(*system), attempt};
  return std::nullopt;
}

} // namespace rtmpi::test
