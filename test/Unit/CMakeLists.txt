# Generators, naive oracles and assertions.
add_library(rtmpiTestSupport STATIC
  Support/Cases.cpp
  Support/Comparison.cpp
  Support/Compiler.cpp
  Support/Mutant.cpp
  Support/NaiveEquivalence.cpp
  Support/NaiveGame.cpp
  Support/NaiveLinear.cpp
  Support/NaiveLogic.cpp
  Support/NaiveMachine.cpp
  Support/NaiveOrbits.cpp
  Support/NaiveProcess.cpp
  Support/NaiveRefinement.cpp
  Support/NaiveState.cpp
  Support/NaiveStateSpace.cpp
  Support/NaiveStory.cpp
  Support/NaiveTerm.cpp
  Support/NaiveTermKey.cpp
  Support/NaiveWitness.cpp
  Support/NaiveWorlds.cpp
  Support/Property.cpp
  Support/RandomCarriers.cpp
  Support/RandomFormula.cpp
  Support/RandomLeftovers.cpp
  Support/RandomMachine.cpp
  Support/RandomPairs.cpp
  Support/RandomProcess.cpp
  Support/RandomSource.cpp
  Support/RandomTranslatable.cpp
  Support/Unfolding.cpp
)
target_include_directories(rtmpiTestSupport PUBLIC ${PROJECT_SOURCE_DIR}/test)
target_compile_definitions(rtmpiTestSupport
  PRIVATE RTMPI_CASES_DIR="${PROJECT_SOURCE_DIR}/test/Cases")
target_link_libraries(rtmpiTestSupport PUBLIC
  rtmpiBackend
  rtmpiClassicalToRtm
  rtmpiDriver
  rtmpiEquivalence
  rtmpiFrontend
  rtmpiLogic
  rtmpiLowerToCore
  rtmpiPiToLinear
  rtmpiPiToRtm
  rtmpiRtmToPi
  rtmpiSemantics
  GTest::gtest
)
rtmpi_enable_warnings(rtmpiTestSupport)
set(test_headers <gtest/gtest.h> <random> <set>)
rtmpi_precompile(rtmpiTestSupport ${test_headers})
# More optimisation takes longer than it saves.
target_compile_options(rtmpiTestSupport PUBLIC $<$<NOT:$<CONFIG:Debug>>:-O1>)

add_executable(rtmpi-unit-tests
  BrokenTranslationTest.cpp
  CasesTest.cpp
  ClassicalTest.cpp
  CompareTest.cpp
  DeadlockTest.cpp
  DeadNamesTest.cpp
  ExplorerTest.cpp
  FalseProofTest.cpp
  GarbageTest.cpp
  GeneratorTest.cpp
  InertStepsTest.cpp
  JflapTest.cpp
  LogicExamplesTest.cpp
  LogicTest.cpp
  LookaheadTest.cpp
  MachineProofTest.cpp
  NaiveEquivalenceTest.cpp
  NetTest.cpp
  OwnStateSpaceTest.cpp
  PackingTest.cpp
  PrinterTest.cpp
  ReadBackTest.cpp
  ReducedMachineTest.cpp
  ReduceTest.cpp
  RefinementTest.cpp
  ReplayTest.cpp
  RoundTripTest.cpp
  SimulationTest.cpp
  StoreTest.cpp
  StoryTest.cpp
  StructuralTest.cpp
  SymbolicMachineTest.cpp
  SymbolicSearchTest.cpp
  TableProofTest.cpp
  TapeProofTest.cpp
  TidyTest.cpp
  TranslationTest.cpp
  UniversalTest.cpp
  UpToTest.cpp
  VerifierTest.cpp
  WriterTest.cpp
)
target_link_libraries(rtmpi-unit-tests PRIVATE rtmpiTestSupport GTest::gtest_main)
rtmpi_precompile(rtmpi-unit-tests ${test_headers})
rtmpi_enable_warnings(rtmpi-unit-tests)

add_test(NAME unit COMMAND rtmpi-unit-tests)

# One process runs all of these tests: the last needs what the others covered.
add_executable(rtmpi-guess-tests
  GuessTest.cpp
  Support/GuessBench.cpp
  Support/NaiveRules.cpp
  Support/NaiveSyntax.cpp
  Support/RandomProof.cpp
)
target_link_libraries(rtmpi-guess-tests PRIVATE rtmpiTestSupport GTest::gtest_main)
rtmpi_precompile(rtmpi-guess-tests ${test_headers})
rtmpi_enable_warnings(rtmpi-guess-tests)

add_test(NAME guess COMMAND rtmpi-guess-tests)

# These use one core each, so they start before lit, which uses all.
set_tests_properties(unit guess PROPERTIES COST 1000)
