cmake_minimum_required(VERSION 3.20)
project(models LANGUAGES NONE)

find_package(rtmpi 0.1 REQUIRED)

rtmpi_translate(INPUT door.rtm OUTPUT door.pi OPTIONS --verify --quiet)
# One rule's output can be another's input.
rtmpi_translate(INPUT ${CMAKE_CURRENT_BINARY_DIR}/door.pi OUTPUT spaces/door.aut
                OPTIONS --reduce=branching-bisim --quiet)

add_custom_target(models ALL DEPENDS door.pi spaces/door.aut)

# The visitor imports the door, so a change to either file reaches both tests.
enable_testing()
rtmpi_test(INPUT visitor.pi)
rtmpi_golden_test(INPUT visitor.pi GOLDEN golden/visitor.aut OPTIONS --reduce=branching-bisim)
