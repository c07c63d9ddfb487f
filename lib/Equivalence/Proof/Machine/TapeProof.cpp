// The local argument of Luttik and Yang, section 3.1, as an induction.
//
// Invariant: whenever the tape waits for a move, its state is
//
//   servers | LeftEnd(t0, t1) | Cell(t1, t0, t2, d1) | ... | RightEnd(tn, tn-1)
//           | Head(ti, ti-1, ti+1, di)
//
// The addresses t are distinct private names, and the contents d are any public
// names. Each part may also hold constants, the private names of the servers,
// and private names of its own, which only the head and its cell share.
//
// The patterns of the parts are guessed from a short run. The guess is not
// trusted, since these obligations are then checked on the patterns:
//
// 1. A cell or an end makes offers on its own address alone, and has no `tau`.
// 2. After the first read and write, the state is a cell between two ends.
// 3. A *window* is the servers, the head, its cell and one neighbour. Four
//    windows cover a move to either side, onto a cell or an end. In each, the
//    move, a read and a write lead back to the invariant, with the same
//    servers, the same addresses and the right contents.
// 4. Each state on the way has one silent step and no other step, or else has
//    just the actions of the abstract tape. It makes no offer on the two outer
//    addresses, and extrudes no name that the rest of the tape may hold.
// 5. No match on the way compares two public names.
//
// By 1 and 4, the rest of the tape takes no part in a round, for a window knows
// no other address. A window has distinct placeholders for the public names.
// Putting any names in their place changes no match, by 5. It adds no handshake
// either, since by 4 the public offers are one output or only inputs. So each
// round of each tape is an instance of a window's round. A silent step that is
// the only step is inert, and each run of them ends. Hence the tape is
// divergence-preserving branching bisimilar to the abstract tape.
//
// The proof trusts the compiled prefixes, their steps (Offers.h), and that
// equal canonical forms mean equal states up to renaming. It runs nine rounds.
// Their cost depends on the length of a symbol, and not on the machine's table.

#include "Equivalence/Proof/Machine/TapeWindow.h"
#include "Semantics/Process/Canonical/Canonicalizer.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::sem;

/// The words of an atom. `Name::free(i)` stands for entry `i` of `Roles`.
using Pattern = SmallVector<Name, 16>;

/// The address of a part, those of its left and right neighbours, its contents,
/// and then the names of its own.
using Roles = SmallVector<Name, 16>;

/// Returns `roles` with the names of its own that the part has made.
static Roles addPart(Soup &soup, const Pattern &part, Roles roles) {
  soup.startAtom(part.size(), 1);
  for (Name word : part) {
    while (word.isFree() && roles.size() <= word.index())
      roles.push_back(soup.newPrivate());
    soup.words.push_back(word.isFree() ? roles[word.index()] : word);
  }
  return roles;
}

static Roles rolesOf(Name address, Name left, Name right,
                     const TapeSymbol &contents) {
  Roles roles{address, left, right};
  roles.append(contents);
  return roles;
}

namespace {

struct TapeProver {
  bool run() {
    return learn() && checkStart() && checkRound(true, true) &&
           checkRound(true, false) && checkRound(false, true) &&
           checkRound(false, false);
  }

  bool learn() {
    TapeSymbol first = window.newSymbol(), second = window.newSymbol(),
               third = window.newSymbol();
    const TapeSymbol &blank = window.blank;
    return window.start() && window.readAndWrite(blank, first) &&
           window.move(false) && window.readAndWrite(blank, second) &&
           window.move(false) && window.readAndWrite(blank, third) &&
           window.move(true) && window.readAndWrite(second, second) &&
           (takeApart({first, second, third}) ||
            window.fail("the tape is no chain of cells between two ends")) &&
           ((isIdle(cell) && isIdle(leftEnd) && isIdle(rightEnd)) ||
            window.fail(
                "an idle cell of the tape offers more than its address"));
  }

  /// The window holds three cells with these contents, and the head is on the
  /// second.
  bool takeApart(ArrayRef<TapeSymbol> contents) {
    const Soup &soup = window.soup;
    SmallVector<uint32_t> parts;
    for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom) {
      ArrayRef<Name> words = soup.wordsOf(soup.atoms[atom]);
      if (!Head(words.front()).isReplicated())
        parts.push_back(atom);
      else if (llvm::any_of(words, [&](Name word) {
                 return window.isPlaceholder(word);
               }))
        return false;
      else
        servers.emplace_back(words.begin(), words.end());
    }
    serverNameCount = soup.privateCount;
    if (parts.size() != 6 || llvm::any_of(parts, [&](uint32_t atom) {
          return window.channelsOf(atom).empty();
        }))
      return false;

    // The order becomes: head, three cells, left end, right end.
    auto addressOf = [&](size_t at) { return window.channelsOf(parts[at])[0]; };
    auto holds = [&](uint32_t atom, Name name) {
      return llvm::is_contained(soup.wordsOf(soup.atoms[atom]), name);
    };
    auto bring = [&](size_t at, auto isWanted) {
      auto *found = std::find_if(parts.begin() + at, parts.end(), isWanted);
      if (found != parts.end())
        std::swap(parts[at], *found);
    };
    bring(0, [&](uint32_t atom) {
      return llvm::is_contained(window.channelsOf(atom), window.left);
    });
    for (size_t i = 0; i < 3; ++i)
      bring(1 + i, [&](uint32_t atom) { return holds(atom, contents[i][0]); });
    bring(4, [&](uint32_t atom) { return holds(atom, addressOf(1)); });

