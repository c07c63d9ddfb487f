# cmake -DPARSERS=file,... -P StaticLabels.cmake edits generated parsers. Before 4.10, ANTLR sets
# each label through a dynamic_cast of a context to the type that it is known to have.
string(REPLACE "," ";" PARSERS "${PARSERS}")
foreach(parser IN LISTS PARSERS)
  file(READ "${parser}" code)
  string(REGEX REPLACE "dynamic_cast(<[A-Za-z]+ \\*>\\(_localctx\\))" "static_cast\\1" code "${code}")
  file(WRITE "${parser}" "${code}")
endforeach()
