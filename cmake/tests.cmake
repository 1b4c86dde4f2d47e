# Each program in tests/c and c_examples is one test, linked against the shared library.
enable_testing()
find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" tests/c/*.c c_examples/*.c
  tests/c/linux/*.c tests/c/*.cpp c_examples/*.cpp)

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
endif()

foreach(source IN LISTS sources)
  string(REGEX REPLACE "\\.[a-z]+$" "" stem "${source}")
  if((source MATCHES "cpp$" AND NOT CMAKE_CXX_COMPILER)
     OR (source MATCHES "/linux/" AND NOT CMAKE_SYSTEM_NAME STREQUAL Linux))
    # ctest lists a disabled test among those that did not run.
    add_test(NAME ${stem} COMMAND false)
    set_tests_properties(${stem} PROPERTIES DISABLED ON)
    continue()
  endif()
  cmake_path(GET stem FILENAME name)
  cmake_path(GET stem PARENT_PATH folder)
  string(MAKE_C_IDENTIFIER "snugpack_${stem}" program)
  add_executable(${program} ${source})
  set_target_properties(${program} PROPERTIES
    C_STANDARD 99 CXX_STANDARD 17 OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${folder})
  target_link_libraries(${program} PRIVATE snugpack::snugpack Threads::Threads)
  add_test(NAME ${stem} COMMAND ${program})
endforeach()