    // No word equals a free name, so that fills a role that is not to be used.
    Name unused = Name::free(0);
    TapeSymbol empty(window.blank.size(), unused);
    Roles roles =
        rolesOf(addressOf(2), addressOf(1), addressOf(3), contents[1]);
    cell = abstract(parts[2], roles);
    head = abstract(parts[0], roles);
    roles = rolesOf(addressOf(4), unused, addressOf(1), empty);
    leftEnd = abstract(parts[4], roles);
    roles = rolesOf(addressOf(5), addressOf(3), unused, empty);
    rightEnd = abstract(parts[5], roles);
    return true;
  }

  /// Adds the atom's own names to `roles`.
  Pattern abstract(uint32_t atom, Roles &roles) const {
    Pattern pattern;
    for (Name word : window.soup.wordsOf(window.soup.atoms[atom])) {
      bool isCommon =
          word.isPrivate()
              ? llvm::any_of(servers,
                             [&](const Pattern &server) {
                               return llvm::is_contained(server, word);
                             })
              : !window.isPlaceholder(word);
      if (!isCommon && !llvm::is_contained(roles, word))
        roles.push_back(word);
      pattern.push_back(
          isCommon ? word
                   : Name::free(llvm::find(roles, word) - roles.begin()));
    }
    return pattern;
  }

  bool isIdle(const Pattern &part) {
    Soup &soup = window.soup = withServers();
    Roles roles{soup.newPrivate()};
    addPart(soup, part, roles);
    return llvm::all_of(window.channelsOf(soup.atoms.size() - 1),
                        [&](Name channel) { return channel == roles.front(); });
  }

  Soup withServers() const {
    Soup soup;
    soup.privateCount = serverNameCount;

    for (const Pattern &server : servers)
      addPart(soup, server, {});
    return soup;
  }

  void addCell(Soup &soup, Roles roles, bool hasHead) const {
    roles = addPart(soup, cell, roles);
    if (hasHead)
      addPart(soup, head, roles);
  }

  bool checkStart() {
    TapeSymbol written = window.newSymbol();
    Soup expected = withServers();
    Name left = expected.newPrivate(), middle = expected.newPrivate(),
         right = expected.newPrivate();
    addPart(expected, leftEnd, rolesOf(left, {}, middle, window.blank));
    addCell(expected, rolesOf(middle, left, right, written), true);
    addPart(expected, rightEnd, rolesOf(right, middle, {}, window.blank));
    return window.start() && window.readAndWrite(window.blank, written) &&
           hasReached(std::move(expected));
  }

  bool checkRound(bool isLeft, bool meetsEnd) {
    // The head moves from `here` to `next`.
    Soup &soup = window.soup = withServers();
    Name behind = soup.newPrivate(), here = soup.newPrivate(),
         next = soup.newPrivate(), beyond = soup.newPrivate();
    window.sharedCount = soup.privateCount;
    window.outerLinks = {behind, beyond};
    auto at = [&](Name address, Name back, Name ahead,
                  const TapeSymbol &symbol) {
      return isLeft ? rolesOf(address, ahead, back, symbol)
                    : rolesOf(address, back, ahead, symbol);
    };

    TapeSymbol kept = window.newSymbol(), written = window.newSymbol(),
               found = meetsEnd ? window.blank : window.newSymbol();
    Soup expected = soup;
    addCell(soup, at(here, behind, next, kept), true);
    if (meetsEnd) {
      addPart(soup, isLeft ? leftEnd : rightEnd, at(next, here, {}, found));
      beyond = expected.newPrivate();
      addPart(expected, isLeft ? leftEnd : rightEnd,
              at(beyond, next, {}, found));
    } else {
      addCell(soup, at(next, here, beyond, found), false);
    }
    addCell(expected, at(here, behind, next, kept), false);
    addCell(expected, at(next, here, beyond, written), true);
    return window.move(isLeft) && window.readAndWrite(found, written) &&
           hasReached(std::move(expected));
  }

  /// Only the private names that the rest of the tape cannot hold may differ.
  bool hasReached(Soup expected) {
    auto canonicalForm = [&](Soup soup) {
      // Odd numbers keep the shared names apart from the public ones.
      for (Name &word : soup.words)
        if (word.isVisible())
          word = Name::fixed(2 * word.index());
        else if (word.isPrivate() && word.index() < window.sharedCount)
          word = Name::fixed(2 * word.index() + 1);
      soup.mergeEqualAtoms(0);
      return Canonicalizer().canonicalize(soup).state.str();
    };
    return canonicalForm(window.soup) == canonicalForm(std::move(expected)) ||
           window.fail("a round does not leave the tape a chain of like cells");
  }

  TapeWindow &window;
  /// The servers are the replicated atoms. They hold no roles.
  SmallVector<Pattern> servers = {};
  /// The private names of the servers are below this.
  uint32_t serverNameCount = 0;
  /// An end has no outer neighbour, and its pattern never uses that role.
  Pattern cell = {}, head = {}, leftEnd = {}, rightEnd = {};
};

} // namespace

std::optional<std::string> equiv::proveTape(const pi::Module &tape,
                                            const TapeInterface &interface,
                                            const Limits &limits) {
  assert(!interface.blank.empty() && "a symbol has at least a tag");
  Universe universe({tape});
  Expected<Program> program = compileProgram(tape, universe, limits, nullptr);
  if (llvm::errorToBool(program.takeError()))
    return "the tape is too large to compile";
  TapeWindow window{{}, *program, universe, interface};
  if (TapeProver{window}.run())
    return std::nullopt;
  return std::move(window.failure);
}
