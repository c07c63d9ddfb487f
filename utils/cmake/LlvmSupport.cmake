# Finds LLVM 14 or newer and offers its ADT and Support libraries as rtmpi_llvm.

# Debian keeps each LLVM under a prefix of its own, off the default search path.
file(GLOB llvm_prefixes /usr/lib/llvm-*)
list(SORT llvm_prefixes COMPARE NATURAL)
find_package(LLVM REQUIRED CONFIG HINTS ${llvm_prefixes})
if(LLVM_VERSION_MAJOR LESS 14)
  message(FATAL_ERROR "rtmpi needs LLVM 14 or newer, but found ${LLVM_PACKAGE_VERSION}; "
                      "point LLVM_DIR at another")
endif()

add_library(rtmpi_llvm INTERFACE)
target_include_directories(rtmpi_llvm SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(rtmpi_llvm INTERFACE LLVMSupport)
