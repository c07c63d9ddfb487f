# What find_package(rtmpi) loads: the program as rtmpi::rtmpi, and the three functions at the
# end of this file.

if(CMAKE_VERSION VERSION_LESS 3.20)
  set(rtmpi_FOUND FALSE)
  set(rtmpi_NOT_FOUND_MESSAGE "rtmpi's package needs CMake 3.20 or newer")
  return()
endif()
cmake_policy(VERSION 3.20)

include("${CMAKE_CURRENT_LIST_DIR}/rtmpiTargets.cmake")

# Names a file that changes exactly when the program does. The program's own time stamp will not
# do: installers keep the time of the build, which may be before that of the outputs. Replacing it
# does touch its folder, and that makes CMake run again.
function(_rtmpi_fingerprint result)
  set(fingerprint "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/rtmpi.sha256")
  set(${result} "${fingerprint}" PARENT_SCOPE)
  get_property(is_written DIRECTORY PROPERTY _RTMPI_HAS_FINGERPRINT)
  if(is_written)
    return()
  endif()
  get_target_property(program rtmpi::rtmpi LOCATION)
  cmake_path(GET program PARENT_PATH folder)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${program}" "${folder}")
  file(SHA256 "${program}" hash)
  file(CONFIGURE OUTPUT "${fingerprint}" CONTENT "${hash}\n")
  set_property(DIRECTORY PROPERTY _RTMPI_HAS_FINGERPRINT TRUE)
endfunction()

# Appends a word of a command to `code`, as a quoted argument. A list would not do: an unmatched
# bracket in it hides the semicolons that follow.
function(_rtmpi_append_word code word)
  # COMMAND_EXPAND_LISTS drops a generator expression that comes out empty, and splits one that
  # gives a list. Any other word must stay whole.
  if(NOT word MATCHES "^\\$<")
    string(REGEX REPLACE ";|\\$<SEMICOLON>" "\\\\;" word "${word}")
  endif()
  string(REGEX REPLACE "[\\\"$]" "\\\\\\0" word "${word}")
  set(${code} "${${code}} \"${word}\"" PARENT_SCOPE)
endfunction()

# Gives the further file that an option makes rtmpi write, if any, and refuses the options with
# which the `caller` would not do its job.
function(_rtmpi_further_output result previous option caller file_keyword)
  set(file "")
  if(previous MATCHES "^--(state-map|declarations)$")
    set(file "${option}")
  elseif(option MATCHES "^--(state-map|declarations)=(.+)")
    set(file "${CMAKE_MATCH_2}")
  elseif(option MATCHES "^(-o|-o=.*|--check|-h|--help|--version)$")
    set(job "the rule has to write ${file_keyword}")
    if(NOT file_keyword)
      set(job "the test has to check the assertions")
    endif()
    message(FATAL_ERROR "${caller}: OPTIONS cannot hold ${option}, as ${job}")
  elseif(option MATCHES "^--depfile(=|$)" AND caller STREQUAL "rtmpi_translate")
    message(FATAL_ERROR "rtmpi_translate: OPTIONS cannot hold --depfile, as the rule has its own")
  endif()
  # A stream never looks up to date, so the rule would run in every build.
  if(file MATCHES "^(-|/dev/(null|stdout|stderr|tty|fd/.*))$")
    set(file "")
  endif()
  set(${result} "${file}" PARENT_SCOPE)
endfunction()

# Gives a command that takes the input out of a depfile, since DEPENDS names it anyway. Ninja
# misreads a path there that holds a sign such as ' or $, and then runs the rule in every build.
# The fingerprint takes its place, as CMake drops a rule that names no file.
function(_rtmpi_trim_command result depfile)
  set(script CMakeFiles/rtmpi-trim.cmake)
  file(CONFIGURE OUTPUT "${script}" @ONLY CONTENT [[
file(READ "${depfile}" rule)
string(REGEX REPLACE ": \\\\\n[^\n]*\n" ": CMakeFiles/rtmpi.sha256" rule "${rule}")
file(WRITE "${depfile}" "${rule}\n")
]])
  set(${result} COMMAND "${CMAKE_COMMAND}" "-Ddepfile=${depfile}" -P "${script}" PARENT_SCOPE)
