# The sources and grammars are found, not listed, so that a new language needs no change here.
include(AntlrGrammars)
include(Libyaml)
include(Pugixml)
rtmpi_add_grammars(rtmpiGrammars IMPORTS Common)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
rtmpi_add_library(Frontend SOURCES ${sources} USES IR Support)
target_link_libraries(rtmpiFrontend PRIVATE rtmpiGrammars rtmpi_libyaml rtmpi_pugixml)
