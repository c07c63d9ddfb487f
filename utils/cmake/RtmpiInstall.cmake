# What `cmake --install` and CPack deliver. Included from the folder that defines the program.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS rtmpi EXPORT rtmpiTargets)

# Under share, where a project that enables no language finds it too.
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/rtmpi)
install(EXPORT rtmpiTargets NAMESPACE rtmpi:: DESTINATION ${package_dir})
write_basic_package_version_file(rtmpiConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/rtmpiConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/rtmpiConfigVersion.cmake
        DESTINATION ${package_dir})

find_package(Python3 3.9 COMPONENTS Interpreter)
if(Python3_FOUND AND NOT CMAKE_CROSSCOMPILING)
  set(generator ${PROJECT_SOURCE_DIR}/utils/from-help.py)
  set(man_page ${CMAKE_CURRENT_BINARY_DIR}/rtmpi.1)
  set(completion ${CMAKE_CURRENT_BINARY_DIR}/rtmpi.bash)
  # Part of the program's own target, so that building just that is enough for installing.
  add_custom_command(TARGET rtmpi POST_BUILD
    COMMAND Python3::Interpreter ${generator} $<TARGET_FILE:rtmpi> ${man_page} ${completion}
    BYPRODUCTS ${man_page} ${completion}
    VERBATIM)
  set_property(TARGET rtmpi APPEND PROPERTY
               LINK_DEPENDS ${generator} ${PROJECT_SOURCE_DIR}/utils/completion.sh)
  install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} RENAME rtmpi
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
else()
  message(WARNING "No man page or bash completion: they need Python 3.9 and a native build")
endif()

if(Python3_FOUND)
  set(generator ${PROJECT_SOURCE_DIR}/utils/highlighting.py)
  set(editors ${CMAKE_CURRENT_BINARY_DIR}/editors)
  add_custom_command(TARGET rtmpi POST_BUILD
    COMMAND Python3::Interpreter ${generator} ${PROJECT_SOURCE_DIR}/grammars ${editors}
            ${PROJECT_VERSION}
    VERBATIM)
  set_property(TARGET rtmpi APPEND PROPERTY LINK_DEPENDS ${generator}
               ${PROJECT_SOURCE_DIR}/grammars/Pi.g4 ${PROJECT_SOURCE_DIR}/grammars/Rtm.g4)
  install(DIRECTORY ${editors}/vim/ DESTINATION ${CMAKE_INSTALL_DATADIR}/vim/vimfiles)
  install(DIRECTORY ${editors}/textmate DESTINATION ${CMAKE_INSTALL_DATADIR}/rtmpi)
else()
  message(WARNING "No highlighting for editors: it needs Python 3.9")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The rtmpi project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY
    "translator between reactive Turing machines and the pi-calculus")
set(CPACK_PACKAGE_DESCRIPTION
    "rtmpi translates, runs and compares machines and processes, and writes their
state spaces for model checkers. It comes with a CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
