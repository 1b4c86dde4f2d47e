# Builds the C library with Cargo, and installs it as a CMake and pkg-config package.
cmake_minimum_required(VERSION 3.21...4.0)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(snugpack VERSION ${version} DESCRIPTION "An exact rectangle packer" LANGUAGES C)

option(SNUGPACK_BUILD_COMMAND "Build the snugpack command" ${PROJECT_IS_TOP_LEVEL})
# The harness uses POSIX threads and signals.
include(CMakeDependentOption)
cmake_dependent_option(SNUGPACK_BUILD_TESTS "Build the C harness and the examples"
  ${PROJECT_IS_TOP_LEVEL} UNIX OFF)
option(SNUGPACK_INSTALL "Add snugpack to the install target" ${PROJECT_IS_TOP_LEVEL})
set(SNUGPACK_RUST_TARGET "" CACHE STRING "The Rust target, if not that of the C compiler")

find_program(SNUGPACK_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin"
  NO_CMAKE_FIND_ROOT_PATH)
if(NOT SNUGPACK_CARGO)
  message(FATAL_ERROR "snugpack is written in Rust, and `cargo` was not found. See rustup.rs.")
endif()

include(cmake/platform.cmake)

set(target_dir "${PROJECT_BINARY_DIR}/cargo")
if(DEFINED ENV{CARGO_TARGET_DIR})
  get_filename_component(target_dir "$ENV{CARGO_TARGET_DIR}" ABSOLUTE)
endif()
set(out "${PROJECT_BINARY_DIR}/out")
set(built "${target_dir}/release")
set(copied ${import_name})
set(cargo_flags --release --locked --no-default-features --target-dir "${target_dir}")
list(APPEND cargo_flags --config "${PROJECT_SOURCE_DIR}/cmake/musl.toml")
if(rust_target)
  set(built "${target_dir}/${rust_target}/release")
  file(CONFIGURE OUTPUT cargo-config.toml CONTENT "@cargo_config@" @ONLY)
  list(APPEND cargo_flags --target ${rust_target} --config "${PROJECT_BINARY_DIR}/cargo-config.toml")
endif()
if(SNUGPACK_BUILD_COMMAND)
  list(APPEND cargo_flags --features=cli)
  string(REPLACE snugpack snugpack-check checker_name ${command_name})
  set(command_names ${command_name} ${checker_name})
  list(APPEND copied ${command_names})
endif()
list(TRANSFORM copied PREPEND "${built}/")

# Rust's runtime brings weak copies of `sqrt`, `floor` and other functions of libm, which would take
# the place of the program's own. They are made local, so that everyone gets those of the system.
set(archive "${built}/${static_name}")
set(hide_libm "")
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  if(NOT CMAKE_OBJCOPY)
    message(FATAL_ERROR "snugpack needs `objcopy`, which was not found. Set CMAKE_OBJCOPY.")
  endif()
  set(archive "${PROJECT_BINARY_DIR}/staged/${static_name}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/staged")
  set(hide_libm COMMAND "${CMAKE_OBJCOPY}" --enable-deterministic-archives --wildcard
    "--localize-symbols=${PROJECT_SOURCE_DIR}/cmake/local-symbols.txt"
    "${built}/${static_name}" "${archive}")
endif()

set(cargo_environment --unset=CARGO_BUILD_TARGET)
set(make_links "")
set(products ${shared_name} ${static_name} ${import_name})
list(TRANSFORM products PREPEND "${out}/")
if(NOT WIN32)
  list(APPEND cargo_environment SNUGPACK_SONAME=${soname})
  set(make_links
    COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_name} "${out}/${soname}"
    COMMAND "${CMAKE_COMMAND}" -E create_symlink ${soname} "${out}/${built_name}")
endif()

# Cargo knows what is out of date, so it is always asked.
file(MAKE_DIRECTORY "${out}")
add_custom_target(snugpack_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment} "${SNUGPACK_CARGO}" build ${cargo_flags}
  ${hide_libm}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${archive}" ${copied} "${out}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${built_name}" "${out}/${shared_name}"
  ${make_links}
  BYPRODUCTS ${products}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

set(snugpack_SHARED_DIR "${out}")
set(snugpack_LIBRARY_DIR "${out}")
set(snugpack_INCLUDE_DIR "${PROJECT_SOURCE_DIR}/include")
configure_file(cmake/snugpack-targets.cmake.in snugpack-targets.cmake @ONLY)
include("${PROJECT_BINARY_DIR}/snugpack-targets.cmake")
add_dependencies(snugpack::snugpack snugpack_cargo)
add_dependencies(snugpack::static snugpack_cargo)

if(SNUGPACK_INSTALL)
  include(cmake/install.cmake)
endif()
if(SNUGPACK_BUILD_TESTS)
  include(cmake/tests.cmake)
endif()