endfunction()

# Reads the arguments of the calling function, of which there are `count`. It has one `file_keyword`
# beside INPUT, or none. This sets arg_KEYWORD for each keyword, `input` to the absolute path, `words`
# to the options as code, and `further_outputs` to the files that they name.
macro(_rtmpi_read_arguments count name_keyword file_keyword)
  set(keywords ${name_keyword} INPUT ${file_keyword})
  # As lists, so that a second file is noticed instead of replacing the first.
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "${keywords};OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    list(GET arg_UNPARSED_ARGUMENTS 0 argument)
    list(JOIN keywords ", " expected)
    message(FATAL_ERROR
            "${CMAKE_CURRENT_FUNCTION}: expected ${expected} or OPTIONS, not '${argument}'")
  endif()
  foreach(keyword INPUT ${file_keyword})
    list(LENGTH arg_${keyword} length)
    if(NOT length EQUAL 1)
      list(JOIN arg_${keyword} " " given)
      message(FATAL_ERROR "${CMAKE_CURRENT_FUNCTION}: ${keyword} takes one file, but got '${given}'")
    endif()
  endforeach()
  if(arg_NAME MATCHES ";")
    list(JOIN arg_NAME " " given)
    message(FATAL_ERROR "${CMAKE_CURRENT_FUNCTION}: NAME takes one word, but got '${given}'")
  endif()
  if(NOT TARGET rtmpi::rtmpi)
    message(FATAL_ERROR
            "${CMAKE_CURRENT_FUNCTION}: call find_package(rtmpi) in this folder or above it")
  endif()

  cmake_path(ABSOLUTE_PATH arg_INPUT NORMALIZE OUTPUT_VARIABLE input)
  # The options are read one by one, since arg_OPTIONS is a list.
  set(words "")
  set(further_outputs "")
  set(keyword "")
  set(previous "")
  math(EXPR last "${count} - 1")
  foreach(index RANGE ${last})
    set(option "${ARGV${index}}")
    if(option IN_LIST keywords OR option MATCHES "^OPTIONS$")
      set(keyword "${option}")
    elseif(keyword MATCHES "^OPTIONS$")
      _rtmpi_further_output(file "${previous}" "${option}" ${CMAKE_CURRENT_FUNCTION}
                            "${file_keyword}")
      list(APPEND further_outputs ${file})
      # An empty argument is dropped, so a word that may be empty is joined to its option.
      if(previous STREQUAL "--tape" AND option MATCHES "^($|[$]<)")
        string(REGEX REPLACE [[ "--tape"$]] "" words "${words}")
        set(option "--tape=${option}")
      endif()
      _rtmpi_append_word(words "${option}")
      set(previous "${option}")
    endif()
  endforeach()
endmacro()

# rtmpi_translate(INPUT file OUTPUT file [OPTIONS option...]) adds a rule that makes OUTPUT.
# INPUT is relative to the current source folder, and outputs to the current binary folder.
function(rtmpi_translate)
  _rtmpi_read_arguments(${ARGC} "" OUTPUT)
  set(outputs "")
  set(folders "")
  foreach(file IN LISTS arg_OUTPUT further_outputs)
    cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
    if(file STREQUAL input)
      message(FATAL_ERROR "rtmpi_translate: the output would overwrite INPUT '${arg_INPUT}'")
    endif()
    cmake_path(GET file PARENT_PATH folder)
    list(APPEND outputs "${file}")
    list(APPEND folders "${folder}")
  endforeach()
  list(GET outputs 0 output)

  # The generators themselves run a rule again when its command has changed.
  _rtmpi_fingerprint(fingerprint)
  string(MD5 hash "${output}")
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/rtmpi-${hash}.d")
  set(trim "")
  if(CMAKE_GENERATOR MATCHES "Ninja")
    _rtmpi_trim_command(trim "CMakeFiles/rtmpi-${hash}.d")
  endif()
  string(CONFIGURE [[
    add_custom_command(
      OUTPUT ${outputs}
      COMMAND "${CMAKE_COMMAND}" -E make_directory ${folders}
      COMMAND "$<TARGET_FILE:rtmpi::rtmpi>" translate "${input}" -o "${output}"
              "--depfile=${depfile}" @words@
      ${trim}
      DEPENDS "${input}" "${fingerprint}"
      DEPFILE "${depfile}"
      WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}"
      COMMENT "Translating ${arg_INPUT} to ${arg_OUTPUT}"
      VERBATIM COMMAND_EXPAND_LISTS)]] rule @ONLY)
  cmake_language(EVAL CODE "${rule}")
