execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(ninefold_python NB_SUPPRESS_WARNINGS ${sources})
ninefold_defaults(ninefold_python)
set_target_properties(ninefold_python PROPERTIES OUTPUT_NAME _core EXCLUDE_FROM_ALL ON)
target_link_libraries(ninefold_python PRIVATE ninefold_commands ninefold_kernels)
# Another module of the same process may have its own CUDA runtime, or its own fmt.
target_link_options(ninefold_python PRIVATE LINKER:--exclude-libs,ALL)

install(TARGETS ninefold_python LIBRARY DESTINATION ninefold COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples DESTINATION ninefold COMPONENT python EXCLUDE_FROM_ALL
  PATTERN program EXCLUDE)
