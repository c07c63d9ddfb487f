# Generates parsers with ANTLR at build time.

include(AntlrToolchain)

# rtmpi_add_grammars(target IMPORTS Name...) defines a library that holds
# rtmpi::grammar::NameLexer and NameParser for each grammars/Name.g4, except for the IMPORTS, which
# only serve other grammars.
function(rtmpi_add_grammars target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" IMPORTS)
  file(GLOB inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammars/*.g4)
  list(TRANSFORM inputs REPLACE "^.*/(.+)\\.g4$" "\\1" OUTPUT_VARIABLE names)
  list(REMOVE_ITEM names ${arg_IMPORTS})
  set(directory ${CMAKE_CURRENT_BINARY_DIR}/generated)
  foreach(name IN LISTS names)
    list(APPEND sources ${directory}/${name}Lexer.cpp ${directory}/${name}Parser.cpp)
    list(APPEND headers ${directory}/${name}Lexer.h ${directory}/${name}Parser.h)
  endforeach()
  list(TRANSFORM names APPEND .g4 OUTPUT_VARIABLE grammars)
  list(JOIN sources "," parsers)

  add_custom_command(
    OUTPUT ${sources} ${headers}
    COMMAND ${rtmpi_antlr_generator} -Dlanguage=Cpp -Werror -encoding UTF-8 -no-listener
            -package rtmpi::grammar -o ${directory} ${grammars}
    COMMAND ${CMAKE_COMMAND} -DPARSERS=${parsers}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/StaticLabels.cmake
    DEPENDS ${inputs}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/grammars
    COMMENT "Generating parsers with ANTLR"
    VERBATIM)

  add_library(${target} STATIC ${sources} ${headers})
  # One translation unit, so that the runtime's headers are compiled once.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # The generated code assigns u8"" literals to std::string.
  target_compile_options(${target} PRIVATE -w -fno-char8_t)
  target_include_directories(${target} SYSTEM PUBLIC ${directory})
  target_link_libraries(${target} PUBLIC rtmpi_antlr)
endfunction()
