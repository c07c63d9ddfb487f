# The grammars are found, not listed, so that a new language needs no change here.
include(AntlrGrammars)
include(Pugixml)
rtmpi_add_grammars(rtmpiGrammars IMPORTS Common)

# libyaml parses the files of turingmachine.io. With the static library, which Debian has, the
# installed program needs no further package.
rtmpi_find_library(libyaml HEADER yaml.h NAMES libyaml.a yaml VERSION 0.2.5)

rtmpi_add_library(Frontend USES IR Support)
target_link_libraries(rtmpiFrontend PRIVATE rtmpiGrammars rtmpi_libyaml rtmpi_pugixml)