endfunction()

# Gives arg_NAME its default.
function(_rtmpi_name_test default)
  if(NOT DEFINED arg_NAME)
    set(arg_NAME "${default}")
  endif()
  get_property(names DIRECTORY PROPERTY TESTS)
  if(arg_NAME IN_LIST names)
    message(FATAL_ERROR "rtmpi: this folder already has a test '${arg_NAME}'; give another NAME")
  endif()
  set(arg_NAME "${arg_NAME}" PARENT_SCOPE)
endfunction()

# rtmpi_golden_test([NAME name] INPUT file GOLDEN file [OPTIONS option...]) adds a test that INPUT
# still translates to GOLDEN, and lets the target rtmpi_update_golden write that file. All paths are
# relative to the current source folder.
function(rtmpi_golden_test)
  _rtmpi_read_arguments(${ARGC} NAME GOLDEN)
  _rtmpi_name_test("${arg_GOLDEN}")
  set(folders "")
  foreach(file IN LISTS arg_GOLDEN further_outputs)
    cmake_path(ABSOLUTE_PATH file NORMALIZE)
    if(file STREQUAL input)
      message(FATAL_ERROR "rtmpi_golden_test: the update would overwrite INPUT '${arg_INPUT}'")
    endif()
    cmake_path(GET file PARENT_PATH folder)
    list(APPEND folders "${folder}")
  endforeach()
  cmake_path(ABSOLUTE_PATH arg_GOLDEN NORMALIZE OUTPUT_VARIABLE golden)
  string(MD5 hash "${golden}")
  string(SUBSTRING ${hash} 0 8 hash)
  string(MAKE_C_IDENTIFIER "rtmpi_update_${arg_GOLDEN}_${hash}" update)
  if(TARGET ${update})
    message(FATAL_ERROR "rtmpi_golden_test: another test has the golden file '${arg_GOLDEN}'")
  endif()
  string(CONFIGURE [[
    add_test(NAME "${arg_NAME}"
      COMMAND rtmpi::rtmpi translate "${input}" -o "${golden}" --check --quiet @words@
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" COMMAND_EXPAND_LISTS)
    add_custom_target(${update}
      COMMAND "${CMAKE_COMMAND}" -E make_directory ${folders}
      COMMAND "$<TARGET_FILE:rtmpi::rtmpi>" translate "${input}" -o "${golden}" --quiet @words@
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
      COMMENT "Updating ${arg_GOLDEN}"
      VERBATIM COMMAND_EXPAND_LISTS)]] rules @ONLY)
  cmake_language(EVAL CODE "${rules}")
  if(NOT TARGET rtmpi_update_golden)
    add_custom_target(rtmpi_update_golden)
  endif()
  add_dependencies(rtmpi_update_golden ${update})
endfunction()

# rtmpi_test([NAME name] INPUT file [OPTIONS option...]) adds a test of the assertions of INPUT.
# All paths are relative to the current source folder.
function(rtmpi_test)
  _rtmpi_read_arguments(${ARGC} NAME "")
  _rtmpi_name_test("${arg_INPUT}")
  string(CONFIGURE [[
    add_test(NAME "${arg_NAME}" COMMAND rtmpi::rtmpi test "${input}" @words@
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" COMMAND_EXPAND_LISTS)]] rule @ONLY)
  cmake_language(EVAL CODE "${rule}")
endfunction()
