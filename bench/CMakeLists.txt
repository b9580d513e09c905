find_package(benchmark REQUIRED)
find_package(fmt REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ninefold_bench ${sources} ../tests/support/random_models.cpp)
ninefold_defaults(ninefold_bench)
target_link_libraries(ninefold_bench PRIVATE ninefold ninefold_kernels benchmark::benchmark fmt::fmt)
target_compile_definitions(ninefold_bench PRIVATE
  NINEFOLD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" NINEFOLD_COMMAND="$<TARGET_FILE:ninefold_cli>")
add_dependencies(ninefold_bench ninefold_cli)
