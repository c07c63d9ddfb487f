#include "Commands.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::tool;

template <typename Own>
static std::shared_ptr<Options> make() {
  return std::make_shared<Own>();
}

/// Calls `command` with its own type of options, which `make<Own>` has made.
template <auto command, typename Own>
static Error runAs(ArrayRef<std::string> inputs, const Options &options,
                   Diagnostics &diagnostics) {
  return command(inputs, static_cast<const Own &>(options), diagnostics);
}

static constexpr Command commands[] = {
    {.name = "translate",
     .summary = "turn a machine or a process into another format",
     .inputs = Command::Inputs::One,
     .bit = inTranslate,
     .examples =
         "  # Turn a machine into a process.\n"
         "  rtmpi translate vending.rtm -o vending.pi\n"
         "  # Turn a process into a machine, and prove the result right.\n"
         "  rtmpi translate buffer.pi -o buffer.rtm --verify\n"
         "  # Write the state space, with two names for the environment to "
         "send.\n"
         "  rtmpi translate buffer.pi --names=2 -o buffer.aut\n"
         "  # Draw a machine for Graphviz.\n"
         "  rtmpi translate vending.rtm -o vending.dot\n",
     .makeOptions = make<TranslateOptions>,
     .run = runAs<translate, TranslateOptions>},
    {.name = "compare",
     .summary = "decide whether A behaves like B, or refines it",
     .inputs = Command::Inputs::Two,
     .bit = inCompare,
     .examples = "  # Compare a process with a machine, step for step.\n"
                 "  rtmpi compare echo.pi echo.rtm --equivalence=bisim\n"
                 "  # Ask whether the first does only what the second allows.\n"
                 "  rtmpi compare echo.rtm echo.pi --preorder=weak-trace\n"
                 "  # Compare one definition of each file.\n"
                 "  rtmpi compare buffer.pi buffer.abc --main='Cell(a,b)' "
                 "--main='Cell(a,b)'\n",
     .makeOptions = make<CompareOptions>,
     .run = runAs<compare, CompareOptions>},
    {.name = "run",
     .summary = "step through a machine or a process",
     .inputs = Command::Inputs::One,
     .bit = inRun,
     .examples = "  # Choose each action yourself.\n"
                 "  rtmpi run buffer.pi\n"
                 "  # Test whether these actions are possible, in this order.\n"
                 "  rtmpi run vending.rtm --trace='coin coffee coin'\n"
                 "  # Take 20 actions at random.\n"
                 "  rtmpi run server.pi --random --seed=7 --steps=20\n"
                 "  # Run a classical Turing machine on a word.\n"
                 "  rtmpi run sort.txt --tape=bbaba --final-tape\n",
     .makeOptions = make<RunOptions>,
     .run = runAs<driver::run, RunOptions>},
    {.name = "check",
     .summary = "look for mistakes in files, or for a deadlock",
     .inputs = Command::Inputs::Many,
     .bit = inCheck,
     .examples = "  # Look for mistakes in two files.\n"
                 "  rtmpi check vending.rtm buffer.pi\n"
                 "  # Search for a state in which nothing can happen.\n"
                 "  rtmpi check --deadlocks phone.pi\n",
     .makeOptions = make<CheckOptions>,
     .run = runAs<check, CheckOptions>},
    {.name = "test",
     .summary = "check the assertions in files, and show why one fails",
     .inputs = Command::Inputs::Many,
     .bit = inTest,
     .examples = "  # Check each assertion of a file.\n"
                 "  rtmpi test protocols/peterson.pi\n"
                 "  # Check one claim, on a file in any format.\n"
                 "  rtmpi test vending.rtm --assert='always possibly coffee'\n",
     .makeOptions = make<TestOptions>,
     .run = runAs<test, TestOptions>},
};

ArrayRef<Command> tool::allCommands() { return commands; }
