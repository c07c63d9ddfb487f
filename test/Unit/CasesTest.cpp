// State spaces whose shape or size is known from elsewhere.

#include "Unit/Support/Cases.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace rtmpi::test {
namespace {

using naive::Equivalence;
using std::to_string;

/// The parameter is a file name of the form SOURCE.NAMES.aut.
class ExpectedStateSpace : public testing::TestWithParam<std::string> {};

TEST_P(ExpectedStateSpace, IsOursAndTheOracles) {
  auto [source, names] = StringRef(GetParam()).rsplit('.').first.rsplit('.');
  View view =
      names == "orbits" ? View::orbits() : View::pool(std::stoi(names.str()));
  lts::Lts expected = parseAut(readCase("expected/" + GetParam()));
  Compiler compiler;
  auto check = [&](ModelRef model) {
    EXPECT_TRUE(agree(Equivalence::Strong, expected,
                      parseAut(print(compiler.explore(model, view))), view));
    std::optional<lts::Lts> oracle = naive::stateSpace(model, view, SIZE_MAX);
    EXPECT_TRUE(oracle && agree(Equivalence::Strong, expected, *oracle));
  };
  if (source.rsplit('.').second == "pi")
    check(compiler.readProcess(readCase(source.str())));
  else
    check(compiler.readMachine(readCase(source.str())));
}

INSTANTIATE_TEST_SUITE_P(Cases, ExpectedStateSpace,
                         testing::ValuesIn(expectedStateSpaces()),
                         [](const auto &info) {
                           std::string name = info.param;
                           std::replace(name.begin(), name.end(), '.', '_');
                           return name;
                         });

size_t countStates(const std::string &source, View view) {
  Compiler compiler;
  return compiler.explore(compiler.readProcess(source), view, 1'000'000)
      .stateCount;
}

std::string bufferChain(unsigned cells) {
  std::string chain = "Cell(m" + to_string(cells - 1) + ", b)";
  for (unsigned i = cells - 1; i > 0; --i)
    chain = concat({"new m", to_string(i), ".(Cell(m", to_string(i - 1), ", m",
                    to_string(i), ") | ", chain, ")"});
  return "def Cell(i, o) = i(x).o<x>.Cell(i, o);\ninit " + chain + ";";
}

TEST(BufferChain, OrbitsAreThe3BellNumbers) {
  unsigned cells = 0;
  for (size_t orbits : {4, 17, 77, 372, 1'915, 10'481, 60'814, 372'939})
    EXPECT_EQ(countStates(bufferChain(++cells), View::orbits()), orbits);
}

TEST(BufferChain, OneNameGivesPowersOfFour) {
  for (unsigned cells = 1; cells <= 6; ++cells)
    EXPECT_EQ(countStates(bufferChain(cells), View::pool(1)), 1U << 2 * cells);
}

std::string copies(unsigned count, const std::string &component) {
  return "init " + llvm::join(std::vector(count, component), " | ") + ";";
}

TEST(Symmetry, IdenticalComponentsAreCounted) {
  EXPECT_EQ(countStates(copies(60, "a<>"), View::orbits()), 61U);
  // The ways to spread 20 components over three stages.
  EXPECT_EQ(countStates(copies(20, "new z.(z<> | z.a<>)"), View::orbits()),
            231U);
  // Of 10 components, k are partitioned by the name that they hold, and the
  // rest hold `a` or still wait: the sum of (11 - k) p(k).
  EXPECT_EQ(countStates("def Hold(x) = tau.Hold(x) + new z.z<x>;" +
                            copies(10, "a(x).Hold(x)"),
                        View::orbits()),
            423U);
}

struct Graph {
  /// Puts a directed ring of new vertices beside the rest.
  Graph &addRing(unsigned length) {
    for (unsigned i = 0; i < length; ++i)
      arcs.emplace_back(size + i, size + (i + 1) % length);
    size += length;
    return *this;
  }

