// No oracle knows the right verdict on a random model, so the commands check
// each other. A translation keeps divergence-preserving branching bisimilarity,
// and hence every verdict below. Each relation also implies the next one.
//
// A hash of the input makes all choices, so that a finding can be repeated.

#include "EngineFuzzer.h"

#include "Commands.h"
#include "Frontend/Languages.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/xxhash.h"

#include <fstream>
#include <random>

using namespace rtmpi;
using driver::ExitCode;

namespace {

using Words = std::vector<std::string>;

struct Folder {
  Folder() {
    llvm::SmallString<64> made;
    if (llvm::sys::fs::createUniqueDirectory("rtmpi-fuzzer", made))
      std::abort();
    path = made.str().str();
  }
  ~Folder() { llvm::sys::fs::remove_directories(path); }

  std::string path;
};

class Trial {
public:
  explicit Trial(StringRef text) : text(text), random(llvm::xxHash64(text)) {}

  bool run() {
    const frontend::Language *language = frontend::guessLanguage(text);
    bool isMachine = language == &frontend::rtmLanguage;
    std::string extension = isMachine ? ".rtm" : ".pi";
    std::string source = save("source" + extension, text);
    if (command({"check", source}) != ExitCode::Success)
      return false;
    std::string changed = save("changed" + extension, change());
    std::string output = pathOf(isMachine ? "output.pi" : "output.rtm");
    Words translation{"translate", source, "-o", output, "--verify"};
    if (!isMachine)
      translation.push_back(pick({"--strategy=direct", "--strategy=symbolic"}));
    if (!isMachine && random() % 3 == 0)
      translation.emplace_back("--reduce=dpbranching-bisim");
    bool isTranslated = expectNoDifference(translation);
    switch (random() % 4) {
    case 0:
      expectNoDifference(
          {"translate", source, "-o", pathOf("tidy" + extension), "--verify"});
      expectNoDifference(
          {"translate", source, "-o", pathOf("space.aut"), "--verify",
           "--reduce=" + pick({"bisim", "branching-bisim", "weak-bisim"})});
      command({"test", source});
      break;
    case 1:
      testClaims(source, isTranslated ? output : source);
      break;
    default:
      compareWith(changed, source, isTranslated ? output : source);
    }
    return true;
  }

private:
  static std::string pathOf(const std::string &name) {
    static const Folder folder;
    return folder.path + "/" + name;
  }

  static std::string save(const std::string &name, StringRef content) {
    std::ofstream(pathOf(name)) << content.str();
    return pathOf(name);
  }

  std::string pick(const Words &words) {
    return words[random() % words.size()];
  }

  /// Puts one word of the text in the place of another, which mostly gives a
  /// model again.
  std::string change() {
    SmallVector<StringRef> words;
    for (StringRef rest = text;
         !(rest = rest.drop_until(llvm::isAlnum)).empty();) {
      words.push_back(rest.take_while(llvm::isAlnum));
      rest = rest.drop_front(words.back().size());
    }
    std::string result = text.str();
    for (unsigned tries = 0; tries < 4 && !words.empty(); ++tries) {
      StringRef old = words[random() % words.size()],
                now = words[random() % words.size()];
      if (old != now && (old.front() < 'a') == (now.front() < 'a'))
        return result.replace(old.data() - text.data(), old.size(), now.str());
    }
    return result;
  }

  ExitCode command(Words words) {
    words.insert(words.end(), {"--max-states=300", "--max-memory=16"});
    log << "$ rtmpi " << llvm::join(words, " ") << '\n';
    std::vector<const char *> arguments;
    for (const std::string &word : llvm::drop_begin(words))
      arguments.push_back(word.c_str());
    const tool::Command &named =
        *llvm::cantFail(tool::findCommand(words.front()));
    std::shared_ptr<driver::Options> options = named.makeOptions();
    Words inputs =
        llvm::cantFail(tool::parseArguments(named, arguments, *options));
    Diagnostics diagnostics(log);
    ExitCode code =
        driver::report(named.run(inputs, *options, diagnostics), diagnostics);
    log << "exit " << static_cast<unsigned>(code) << '\n';
    expect(code != ExitCode::InternalError, "no internal error");
    return code;
  }

  void expect(bool holds, const char *promise) {
    if (holds)
      return;
    llvm::errs() << messages << "broken promise: " << promise << '\n';
    std::abort();
  }

  /// Returns whether the command succeeded. It may also refuse, or give up.
  bool expectNoDifference(const Words &words) {
    ExitCode code = command(words);
    expect(code != ExitCode::Difference, "a translation behaves as its source");
    return code == ExitCode::Success;
  }

  void expectImplies(ExitCode stronger, ExitCode weaker, const char *promise) {
    expect(stronger != ExitCode::Success || weaker != ExitCode::Difference,
           promise);
  }

  void expectAlike(ExitCode left, ExitCode right, const char *promise) {
    expectImplies(left, right, promise);
    expectImplies(right, left, promise);
  }

  void testClaims(const std::string &source, const std::string &output) {
    std::string claim =
        "--assert=" +
        pick({"no deadlock", "always possibly any", "always not diverges",
              "never any . any . any", "inevitably any . any", "forever any",
              "never any* . ?c(?x) . any* . x<?y>",
              "never any* . ?c<^?x> . x(?y)",
              "always [?c(?x)] possibly ?d<x>"});
    ExitCode verdict = command({"test", source, claim});
    expectAlike(verdict, command({"test", output, claim}),
                "a translation keeps what is claimed");
    if (claim.ends_with("possibly any"))
      expectImplies(verdict, command({"check", "--deadlocks", output}),
                    "what can always act has no deadlock");
  }

  void compareWith(const std::string &other, const std::string &source,
                   const std::string &output) {
    static const Words relations{
        "--equivalence=bisim",           "--equivalence=dpbranching-bisim",
        "--equivalence=branching-bisim", "--equivalence=weak-bisim",
        "--equivalence=weak-trace",      "--preorder=weak-trace"};
    static const Words preorders{"--equivalence=dpbranching-bisim",
                                 "--preorder=failures-divergence"};
    static const Words failures{"--equivalence=dpbranching-bisim",
                                "--preorder=weak-failures",
                                "--preorder=weak-trace"};
    const Words &chain = random() % 2 == 0   ? relations
                         : random() % 2 == 0 ? preorders
                                             : failures;
    size_t weaker = 1 + random() % (chain.size() - 1);
    ExitCode verdict = command({"compare", source, other, chain[weaker]});
    expectAlike(verdict, command({"compare", output, other, chain[weaker]}),
                "a translation compares as its source");
    expectImplies(command({"compare", source, other, chain[random() % weaker]}),
                  verdict, "a finer relation implies a coarser one");
  }

  StringRef text;
  std::mt19937_64 random;
  std::string messages;
  llvm::raw_string_ostream log{messages};
};

} // namespace

bool test::tryEngine(StringRef text) {
  // An import could name any file of the machine.
  return !text.contains("import") && Trial(text).run();
}
