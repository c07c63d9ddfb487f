// Decides whether one process state is another in parallel with more. A search
// that backtracks looks for a one-to-one renaming, keeping free names free and
// private ones private, under which the one is a part of the other.

#include "Semantics/Process/Garbage/Addition.h"

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

class Embedding {
public:
  Embedding(const Soup &part, const Soup &whole)
      : part(part), whole(whole), imageOf(part.slotCount()),
        isImage(whole.slotCount(), false) {}

  /// The atom of `whole` for each atom of `part`, or none.
  std::optional<SmallVector<uint32_t>> search(Budget &budget) {
    struct Choice {
      size_t tries, mappedBefore;
    };
    SmallVector<uint32_t> images;
    SmallVector<Choice> choices;
    for (size_t tries = 0; !budget.isSpent(); budget.spend()) {
      bool isComplete = images.size() == part.atoms.size();
      if (isComplete && coversItsScopes())
        return images;
      if (isComplete || tries == whole.atoms.size()) {
        if (images.empty())
          break;
        images.pop_back();
        tries = choices.back().tries;
        retract(choices.pop_back_val().mappedBefore);
        continue;
      }
      // Both are in canonical order, so the next image mostly follows the last.
      size_t start = images.empty() ? 0 : images.back() + 1;
      uint32_t candidate = (start + tries++) % whole.atoms.size();
      // Atoms are distinct and the renaming one-to-one, so their images are
      // too.
      size_t mappedCount = mapped.size();
      if (extend(part.atoms[images.size()], whole.atoms[candidate])) {
        images.push_back(candidate);
        choices.push_back({std::exchange(tries, 0), mappedCount});
      } else {
        retract(mappedCount);
      }
    }
    return std::nullopt;
  }

private:
  bool extend(Atom from, Atom to) {
    if (from.size != to.size || from.count > to.count)
      return false;
    for (auto [name, image] :
         llvm::zip(part.wordsOf(from), whole.wordsOf(to))) {
      if (name.isFixed() || !imageOf[name.slot()].isFixed()) {
        if (image != (name.isFixed() ? name : imageOf[name.slot()]))
          return false;
        continue;
      }
      if (image.isFixed() || name.isFree() != image.isFree() ||
          isImage[image.slot()])
        return false;
      imageOf[name.slot()] = image;
      isImage[image.slot()] = true;
      mapped.push_back(name);
    }
    return true;
  }

  void retract(size_t mappedCount) {
    while (mapped.size() > mappedCount) {
      Name &image = imageOf[mapped.pop_back_val().slot()];
      isImage[image.slot()] = false;
      image = Name();
    }
  }

  /// What is added must stand beside the part, not inside one of its scopes.
  bool coversItsScopes() const {
    uint64_t ownedInPart = 0, ownedInImage = 0;
    for (Atom atom : part.atoms)
      if (part.headOf(atom).isOwned())
        ownedInPart += atom.count;
    for (Atom atom : whole.atoms)
      if (whole.headOf(atom).isOwned() && isImage[whole.ownerOf(atom).slot()])
        ownedInImage += atom.count;
    return ownedInPart == ownedInImage;
  }

  const Soup &part, &whole;
  /// By slot; a fixed name where there is none yet.
  SmallVector<Name> imageOf;
  SmallVector<bool> isImage;
  SmallVector<Name> mapped;
};

} // namespace

std::optional<Addition> Addition::find(const Soup &ancestor,
                                       const Soup &descendant, Budget &budget) {
  if (ancestor.componentCount() >= descendant.componentCount())
    return std::nullopt;
  auto images = Embedding(ancestor, descendant).search(budget);
  if (!images)
    return std::nullopt;
  Addition addition{descendant, descendant,
                    std::vector<bool>(descendant.slotCount())};
  for (auto [atom, image] : llvm::zip(ancestor.atoms, *images)) {
    addition.added.atoms[image].count -= atom.count;
    for (Name word : descendant.wordsOf(descendant.atoms[image]))
      if (!word.isFixed())
        addition.shared[word.slot()] = true;
  }
  return addition;
}
