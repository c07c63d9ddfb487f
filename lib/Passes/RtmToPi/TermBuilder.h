// The process under construction, and the spellings of its private names.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/FreshSpellings.h"

#include <array>

namespace rtmpi::rtm2pi {

inline SmallVector<pi::NameId> join(ArrayRef<pi::NameId> first,
                                    ArrayRef<pi::NameId> second) {
  return llvm::to_vector(llvm::concat<const pi::NameId>(first, second));
}

/// The channels between the control and the head.
struct HeadChannels {
  pi::NameId read, write, left, right;

  /// Returns the names of `first`, followed by these four channels.
  SmallVector<pi::NameId> after(ArrayRef<pi::NameId> first) const {
    return join(first, {read, write, left, right});
  }
};

class TermBuilder : public pi::Module {
public:
  explicit TermBuilder(const rtm::Machine &machine) {
    for (StringRef spelling : machine.constants) {
      constantNames.add(constant(spelling));
      spellings.reserve(spelling);
    }
  }

  pi::NameId nameOf(rtm::ConstantId id) const { return constantNames[id]; }

  /// A binder for one of the construction's own names, such as `read`. All
  /// binders for one role are spelled alike, and unlike every constant.
  pi::NameId role(StringRef name) {
    std::string &spelling = roleSpellings[name];
    if (spelling.empty())
      spelling = spellings.take(name);
    return binder(spelling);
  }

  template <typename... Names>
  std::array<pi::NameId, sizeof...(Names)> roles(Names... each) {
    return {role(each)...};
  }

  /// Returns binders for a tag and `width` names, such as `d, d1, d2`.
  SmallVector<pi::NameId> symbolRoles(StringRef tag, unsigned width) {
    SmallVector<pi::NameId> all{role(tag)};
    for (unsigned i = 1; i <= width; ++i)
      all.push_back(role((tag + Twine(i)).str()));
    return all;
  }

  HeadChannels headChannels() {
    return {role("read"), role("write"), role("left"), role("right")};
  }

  void define(pi::DefinitionId id, ArrayRef<pi::NameId> parameters,
              pi::TermId body, StringRef remark) {
    definitions[id].parameters.assign(parameters.begin(), parameters.end());
    definitions[id].body = body;
    definitions[id].comment = remark.str();
  }

  FreshSpellings spellings;

private:
  IndexVector<rtm::ConstantId, pi::NameId> constantNames;
  llvm::StringMap<std::string> roleSpellings;
};

/// Defines cells, blank generators and the head. Returns a blank tape whose
/// only free names are `blank` and `channels`. A cell holds a tag and `width`
/// names. `blank` is the tag of the blank, and then the padding if there are
/// any.
pi::TermId buildTape(TermBuilder &builder, ArrayRef<pi::NameId> blank,
                     unsigned width, const HeadChannels &channels);

} // namespace rtmpi::rtm2pi