  unsigned size = 0;
  std::vector<std::pair<unsigned, unsigned>> arcs;
};

Graph undirected(unsigned size,
                 llvm::function_ref<bool(unsigned, unsigned)> joins) {
  Graph graph{size, {}};
  for (unsigned from = 0; from < size; ++from)
    for (unsigned to = 0; to < size; ++to)
      if (from != to && (joins(from, to) || joins(to, from)))
        graph.arcs.emplace_back(from, to);
  return graph;
}

/// On the 4 × 4 torus, joins the points that differ by one of `offsets`.
Graph torus(const std::set<std::pair<unsigned, unsigned>> &offsets) {
  return undirected(16, [&](unsigned from, unsigned to) {
    return offsets.contains({(to / 4 - from / 4) % 4, (to - from) % 4});
  });
}

/// A ring with a chord at each vertex, in Lederberg's notation.
Graph cubic(const std::vector<int> &chords) {
  unsigned size = chords.size();
  return undirected(size, [&](unsigned from, unsigned to) {
    return to == (from + 1) % size || to == (from + size + chords[from]) % size;
  });
}

/// One component for each arc, with the names and components in a random order.
/// The names stay private, or else are extruded.
std::string network(const Graph &graph, bool extrude, Random &random) {
  std::vector<std::string> names;
  while (names.size() < graph.size)
    names.push_back("v" + to_string(names.size()));
  std::string binders = llvm::join(names, ", ");
  random.shuffle(names);
  std::vector<std::string> arcs;
  for (auto [from, to] : graph.arcs)
    arcs.push_back("Arc(" + names[from] + ", " + names[to] + ")");
  random.shuffle(arcs);
  return concat({"new ", binders, extrude ? ".a<" + binders + ">" : ".tau",
                 ".(", llvm::join(arcs, " | "), ")"});
}

/// No two of `graphs` are isomorphic, so a choice between several spellings of
/// each leads to one state for each.
void expectOneStateEach(const std::vector<Graph> &graphs) {
  auto choice = [&](Random &random) {
    bool extrude = random.percent(50);
    std::vector<std::string> summands;
    for (unsigned copy = 0; copy < 4; ++copy)
      for (const Graph &graph : graphs)
        summands.push_back(network(graph, extrude, random));
    return "def Arc(x, y) = tick.Arc(x, y) + new z.z<x, y>;\ninit " +
           llvm::join(summands, "\n  + ") + ";\n";
  };
  checkProperty({4, 100}, choice, [&](const std::string &source) {
    EXPECT_EQ(countStates(source, View::orbits()), 1 + graphs.size());
    return Sample::Complete;
  });
}

TEST(Symmetry, Rings) {
  expectOneStateEach({Graph().addRing(2).addRing(3), Graph().addRing(5),
                      Graph().addRing(3).addRing(3), Graph().addRing(6),
                      Graph().addRing(2).addRing(2).addRing(2),
                      Graph().addRing(2).addRing(4)});
}

TEST(Symmetry, Cliques) {
  expectOneStateEach(
      {undirected(9, [](unsigned, unsigned) { return true; }),
       undirected(9, [](unsigned a, unsigned b) { return a / 3 == b / 3; }),
       undirected(9, [](unsigned a, unsigned b) { return a / 3 != b / 3; })});
}

TEST(Symmetry, CubicGraphs) {
  // Frucht's graph, which has no symmetry, Franklin's, the truncated
  // tetrahedron and a Möbius ladder.
  expectOneStateEach({cubic({-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2}),
                      cubic({5, -5, 5, -5, 5, -5, 5, -5, 5, -5, 5, -5}),
                      cubic({2, 6, -2, 2, 6, -2, 2, 6, -2, 2, 6, -2}),
                      cubic(std::vector(12, 6))});
}

TEST(Symmetry, StronglyRegularGraphs) {
  // The rook's graph and Shrikhande's: colour refinement cannot tell them
  // apart, even after one vertex is singled out.
  expectOneStateEach({torus({{0, 1}, {0, 2}, {1, 0}, {2, 0}}),
                      torus({{0, 1}, {1, 0}, {1, 1}})});
}

} // namespace
} // namespace rtmpi::test
