include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

add_custom_command(OUTPUT ninefold.1 ninefold.bash
  COMMAND ninefold_manual write ninefold.1 ninefold.bash DEPENDS ninefold_manual)
add_custom_target(ninefold_man_page ALL DEPENDS ninefold.1 ninefold.bash)

install(TARGETS ninefold_cli)
install(TARGETS ninefold ninefold_kernels EXPORT ninefold INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ninefold TYPE INCLUDE)
install(DIRECTORY examples schema DESTINATION ${CMAKE_INSTALL_DATADIR}/ninefold)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
install(FILES ${PROJECT_BINARY_DIR}/ninefold.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/ninefold.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ninefold)
if(NINEFOLD_MPI)
  install(TARGETS ninefold_mpi COMPONENT mpi)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ninefold)
install(EXPORT ninefold NAMESPACE ninefold:: FILE ninefold-targets.cmake DESTINATION ${package_folder})
configure_file(cmake/ninefold-config.cmake.in ninefold-config.cmake @ONLY)
write_basic_package_version_file(ninefold-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/ninefold-config.cmake ${PROJECT_BINARY_DIR}/ninefold-config-version.cmake
  DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Designs fault-tolerant real-time systems")
set(CPACK_PACKAGE_CONTACT "The ninefold project" CACHE STRING "The maintainer named in packages")
set(CPACK_STRIP_FILES ON)
list(APPEND CPACK_COMPONENTS_ALL main)
if(NINEFOLD_MPI)
  list(APPEND CPACK_COMPONENTS_ALL mpi)
endif()
# The MPI driver is a package of its own, so that the main one does not need MPI.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME ninefold)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS openmpi-bin)
# A program that links the library needs these; the command does not.
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS
  "pkg-config, libtbb-dev, libhwy-dev, libfmt-dev, libyaml-dev, libpugixml-dev, libgraphviz-dev, libsqlite3-dev, libmd-dev")
include(CPack)
