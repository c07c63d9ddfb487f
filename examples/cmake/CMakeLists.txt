cmake_minimum_required(VERSION 3.20)
project(models LANGUAGES NONE)

find_package(rtmpi 0.1 REQUIRED)

rtmpi_translate(INPUT door.rtm OUTPUT door.pi OPTIONS --verify)
# One rule's output can be another's input.
rtmpi_translate(INPUT ${CMAKE_CURRENT_BINARY_DIR}/door.pi OUTPUT spaces/door.aut
                OPTIONS --reduce=branching-bisim)

add_custom_target(models ALL DEPENDS door.pi spaces/door.aut)
