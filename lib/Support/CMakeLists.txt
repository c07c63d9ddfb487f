rtmpi_add_library(Support)

find_package(Threads REQUIRED)
target_link_libraries(rtmpiSupport PUBLIC Threads::Threads)

find_package(Iconv REQUIRED)
target_link_libraries(rtmpiSupport PRIVATE Iconv::Iconv)
