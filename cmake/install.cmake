# The installed package. Every path in it is relative, so the prefix can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/snugpack")
configure_package_config_file(cmake/snugpack-config.cmake.in snugpack-config.cmake
  INSTALL_DESTINATION "${package_dir}"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(snugpack-config-version.cmake COMPATIBILITY SameMajorVersion)

file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_to_prefix "${pc_to_prefix}")
file(RELATIVE_PATH pc_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH pc_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" pc_system_libraries)
configure_file(cmake/snugpack.pc.in snugpack.pc @ONLY)

install(PROGRAMS "${out}/${shared_name}" TYPE LIB)
install(FILES "${out}/${soname}" "${out}/${link_name}" "${out}/${static_name}" TYPE LIB)
install(FILES include/snugpack.h include/snugpack.hpp TYPE INCLUDE)
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/snugpack")
install(FILES "${PROJECT_BINARY_DIR}/snugpack.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
foreach(part IN ITEMS config config-version targets)
  install(FILES "${PROJECT_BINARY_DIR}/snugpack-${part}.cmake" DESTINATION "${package_dir}")
endforeach()
if(SNUGPACK_BUILD_COMMAND)
  install(PROGRAMS "${out}/snugpack" TYPE BIN)
endif()
