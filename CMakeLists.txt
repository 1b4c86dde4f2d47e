# Builds the C library with Cargo, and installs it as a CMake and pkg-config package.
cmake_minimum_required(VERSION 3.21...4.0)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(snugpack VERSION ${version} DESCRIPTION "An exact rectangle packer" LANGUAGES C)

option(SNUGPACK_BUILD_COMMAND "Build the snugpack command" ${PROJECT_IS_TOP_LEVEL})
option(SNUGPACK_BUILD_TESTS "Build the C harness and the examples" ${PROJECT_IS_TOP_LEVEL})
option(SNUGPACK_INSTALL "Add snugpack to the install target" ${PROJECT_IS_TOP_LEVEL})

if(NOT UNIX)
  message(FATAL_ERROR "snugpack's CMake build needs a Unix. Elsewhere, use Cargo alone.")
endif()
find_program(SNUGPACK_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT SNUGPACK_CARGO)
  message(FATAL_ERROR "snugpack is written in Rust, and `cargo` was not found. See rustup.rs.")
endif()

# Releases only add to the ABI, so its number does not follow the version.
set(abi 0)
set(static_name libsnugpack.a)
set(link_name libsnugpack${CMAKE_SHARED_LIBRARY_SUFFIX})
if(APPLE)
  set(soname libsnugpack.${abi}.dylib)
  set(shared_name libsnugpack.${PROJECT_VERSION}.dylib)
else()
  set(soname ${link_name}.${abi})
  set(shared_name ${link_name}.${PROJECT_VERSION})
endif()
# What Rust's standard library needs from the system.
set(system_libraries pthread m ${CMAKE_DL_LIBS})
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  list(APPEND system_libraries rt util)
endif()

set(target_dir "${PROJECT_BINARY_DIR}/cargo")
if(DEFINED ENV{CARGO_TARGET_DIR})
  get_filename_component(target_dir "$ENV{CARGO_TARGET_DIR}" ABSOLUTE)
endif()
set(out "${PROJECT_BINARY_DIR}/out")
set(copied ${static_name})
set(cargo_flags --release --locked --no-default-features)
if(SNUGPACK_BUILD_COMMAND)
  list(APPEND cargo_flags --features=cli)
  list(APPEND copied snugpack)
endif()
list(TRANSFORM copied PREPEND "${target_dir}/release/")

# Cargo knows what is out of date, so it is always asked.
file(MAKE_DIRECTORY "${out}")
add_custom_target(snugpack_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env SNUGPACK_SONAME=${soname}
          "${SNUGPACK_CARGO}" build ${cargo_flags} --target-dir "${target_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${copied} "${out}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
          "${target_dir}/release/${link_name}" "${out}/${shared_name}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_name} "${out}/${soname}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${soname} "${out}/${link_name}"
  BYPRODUCTS "${out}/${shared_name}" "${out}/${static_name}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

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
